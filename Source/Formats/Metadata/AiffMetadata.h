#pragma once

#include "Formats/Metadata/Metadata.h"
#include "Formats/System/Errors.h"
#include "Formats/System/File.h"

namespace lapse::formats {

// AIFF keeps cues in a MARK chunk, and loops in an INST chunk that points into it. libsndfile does not
// write the two together, and passes over the ID3 chunk, where most programs keep their tags.

/// Adds to `metadata`.
void readAiffMetadata(File& file, Metadata& metadata);

/// Adds the chunks to a finished file.
void appendAiffMetadata(File& file, const Metadata& metadata, Warnings& warnings);

} // namespace lapse::formats
