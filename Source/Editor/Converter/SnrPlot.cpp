#include "Editor/Converter/SnrPlot.h"

namespace lapse::editor {
namespace {

constexpr double snrSpanSeconds = 8;
constexpr float snrTopDb = 120;

// Readings come a block at a time, so only a longer wait than this is a silence.
constexpr double snrGapSeconds = 0.3;

} // namespace

SnrPlot::SnrPlot()
    : Plot(
          "Measured SNR",
          "The converted spectra of what is playing, against the exact DFT of the same frames. \"Predicted\" "
          "is for white noise, at the places between MDCT frames that are being read. \"On grid\" is the "
          "paper's figure, for frames on the MDCT grid.",
          {0, snrTopDb}) {}

void SnrPlot::add(double nowSeconds, const Moment& moment) {
    if (moment.sounding) {
        heldDb_ = moment.exact ? snrTopDb : moment.measuredDb.value_or(snrTopDb);
        readings_.push_back({nowSeconds, *heldDb_, false});
    } else if (moment.frozen && heldDb_) {
        readings_.push_back({nowSeconds, *heldDb_, true});
    } else if (readings_.empty() || readings_.back().seconds < nowSeconds - snrGapSeconds) {
        heldDb_.reset();
    }
    if (!readings_.empty() || moment.predictedDb != latest_.predictedDb ||
        moment.onGridDb != latest_.onGridDb || moment.exact != latest_.exact)
        repaint();
    while (!readings_.empty() && readings_.front().seconds < nowSeconds - snrSpanSeconds)
        readings_.pop_front();
    nowSeconds_ = nowSeconds;
    latest_ = moment;
    setReadout(summary());
}

juce::String SnrPlot::summary() const {
    if (latest_.exact)
        return "exact";
    if (latest_.frozen)
        return heldDb_ ? juce::String(*heldDb_, 1) + " dB, frozen" : "frozen";
    // One frame's figure changes too fast to read.
    double sumDb = 0;
    int count = 0;
    for (auto each = readings_.rbegin();
         each != readings_.rend() && each->seconds > nowSeconds_ - 2 * snrGapSeconds; ++each, ++count)
        sumDb += each->snrDb;
    return count > 0 ? juce::String(sumDb / count, 1) + " dB" : "no reading";
}

std::vector<Plot::Mark> SnrPlot::marks() const {
    return {{0, "-8 s"}, {0.25F, "-6"}, {0.5F, "-4"}, {0.75F, "-2"}, {1, "now"}};
}

void SnrPlot::drawData(juce::Graphics& graphics) {
    drawPredictions(graphics);
    std::vector<juce::Point<float>> run;
    Reading last;
    const auto finishRun = [&] { drawCurve(graphics, run, last.held ? colours::amber : colours::teal); };
    for (const Reading& reading : readings_) {
        const bool afterGap = reading.seconds - last.seconds > snrGapSeconds;
        if (!run.empty() && (afterGap || reading.held != last.held)) {
            finishRun();
            run.erase(run.begin(), afterGap ? run.end() : run.end() - 1);
        }
        run.push_back(
            pointAt(static_cast<float>(1 - (nowSeconds_ - reading.seconds) / snrSpanSeconds), reading.snrDb));
        last = reading;
    }
    finishRun();
}

void SnrPlot::drawPredictions(juce::Graphics& graphics) const {
    const juce::Rectangle<float> inner = chart().reduced(6, 3);
    if (latest_.exact) {
        drawText(graphics, "No taps, so no conversion error", inner, font(13), colours::text,
                 juce::Justification::centredBottom);
        return;
    }
    // The legend keeps clear of the lines.
    auto legend = latest_.onGridDb < 50 ? inner.withHeight(16) : inner.withTop(inner.getBottom() - 16);
    drawLevel(graphics, latest_.onGridDb, "on grid", colours::dimText, legend.removeFromRight(106));
    if (latest_.predictedDb)
        drawLevel(graphics, *latest_.predictedDb, "predicted", colours::text, legend);
}

void SnrPlot::drawLevel(juce::Graphics& graphics, double levelDb, const juce::String& name,
                        juce::Colour colour, juce::Rectangle<float> legend) const {
    const float dash = colour == colours::text ? 5.0F : 1.5F;
    const std::array dashes{dash, 3.0F};
    graphics.setColour(colour);
    graphics.drawDashedLine({pointAt(0, levelDb), pointAt(1, levelDb)}, dashes.data(), 2);
    const juce::Rectangle<float> key = legend.removeFromLeft(19).withTrimmedRight(5);
    graphics.drawDashedLine({key.getX(), key.getCentreY(), key.getRight(), key.getCentreY()}, dashes.data(),
                            2);
    drawText(graphics, name + " " + juce::String(levelDb, 1), legend, font(13), colour);
}

} // namespace lapse::editor
