#pragma once

#include "Formats/Audio/AudioReader.h"
#include "Formats/System/File.h"

#include <functional>

namespace lapse::formats {

using OpenPart = std::function<std::unique_ptr<AudioReader>(File&)>;

/// Reads streams that were joined end to end as one, at the highest rate and with the most channels of any.
/// The first starts at byte 0 and gives the metadata. With no `laterStarts`, this is `openPart(file)`.
[[nodiscard]] std::unique_ptr<AudioReader> openJoined(File& file, std::vector<std::int64_t> laterStarts,
                                                      const OpenPart& openPart);

} // namespace lapse::formats
