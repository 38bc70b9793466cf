#include "Editor/Converter/AccuracyPlot.h"

namespace lapse::editor {

AccuracyPlot::AccuracyPlot(Edits& edits)
    : Plot("Predicted SNR by taps",
           "What each m_tot achieves with these windows on the MDCT grid, as in the paper. Drag the point to "
           "set it. The taps are split between the frame itself (m0) and the sum (m+) and difference (m-) of "
           "its neighbours.",
           {0, 120}),
      edits_(edits) {
    setMouseCursor(juce::MouseCursor::LeftRightResizeCursor);
}

AccuracyPlot::~AccuracyPlot() {
    if (dragging_)
        edits_.endDrag(Id::taps);
}

void AccuracyPlot::show(const Tone& tone, int frameSize) {
    if (frameSize != frameSize_ || tone.mdctWindow != tone_.mdctWindow || tone.dftWindow != tone_.dftWindow) {
        const AccuracyModel model(makeWindow(tone.mdctWindow, frameSize),
                                  makeWindow(tone.dftWindow, frameSize));
        curve_.clear();
        for (int taps = 1; taps <= static_cast<int>(taps_.most); ++taps)
            curve_.push_back(model.predict(taps));
    } else if (tone == tone_) {
        return;
    }
    tone_ = tone;
    frameSize_ = frameSize;
    setReadout(tone.exact ? "exact" : juce::String(predictedDb(), 1) + " dB on grid");
    repaint();
}

float AccuracyPlot::acrossAt(int taps) const {
    return static_cast<float>((std::sqrt(taps) - 1) / (std::sqrt(taps_.most) - 1));
}

std::vector<Plot::Mark> AccuracyPlot::marks() const {
    return {{acrossAt(1), "1"},   {acrossAt(5), "5"},   {acrossAt(10), "10"},  {acrossAt(20), "20"},
            {acrossAt(40), "40"}, {acrossAt(80), "80"}, {acrossAt(128), "128"}};
}

void AccuracyPlot::drawData(juce::Graphics& graphics) {
    if (curve_.empty())
        return;
    std::vector<juce::Point<float>> points;
    for (int taps = 1; taps <= std::ssize(curve_); ++taps)
        points.push_back(pointAt(acrossAt(taps), curve_[taps - 1].snrDb));
    drawCurve(graphics, points, tone_.exact ? colours::dimText : colours::teal);

    const juce::Point<float> point = points[tone_.taps - 1];
    graphics.setColour(colours::teal.withAlpha(0.25F));
    graphics.fillEllipse(juce::Rectangle<float>(20, 20).withCentre(point));
    graphics.setColour(colours::text);
    graphics.fillEllipse(juce::Rectangle<float>(9, 9).withCentre(point));

    const std::array<int, 3>& split = curve_[tone_.taps - 1].taps;
    const bool lowCurve = curve_.back().snrDb < 50;
    drawText(graphics, juce::String::formatted("m0 / m+ / m-  =  %d / %d / %d", split[0], split[1], split[2]),
             chart().reduced(6, 5), font(13), colours::text,
             lowCurve ? juce::Justification::topRight : juce::Justification::bottomRight);
}

void AccuracyPlot::mouseDown(const juce::MouseEvent& event) {
    if (!std::exchange(dragging_, true))
        edits_.beginDrag(Id::taps);
    mouseDrag(event);
}

void AccuracyPlot::mouseDrag(const juce::MouseEvent& event) {
    const double across = std::max(0.0F, (event.position.x - chart().getX()) / chart().getWidth());
    edits_.drag(Id::taps, std::pow(1 + across * (std::sqrt(taps_.most) - 1), 2));
}

void AccuracyPlot::mouseUp(const juce::MouseEvent& /*event*/) {
    if (std::exchange(dragging_, false))
        edits_.endDrag(Id::taps);
}

void AccuracyPlot::mouseDoubleClick(const juce::MouseEvent& /*event*/) {
    edits_.set(Id::taps, taps_.standard);
}

} // namespace lapse::editor
