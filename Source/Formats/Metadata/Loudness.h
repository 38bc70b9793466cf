#pragma once

#include "Formats/Metadata/Metadata.h"

namespace lapse::formats {

/// Drops the gains, peaks and loudness that were measured on the input, since a render changes them.
void dropLoudness(Metadata& metadata);

} // namespace lapse::formats
