#pragma once

#include "Formats/Metadata/Metadata.h"
#include "Formats/System/Errors.h"
#include "Formats/System/File.h"

namespace lapse::formats {

/// Adds the cover and the iTunes tags, which replace those of the same name. FFmpeg passes over some, the
/// tempo among them, and all but one of several values.
void readMp4Tags(File& file, Metadata& metadata);

/// Puts the tags and the pictures in a finished file. Returns what it cannot hold.
Warnings writeMp4Tags(File& file, const Metadata& metadata);

} // namespace lapse::formats
