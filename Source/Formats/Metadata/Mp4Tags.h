#pragma once

#include "Formats/Metadata/Metadata.h"
#include "Formats/System/File.h"

namespace lapse::formats {

/// Adds the iTunes tags, which replace those of the same name. FFmpeg passes over some, the tempo among them.
void readMp4Tags(File& file, Metadata& metadata);

} // namespace lapse::formats
