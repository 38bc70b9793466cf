#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {
namespace {

constexpr const char* midiTargetProperty = "midiTarget";

// 1 for up and right, -1 for down and left, and 0 for any other key.
int arrowDirection(const juce::KeyPress& key) {
    using Key = juce::KeyPress;
    const int code = key.getKeyCode();
    if (code == Key::upKey || code == Key::rightKey)
        return 1;
    return code == Key::downKey || code == Key::leftKey ? -1 : 0;
}

void drawFieldBackground(juce::Graphics& graphics, const juce::Component& field) {
    graphics.setColour(colours::control);
    graphics.fillRoundedRectangle(field.getLocalBounds().toFloat(), 6);
    if (field.hasKeyboardFocus(false))
        drawFocusRing(graphics, field.getLocalBounds().toFloat());
}

juce::String quantityText(const plugin::ParameterSpec& spec, double value) {
    juce::String number = toJuce(spec.text(value));
    if (spec.decimals == 3 && number.endsWithChar('0'))
        number = number.dropLastCharacters(1);
    if (spec.unit == plugin::Unit::ratio)
        return number + toJuce("\xC3\x97");
    return number + " " + toJuce(spec.unitText(value == 1));
}

} // namespace

void pollChildren(juce::Component& parent) {
    for (juce::Component* child : parent.getChildren()) {
        if (auto* polled = dynamic_cast<Polled*>(child))
            polled->poll();
        pollChildren(*child);
    }
}

juce::String valueText(Id id, double value) {
    const plugin::ParameterSpec& spec = plugin::specOf(id);
    if ((spec.leastIsOff && value == spec.least) || (spec.mostIsOff && value == spec.most))
        return "Off";
    return quantityText(spec, value);
}

std::optional<double> typedValue(Edits& edits, Id id, const juce::String& text) {
    edits.withdrawWarning();
    const plugin::ParameterSpec& spec = plugin::specOf(id);
    const std::optional<double> value = spec.parseUnbounded(text.toRawUTF8());
    const juce::String range =
        "from " + quantityText(spec, spec.least) + " to " + quantityText(spec, spec.most) + ".";
    if (!value && text.trim().isNotEmpty())
        edits.warn(text.quoted() + " is not understood. Type a value " + range);
    else if (value && (*value < spec.least || *value > spec.most))
        edits.warn(text.quoted() + " is out of range. It goes " + range);
    return value ? std::optional(spec.snapped(*value)) : std::nullopt;
}

void describe(juce::Button& button, const juce::String& name, const juce::String& tip) {
    button.setTitle(name);
    button.setTooltip(tip);
    // Otherwise the last button clicked would keep a focus ring, and take the Return key.
    button.setMouseClickGrabsKeyboardFocus(false);
}

void offerToMidi(juce::Component& control, plugin::midi::Target target) {
    control.getProperties().set(midiTargetProperty, static_cast<int>(target));
}

std::optional<plugin::midi::Target> midiTargetOf(const juce::Component& control) {
    const juce::var* const target = control.getProperties().getVarPointer(midiTargetProperty);
    return target != nullptr ? std::optional<plugin::midi::Target>(static_cast<int>(*target)) : std::nullopt;
}

Dial::Dial(Edits& edits, Id id, Shape shape, const juce::String& tip)
    : edits_(edits), spec_(plugin::specOf(id)) {
    const plugin::ParameterSpec& spec = spec_;
    setTitle(toJuce(spec.name));
    setTooltip(tip);
    offerToMidi(*this, plugin::midi::targetOf(id));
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
    setValue(edits.valueOf(id), juce::dontSendNotification);
    updateText();
}

void Dial::poll() {
    if (gestures_ == 0 && getValue() != edits_.valueOf(spec_.id))
        setValue(edits_.valueOf(spec_.id), juce::dontSendNotification);
}

void Dial::paint(juce::Graphics& graphics) {
    if (isRotary())
        Slider::paint(graphics);
    else
        drawFieldBackground(graphics, *this);
}

double Dial::coarseStep() const {
    const plugin::Unit unit = spec_.unit;
    if (unit == plugin::Unit::hertz) // the second digit
        return std::pow(10, std::floor(std::log10(getValue())) - 1);
    return unit == plugin::Unit::ratio || unit == plugin::Unit::seconds
               ? 0.01
               : (unit == plugin::Unit::decibels ? 0.5 : 1);
}

void Dial::step(int direction, bool fine) {
    const double size = fine ? std::pow(10, -spec_.decimals) : coarseStep();
    edits_.set(spec_.id, edits_.valueOf(spec_.id) + direction * size, Edits::Pace::nudge);
    poll();
}

bool Dial::keyPressed(const juce::KeyPress& key) {
    using Key = juce::KeyPress;
    const int code = key.getKeyCode();
    if (const int direction = arrowDirection(key); direction != 0)
        step(direction, key.getModifiers().isShiftDown());
    else if (code == Key::returnKey)
        showTextBox();
    else if (code == Key::deleteKey || code == Key::backspaceKey)
        edits_.set(spec_.id, spec_.standard);
    else
        return false;
    return true;
}

void Dial::mouseDown(const juce::MouseEvent& event) {
    dragged_ = false;
    Slider::mouseDown(event);
}

void Dial::mouseDrag(const juce::MouseEvent& event) {
    // A hand that clicks slips by a pixel or two.
    dragged_ = dragged_ || event.getDistanceFromDragStart() > 2 || event.mods.isShiftDown();
    Slider::mouseDrag(event);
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
    return valueText(spec_.id, value);
}

double Dial::getValueFromText(const juce::String& text) {
    if (onTyped && onTyped(text))
        return edits_.valueOf(spec_.id);
    return typedValue(edits_, spec_.id, text).value_or(getValue());
}

double Dial::snapValue(double value, DragMode mode) {
    if (mode != notDragging && !dragged_)
        return getValue();
    if (mode == notDragging || juce::ModifierKeys::currentModifiers.isShiftDown())
        return value;
    // A detent, since one pixel of the speed knob is more than one step.
    if (spec_.unit == plugin::Unit::ratio && std::abs(value - 1) < 0.03)
        return 1;
    return std::round(value / coarseStep()) * coarseStep();
}

void Dial::valueChanged() {
    if (gestures_ > 0)
        edits_.drag(spec_.id, getValue());
    else if (getValue() != edits_.valueOf(spec_.id))
        edits_.set(spec_.id, getValue());
}

void Dial::startedDragging() {
    if (gestures_++ == 0)
        edits_.beginDrag(spec_.id);
}

void Dial::stoppedDragging() {
    if (--gestures_ == 0)
        edits_.endDrag(spec_.id);
}

Field::Field(const juce::String& name, const juce::String& tip) {
    setTitle(name);
    setTooltip(tip);
    setFont(editor::font(14, true));
    setJustificationType(juce::Justification::centred);
    setWantsKeyboardFocus(true);
}

void Field::show(const juce::String& text) {
    if (!isBeingEdited())
        setText(text, juce::dontSendNotification);
}

void Field::paint(juce::Graphics& graphics) {
    drawFieldBackground(graphics, *this);
    Label::paint(graphics);
}

bool Field::keyPressed(const juce::KeyPress& key) {
    if (const int direction = arrowDirection(key); direction != 0)
        onStep(direction);
    else if (key == juce::KeyPress::returnKey)
        showEditor();
    else
        return false;
    return true;
}

void Field::mouseUp(const juce::MouseEvent& event) {
    if (isEnabled() && !event.mouseWasDraggedSinceMouseDown())
        showEditor();
}

void Field::mouseWheelMove(const juce::MouseEvent& /*event*/, const juce::MouseWheelDetails& wheel) {
    if (isEnabled() && wheel.deltaY != 0 && !wheel.isInertial)
        onStep(wheel.deltaY > 0 ? 1 : -1);
}

Switch::Switch(Edits& edits, Id id, const juce::String& caption, const juce::String& tip, double litValue)
    : TextButton(caption), parameter_(edits.processor().parameter(id)), litValue_(litValue) {
    const juce::String name = toJuce(parameter_.spec().name);
    describe(*this, parameter_.isBoolean() ? name : name + ": " + caption, tip);
    offerToMidi(*this, plugin::midi::targetOf(id));
    setToggleable(true);
    onClick = [this, &edits, id] {
        edits.set(id, parameter_.isBoolean() ? 1 - parameter_.value() : litValue_);
        poll();
    };
}

void Switch::poll() {
    setToggleState(parameter_.value() == litValue_, juce::dontSendNotification);
}

Menu::Menu(const juce::String& name, const juce::String& tip) {
    setTitle(name);
    setTooltip(tip);
    setMouseClickGrabsKeyboardFocus(false);
}

bool Menu::keyPressed(const juce::KeyPress& key) {
    return ComboBox::keyPressed(arrowDirection(key) != 0 ? juce::KeyPress(juce::KeyPress::returnKey) : key);
}

Picker::Picker(Edits& edits, const plugin::ParameterSpec& spec, const juce::String& tip)
    : Menu(toJuce(spec.name), tip), parameter_(edits.processor().parameter(spec.id)) {
    offerToMidi(*this, plugin::midi::targetOf(spec.id));
    for (const std::string_view choice : spec.choices)
        addItem(toJuce(choice), getNumItems() + 1);
}

Picker::Picker(Edits& edits, Id id, const juce::String& tip) : Picker(edits, plugin::specOf(id), tip) {
    onChange = [this, &edits, id] { edits.set(id, getSelectedItemIndex()); };
}

void Picker::rename(int index, const juce::String& text) {
    if (getItemText(index) == text)
        return;
    changeItemText(index + 1, text);
    shownIndex_ = -1;
}

void Picker::poll() {
    show(static_cast<int>(parameter_.value()));
}

void Picker::show(int index) {
    // A choice reaches the parameter a moment after it is made, and must not be undone in between.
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
