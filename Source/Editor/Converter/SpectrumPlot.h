#pragma once

#include "Editor/Converter/Plot.h"
#include "Players/SnrMeter.h"

namespace lapse::editor {

/// The converted spectrum, with the spectrum of its error under it.
class SpectrumPlot final : public Plot {
public:
    SpectrumPlot();

    void add(const players::SnrReading& reading);

    /// Lets the curves fall, as a peak meter does.
    void fall(double seconds);

private:
    using Bands = std::array<float, players::SnrReading::bandCount>;

    [[nodiscard]] std::vector<Mark> marks() const override;
    void drawData(juce::Graphics& graphics) override;
    void drawBands(juce::Graphics& graphics, const Bands& power, juce::Colour colour) const;

    Bands convertedPower_{}, errorPower_{};
};

} // namespace lapse::editor
