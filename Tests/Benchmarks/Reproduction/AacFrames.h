#pragma once

#include "Formats/Audio/InputFile.h"

namespace lapse::reproduction {

/// One pass over a file's MDCT frames.
class AacFrames {
public:
    /// Throws std::invalid_argument for a file that has none.
    explicit AacFrames(formats::InputFile& file);

    /// The next frame of each channel, or nothing at the end.
    [[nodiscard]] std::span<const MdctFrame> next();

    [[nodiscard]] MdctSource& source() const { return *reader_->mdctFrames(); }
    [[nodiscard]] const formats::AudioInfo& info() const { return reader_->info(); }

private:
    std::unique_ptr<formats::AudioReader> reader_;
    std::vector<float> coefficients_;
    std::vector<MdctFrame> channels_;
};

} // namespace lapse::reproduction
