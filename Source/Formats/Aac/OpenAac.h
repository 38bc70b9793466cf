#pragma once

#include "Formats/Audio/AudioReader.h"
#include "Formats/System/File.h"

namespace lapse::formats {

/// Reads a bare AAC stream or an MP4 file, or returns null for any other file.
/// A build without the AAC component knows them too, and throws a FileError that says so.
[[nodiscard]] std::unique_ptr<AudioReader> openAac(File& file);

} // namespace lapse::formats
