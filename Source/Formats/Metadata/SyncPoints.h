#pragma once

#include "Formats/Metadata/Retiming.h"

namespace lapse::formats {

/// Moves the sync points of a field recorder's iXML chunk and the timers of a radio station's cart chunk,
/// and leaves every other byte as it is.
void moveSyncPoints(WavChunk& chunk, const Retiming& retiming);

} // namespace lapse::formats
