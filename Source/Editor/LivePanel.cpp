#include "Editor/LivePanel.h"

namespace lapse::editor {

LivePanel::LivePanel(plugin::Processor& processor)
    : processor_(processor),
      cycle_(processor.parameter(Id::cycle),
             "At speeds other than 1 the read head restarts this often, in step with the host's bars."),
      seconds_(processor.parameter(Id::cycleSeconds), Dial::Shape::field,
               "The cycle's length where there is no host tempo, or when the cycle is set to Seconds.") {
    addAndMakeVisible(cycle_);
    addAndMakeVisible(seconds_);
}

void LivePanel::poll() {
    const players::Controls controls = processor_.values().controls();
    const players::Meters& meters = processor_.meters();
    const double tempo = meters.hostBeatsPerMinute;
    const bool synced = tempo > 0 && controls.cycle != players::Cycle::seconds;
    cycle_.setAlpha(tempo > 0 ? 1 : 0.45F);
    seconds_.setAlpha(synced ? 0.45F : 1);

    Picture picture{std::clamp(controls.speed, players::minLiveSpeed, players::maxLiveSpeed),
                    meters.cyclePhase,
                    controls.freeze,
                    {}};
    const juce::String place = picture.frozen ? "Frozen"
                               : picture.speed == 1
                                   ? "In time with the input"
                                   : juce::String(meters.lagSeconds.load(), 2) + " s behind the input";
    const juce::String clock = tempo > 0 ? "host at " + juce::String(tempo, 1) + " BPM" : "no host tempo";
    picture.remark = place + toJuce("  \xC2\xB7  ") + clock;
    if (std::exchange(picture_, picture) != picture)
        repaint();
}

void LivePanel::paint(juce::Graphics& graphics) {
    drawPanel(graphics, getLocalBounds(), "Live");
    drawCaption(graphics, cycle_, "Cycle");
    drawCaption(graphics, seconds_, "Time");
    juce::Rectangle<float> area = getLocalBounds().reduced(gap).toFloat();
    drawText(graphics, picture_.remark, area.removeFromTop(rowHeight), font(14), colours::dimText,
             juce::Justification::centredRight);
    area.removeFromTop(gap - 2);
    graphics.setColour(colours::well);
    graphics.fillRoundedRectangle(area, 6);
    drawCycle(graphics, area.reduced(16, 12));
}

void LivePanel::drawCycle(juce::Graphics& graphics, juce::Rectangle<float> area) const {
    const juce::Rectangle<float> names = area.removeFromLeft(60);
    drawText(graphics, "Input", names, font(13), colours::dimText, juce::Justification::topLeft);
    drawText(graphics, "Output", names, font(13), colours::dimText, juce::Justification::bottomLeft);

    // Time runs in cycles: the one being heard is from 0 to 1, and a fast head starts before it.
    const double speed = picture_.speed, firstRead = std::min(0.0, 1 - speed);
    const auto xAt = [&](double cycles) {
        return area.getX() + area.getWidth() * static_cast<float>((cycles - firstRead) / (1 - firstRead));
    };
    const float top = area.getY() + 7, bottom = area.getBottom() - 7;
    const auto thread = [&](double phase) {
        const float from = xAt(firstRead + speed * phase), to = xAt(phase), middle = (top + bottom) / 2;
        juce::Path path;
        path.startNewSubPath(from, top);
        path.cubicTo(from, middle, to, middle, to, bottom);
        return path;
    };
    const auto lane = [&](double from, double to, float y, juce::Colour colour) {
        graphics.setColour(colour);
        graphics.fillRoundedRectangle(xAt(from) - 2, y - 2, xAt(to) - xAt(from) + 4, 4, 2);
    };

    const juce::Colour accent = picture_.frozen ? colours::dimText : colours::amber;
    constexpr int threads = 32;
    for (int index = 0; index <= threads; ++index) {
        const double phase = static_cast<double>(index) / threads;
        graphics.setColour(
            accent.withAlpha((phase <= picture_.phase ? 0.4F : 0.14F) * (index % 8 == 0 ? 2.0F : 1.0F)));
        graphics.strokePath(thread(phase), juce::PathStrokeType(1));
    }
    lane(firstRead, 1, top, colours::line);
    lane(firstRead, 1, bottom, colours::line);
    lane(firstRead, firstRead + speed, top, accent);
    lane(0, 1, bottom, accent);

    graphics.setColour(colours::text);
    if (!picture_.frozen)
        graphics.strokePath(thread(picture_.phase), juce::PathStrokeType(2));
    const auto dot = juce::Rectangle<float>(10, 10);
    graphics.fillEllipse(dot.withCentre({xAt(picture_.phase), bottom}));
    graphics.drawEllipse(dot.withCentre({xAt(picture_.phase), top}), 1.5F);
}

void LivePanel::resized() {
    juce::Rectangle<int> row = getLocalBounds().reduced(gap).withHeight(rowHeight);
    place(cycle_, row, 110, 120);
    place(seconds_, row, 58, 90);
}

} // namespace lapse::editor
