#include "Editor/Widgets.h"

namespace lapse::editor {

void pollChildren(juce::Component& parent) {
    for (juce::Component* child : parent.getChildren()) {
        if (auto* polled = dynamic_cast<Polled*>(child))
            polled->poll();
        pollChildren(*child);
    }
}

void edit(Parameter& parameter, double value) {
    parameter.beginChangeGesture();
    parameter.change(value);
    parameter.endChangeGesture();
}

void describe(juce::Button& button, const juce::String& name, const juce::String& tip) {
    button.setTitle(name);
    button.setTooltip(tip);
    // Otherwise the last button clicked would keep a focus ring, and take the Return key.
    button.setMouseClickGrabsKeyboardFocus(false);
}

Dial::Dial(Parameter& parameter, Shape shape, const juce::String& tip) : parameter_(parameter) {
    const plugin::ParameterSpec& spec = parameter.spec();
    setTitle(toJuce(spec.name));
    setTooltip(tip);
    if (shape == Shape::knob) {
        setSliderStyle(RotaryHorizontalVerticalDrag);
        setTextBoxStyle(TextBoxBelow, false, 96, 22);
    } else {
        setSliderStyle(LinearBarVertical);
        setSliderSnapsToMousePosition(false);
    }
    setNormalisableRange({spec.least, spec.most,
                          [&spec](double, double, double share) { return spec.fromNormalised(share); },
                          [&spec](double, double, double value) { return spec.toNormalised(value); },
                          [&spec](double, double, double value) { return spec.snapped(value); }});
    setDoubleClickReturnValue(true, spec.standard);
    setWantsKeyboardFocus(true);
    setValue(parameter.value(), juce::dontSendNotification);
    updateText();
}

void Dial::poll() {
    if (gestures_ == 0 && getValue() != parameter_.value())
        setValue(parameter_.value(), juce::dontSendNotification);
}

void Dial::paint(juce::Graphics& graphics) {
    if (isRotary()) {
        Slider::paint(graphics);
        return;
    }
    graphics.setColour(colours::control);
    graphics.fillRoundedRectangle(getLocalBounds().toFloat(), 6);
    if (hasKeyboardFocus(false))
        drawFocusRing(graphics, getLocalBounds().toFloat());
}

double Dial::coarseStep() const {
    const plugin::Unit unit = parameter_.spec().unit;
    return unit == plugin::Unit::ratio || unit == plugin::Unit::seconds
               ? 0.01
               : (unit == plugin::Unit::decibels ? 0.5 : 1);
}

void Dial::step(int direction, bool fine) {
    const double size = fine ? std::pow(10, -parameter_.spec().decimals) : coarseStep();
    edit(parameter_, parameter_.value() + direction * size);
    poll();
}

bool Dial::keyPressed(const juce::KeyPress& key) {
    using Key = juce::KeyPress;
    const int code = key.getKeyCode();
    if (code == Key::upKey || code == Key::rightKey || code == Key::downKey || code == Key::leftKey)
        step(code == Key::upKey || code == Key::rightKey ? 1 : -1, key.getModifiers().isShiftDown());
    else if (code == Key::returnKey)
        showTextBox();
    else if (code == Key::deleteKey || code == Key::backspaceKey)
        edit(parameter_, parameter_.spec().standard);
    else
        return false;
    return true;
}

void Dial::mouseWheelMove(const juce::MouseEvent& event, const juce::MouseWheelDetails& wheel) {
    if (wheel.deltaY != 0 && !wheel.isInertial)
        step(wheel.deltaY > 0 ? 1 : -1, event.mods.isShiftDown());
}

void Dial::mouseDoubleClick(const juce::MouseEvent& event) {
    hideTextBox(true);
    Slider::mouseDoubleClick(event);
}

juce::String Dial::getTextFromValue(double value) {
    const plugin::ParameterSpec& spec = parameter_.spec();
    juce::String number = toJuce(spec.text(value));
    if (spec.decimals == 3 && number.endsWithChar('0'))
        number = number.dropLastCharacters(1);
    return number + (spec.unit == plugin::Unit::ratio ? toJuce("\xC3\x97") : " " + toJuce(spec.unitText()));
}

double Dial::getValueFromText(const juce::String& text) {
    return parameter_.spec().parse(text.toRawUTF8()).value_or(getValue());
}

double Dial::snapValue(double value, DragMode mode) {
    if (mode == notDragging || juce::ModifierKeys::currentModifiers.isShiftDown())
        return value;
    // A detent, since one pixel of the speed knob is more than one step.
    if (parameter_.spec().unit == plugin::Unit::ratio && std::abs(value - 1) < 0.03)
        return 1;
    return std::round(value / coarseStep()) * coarseStep();
}

void Dial::valueChanged() {
    if (gestures_ > 0)
        parameter_.change(getValue());
    else if (getValue() != parameter_.value())
        edit(parameter_, getValue());
}

void Dial::startedDragging() {
    if (gestures_++ == 0)
        parameter_.beginChangeGesture();
}

void Dial::stoppedDragging() {
    if (--gestures_ == 0)
        parameter_.endChangeGesture();
}

Switch::Switch(Parameter& parameter, const juce::String& caption, const juce::String& tip, double litValue)
    : TextButton(caption), parameter_(parameter), litValue_(litValue) {
    const juce::String name = toJuce(parameter.spec().name);
    describe(*this, parameter.isBoolean() ? name : name + ": " + caption, tip);
    setToggleable(true);
    onClick = [this] {
        edit(parameter_, parameter_.isBoolean() ? 1 - parameter_.value() : litValue_);
        poll();
    };
}

void Switch::poll() {
    setToggleState(parameter_.value() == litValue_, juce::dontSendNotification);
}

Picker::Picker(Parameter& parameter, const juce::String& tip) : parameter_(parameter) {
    setTitle(toJuce(parameter.spec().name));
    setTooltip(tip);
    for (const std::string_view choice : parameter.spec().choices)
        addItem(toJuce(choice), getNumItems() + 1);
    onChange = [this] { edit(parameter_, getSelectedItemIndex()); };
}

void Picker::poll() {
    // A choice reaches the parameter a moment after it is made, and must not be undone in between.
    const auto index = static_cast<int>(parameter_.value());
    if (std::exchange(shownIndex_, index) != index)
        setSelectedItemIndex(index, juce::dontSendNotification);
}

void drawCaption(juce::Graphics& graphics, const juce::Component& control, const juce::String& caption) {
    drawText(graphics, caption, control.getBounds().withX(control.getX() - 128).withWidth(120).toFloat(),
             font(14), colours::dimText, juce::Justification::centredRight);
}

void place(juce::Component& control, juce::Rectangle<int>& row, int skip, int width) {
    row.removeFromLeft(skip);
    control.setBounds(row.removeFromLeft(width));
}

} // namespace lapse::editor
