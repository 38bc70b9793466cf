#pragma once

#include <lapse/Settings.h>

#include <deque>
#include <map>
#include <optional>

namespace lapse::editor {

/// The SNR to expect of white noise at the offsets from the MDCT grid that frames have lately been read at.
class OffsetPrediction {
public:
    void setUp(const Tone& tone, int frameSize);
    void note(int offsetSamples);

    /// The mean in decibels, as the measured figure is. Empty before the first frame.
    [[nodiscard]] std::optional<double> snrDb();

private:
    Tone tone_;
    int frameSize_ = 0;
    std::deque<int> offsets_;
    std::map<int, double> snrDbAtOffset_;
};

} // namespace lapse::editor
