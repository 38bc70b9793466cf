#pragma once

#include "Formats/Metadata/Retiming.h"

namespace lapse::formats {

/// Moves ID3's timed texts, and the LRC times, such as [01:02.50], in every tag of lyrics.
void moveLyrics(Metadata& metadata, const Retiming& retiming);

/// For formats without ID3: adds the texts as LRC, under LYRICS or, if that is taken, SYNCEDLYRICS.
void addAsLrc(const std::vector<TimedText>& texts, Tags& tags);

} // namespace lapse::formats
