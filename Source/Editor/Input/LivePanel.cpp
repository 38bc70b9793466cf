#include "Editor/Input/LivePanel.h"

namespace lapse::editor {

LivePanel::LivePanel(Edits& edits)
    : edits_(edits), meter_("Input level", "Turn down what feeds it.", edits.processor().meters().inputPeak),
      cycle_(edits, Id::cycle,
             "In reverse, and at speeds other than 1, the sound restarts this often, in step with the bars."),
      seconds_(edits, Id::cycleSeconds, Dial::Shape::field,
               "The cycle's length where there is no tempo, or when the cycle is set to Seconds."),
      tempo_(edits) {
    describe(catchUp_, "Catch up", "Sets Speed to 1 and turns Reverse off, so that you are heard at once.");
    catchUp_.onClick = [this] {
        edits_.make([&processor = edits_.processor()] {
            processor.parameter(Id::speed).edit(1);
            processor.parameter(Id::reverse).edit(0);
        });
    };
    for (Component* child :
         std::initializer_list<Component*>{&meter_, &cycle_, &seconds_, &tempo_, &catchUp_})
        addAndMakeVisible(child);
}

void LivePanel::poll() {
    plugin::Processor& processor = edits_.processor();
    const players::Controls controls = processor.values().controls();
    const bool hasTempo = processor.leadingTempo() > 0;
    cycle_.setAlpha(hasTempo ? 1 : 0.45F);
    seconds_.setAlpha(hasTempo && controls.cycle != players::Cycle::seconds ? 0.45F : 1);

    Picture picture{.speed = players::liveSpeed(controls),
                    .phase = processor.meters().cyclePhase,
                    .frozen = controls.freeze,
                    .reversed = controls.reverse,
                    .remark = {}};
    picture.remark = explain(picture, processor.meters().cycleSeconds);
    catchUp_.setVisible(picture.speed != 1 || picture.reversed);
    if (std::exchange(picture_, picture) != picture)
        repaint();
    setDescription(picture.remark);
}

juce::String LivePanel::explain(const Picture& picture, double cycleSeconds) {
    if (picture.frozen)
        return "Frozen: what you play is not heard until Freeze is off.";
    const double lagCycles = picture.reversed ? 1 + picture.speed : std::abs(1 - picture.speed);
    if (lagCycles == 0)
        return "In time: you are heard as you play.";
    return (picture.reversed ? juce::String("Reverse is on")
                             : "Speed is " + valueText(Id::speed, picture.speed)) +
           ", so you are heard up to " +
           juce::String(std::min(lagCycles * cycleSeconds, players::historySeconds), 2) + " s late.";
}

void LivePanel::paint(juce::Graphics& graphics) {
    drawPanel(graphics, getLocalBounds(), "Input");
    drawCaption(graphics, cycle_, "Cycle");
    drawCaption(graphics, seconds_, "Time");
    drawCaption(graphics, tempo_, "Tempo");
    juce::Rectangle<float> area = getLocalBounds().reduced(gap).toFloat();
    area.removeFromTop(rowHeight + 8);
    const bool late = catchUp_.isVisible();
    drawText(
        graphics, picture_.remark,
        area.removeFromBottom(rowHeight).withTrimmedLeft(late ? static_cast<float>(catchUp_.getRight()) : 2),
        font(14.5F), late || picture_.frozen ? colours::amber : colours::dimText);
    area.removeFromBottom(8);
    graphics.setColour(colours::well);
    graphics.fillRoundedRectangle(area, 6);
    drawCycle(graphics, area.reduced(16, 12));
}

void LivePanel::drawCycle(juce::Graphics& graphics, juce::Rectangle<float> area) const {
    const juce::Rectangle<float> names = area.removeFromLeft(60);
    drawText(graphics, "Input", names, font(13), colours::dimText, juce::Justification::topLeft);
    drawText(graphics, "Output", names, font(13), colours::dimText, juce::Justification::bottomLeft);

    // Time runs in cycles: the one being heard is from 0 to 1, and a fast or reversed head reads before it.
    const double speed = picture_.reversed ? -picture_.speed : picture_.speed;
    const double startRead = std::min(0.0, 1 - speed), firstRead = std::min(startRead, startRead + speed);
    const auto xAt = [&](double cycles) {
        return area.getX() + area.getWidth() * static_cast<float>((cycles - firstRead) / (1 - firstRead));
    };
    const float top = area.getY() + 7, bottom = area.getBottom() - 7;
    const auto thread = [&](double phase) {
        const float from = xAt(startRead + speed * phase), to = xAt(phase), middle = (top + bottom) / 2;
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
    lane(firstRead, firstRead + std::abs(speed), top, accent);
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
    place(meter_, row, 62, 300);
    row = row.removeFromRight(436);
    place(cycle_, row, 0, 110);
    place(seconds_, row, 54, 90);
    place(tempo_, row, 74, 108);
    catchUp_.setBounds(gap, getHeight() - gap - rowHeight, 92, rowHeight);
}

} // namespace lapse::editor
