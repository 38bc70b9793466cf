#pragma once

#include "Formats/Audio/AudioReader.h"

#include <memory>

namespace lapse::formats {

/// DTS CDs and captures of S/PDIF hold a coded stream where the samples should be, and play as loud noise.
/// The reader that this returns throws a FileError, with the codec's name, within a few frames of such a
/// stream.
[[nodiscard]] std::unique_ptr<AudioReader> guardAgainstBitstreams(std::unique_ptr<AudioReader> reader,
                                                                  std::string fileName);

} // namespace lapse::formats
