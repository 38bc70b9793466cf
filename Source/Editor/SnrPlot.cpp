#include "Editor/SnrPlot.h"

namespace lapse::editor {
namespace {

constexpr double snrSpanSeconds = 8;

// Readings come a block at a time, so only a longer wait than this is a silence.
constexpr double snrGapSeconds = 0.3;

} // namespace

SnrPlot::SnrPlot()
    : Plot("Measured SNR",
           "The converted spectra of what is playing, against the exact DFT of the same frames. The dashed "
           "line is "
           "the prediction for white noise on the MDCT grid; frames between grid points differ.",
           {0, 120}) {}

void SnrPlot::add(double nowSeconds, std::optional<double> measuredDb, std::optional<double> predictedDb) {
    if (measuredDb && predictedDb)
        readings_.push_back({nowSeconds, *measuredDb});
    if (!readings_.empty() || predictedDb != predictedDb_)
        repaint();
    while (!readings_.empty() && readings_.front().seconds < nowSeconds - snrSpanSeconds)
        readings_.pop_front();
    nowSeconds_ = nowSeconds;
    predictedDb_ = predictedDb;

    // One frame's figure changes too fast to read.
    double sumDb = 0;
    int count = 0;
    for (auto each = readings_.rbegin();
         each != readings_.rend() && each->seconds > nowSeconds - 2 * snrGapSeconds; ++each, ++count)
        sumDb += each->snrDb;
    setReadout(!predictedDb ? "exact" : (count > 0 ? juce::String(sumDb / count, 1) + " dB" : "no reading"));
}

std::vector<Plot::Mark> SnrPlot::marks() const {
    return {{0, "-8 s"}, {0.25F, "-6"}, {0.5F, "-4"}, {0.75F, "-2"}, {1, "now"}};
}

void SnrPlot::drawData(juce::Graphics& graphics) {
    std::vector<juce::Point<float>> run;
    double lastSeconds = 0;
    for (const Reading& reading : readings_) {
        if (reading.seconds - std::exchange(lastSeconds, reading.seconds) > snrGapSeconds) {
            drawCurve(graphics, run, colours::teal);
            run.clear();
        }
        run.push_back(
            pointAt(static_cast<float>(1 - (nowSeconds_ - reading.seconds) / snrSpanSeconds), reading.snrDb));
    }
    drawCurve(graphics, run, colours::teal);

    if (!predictedDb_)
        return;
    const juce::Point<float> left = pointAt(0, *predictedDb_);
    constexpr std::array<float, 2> dashes{4, 4};
    graphics.setColour(colours::text.withAlpha(0.8F));
    graphics.drawDashedLine({left, pointAt(1, *predictedDb_)}, dashes.data(), dashes.size());
    const juce::Rectangle<float> tag(left.x + 6, left.y - 8, 58, 16);
    graphics.setColour(colours::control);
    graphics.fillRoundedRectangle(tag, 8);
    drawText(graphics, "predicted", tag, font(11.5F), colours::text, juce::Justification::centred);
}

} // namespace lapse::editor
