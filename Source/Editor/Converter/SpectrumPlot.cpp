#include "Editor/Converter/SpectrumPlot.h"

namespace lapse::editor {
namespace {

constexpr float spectrumFloorPower = 1e-16F;

} // namespace

SpectrumPlot::SpectrumPlot()
    : Plot("Spectrum",
           "What the converter hands to the vocoder, and under it how far that is from the exact DFT, in "
           "dBFS.",
           {-160, 0}) {}

void SpectrumPlot::add(const players::SnrReading& reading) {
    for (std::size_t band = 0; band < convertedPower_.size(); ++band) {
        // Also keeps out what is not a number.
        convertedPower_[band] =
            std::min(100.0F, std::max(convertedPower_[band], reading.convertedPower[band]));
        errorPower_[band] = std::min(100.0F, std::max(errorPower_[band], reading.bandErrorPower[band]));
    }
    repaint();
}

void SpectrumPlot::fall(double seconds) {
    constexpr double fallDbPerSecond = 70;
    const auto factor = static_cast<float>(std::pow(10, -fallDbPerSecond * seconds / 10));
    if (std::ranges::max(convertedPower_) > 0)
        repaint();
    for (Bands* bands : {&convertedPower_, &errorPower_})
        for (float& power : *bands)
            power = power > spectrumFloorPower ? power * factor : 0;
}

std::vector<Plot::Mark> SpectrumPlot::marks() const {
    using Reading = players::SnrReading;
    const auto across = [](double hertz) {
        return static_cast<float>(std::log(hertz / Reading::lowestHz) /
                                  std::log(Reading::highestHz / Reading::lowestHz));
    };
    return {{across(100), "100 Hz"}, {across(1000), "1 kHz"}, {across(10000), "10 kHz"}};
}

void SpectrumPlot::drawData(juce::Graphics& graphics) {
    drawBands(graphics, convertedPower_, colours::teal);
    drawBands(graphics, errorPower_, colours::coral);
    juce::Rectangle<float> legend = getLocalBounds().reduced(12, 6).withHeight(20).toFloat();
    drawText(graphics, "error", legend.removeFromRight(44), font(13.5F, true), colours::coral,
             juce::Justification::centredRight);
    drawText(graphics, "converted", legend, font(13.5F, true), colours::teal,
             juce::Justification::centredRight);
}

void SpectrumPlot::drawBands(juce::Graphics& graphics, const Bands& power, juce::Colour colour) const {
    if (std::ranges::max(power) == 0)
        return;
    // In the bass many bands share a bin. One point for each run of them draws a curve, not stairs.
    std::vector<juce::Point<float>> points;
    const std::size_t last = power.size() - 1;
    for (std::size_t first = 0, end = 1; first <= last; first = end++) {
        while (end <= last && power[end] == power[first])
            ++end;
        const double levelDb = 10 * std::log10(std::max(spectrumFloorPower, power[first]));
        if (first == 0)
            points.push_back(pointAt(0, levelDb));
        points.push_back(
            pointAt(static_cast<float>(first + end - 1) / static_cast<float>(2 * last), levelDb));
    }
    drawCurve(graphics, points, colour);
}

} // namespace lapse::editor
