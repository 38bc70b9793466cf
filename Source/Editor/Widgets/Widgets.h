#pragma once

#include "Editor/Edits.h"
#include "Editor/Widgets/Theme.h"

namespace lapse::editor {

/// A component that the editor's timer brings up to date. Nothing listens to the parameters, because
/// a listener would be called on the audio thread.
class Polled {
public:
    virtual ~Polled() = default;
    virtual void poll() = 0;
};

/// Polls every such component under `parent`, hidden or not.
void pollChildren(juce::Component& parent);

/// "0.75×", "+3.00 st", "1 tap".
[[nodiscard]] juce::String valueText(Id id, double value);

/// Reads what was typed for a parameter. If it is no value, or is out of range, the musician is told.
[[nodiscard]] std::optional<double> typedValue(Edits& edits, Id id, const juce::String& text);

/// Gives a button the name that a screen reader speaks, and its tooltip.
void describe(juce::Button& button, const juce::String& name, const juce::String& tip);

/// Marks a control as one that can learn MIDI in the app.
void offerToMidi(juce::Component& control, plugin::midi::Target target);
[[nodiscard]] std::optional<plugin::midi::Target> midiTargetOf(const juce::Component& control);

/// Drag, scroll, use the arrow keys, or type a value. A double-click resets it.
class Dial : public juce::Slider, public Polled {
public:
    enum class Shape : std::uint8_t { knob, field };

    Dial(Edits& edits, Id id, Shape shape, const juce::String& tip);

    /// Sees typed text first, and returns true if it has dealt with it.
    std::function<bool(const juce::String&)> onTyped;

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    bool keyPressed(const juce::KeyPress& key) override;
    void mouseDown(const juce::MouseEvent& event) override;
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseWheelMove(const juce::MouseEvent& event, const juce::MouseWheelDetails& wheel) override;
    void mouseDoubleClick(const juce::MouseEvent& event) override;
    juce::String getTextFromValue(double value) override;
    double getValueFromText(const juce::String& text) override;
    double snapValue(double value, DragMode mode) override;

private:
    void valueChanged() override;
    void startedDragging() override;
    void stoppedDragging() override;
    void step(int direction, bool fine);
    [[nodiscard]] double coarseStep() const;

    Edits& edits_;
    const plugin::ParameterSpec& spec_;
    int gestures_ = 0;
    bool dragged_ = false; ///< since the button went down
};

/// A value that is no parameter. Click or press Return to type it; the arrow keys and the wheel step it.
class Field final : public juce::Label {
public:
    Field(const juce::String& name, const juce::String& tip);

    std::function<void(const juce::String&)> onTyped;
    std::function<void(int direction)> onStep;

    /// Does nothing while text is being typed.
    void show(const juce::String& text);

    void paint(juce::Graphics& graphics) override;
    bool keyPressed(const juce::KeyPress& key) override;
    void mouseUp(const juce::MouseEvent& event) override;
    void mouseWheelMove(const juce::MouseEvent& event, const juce::MouseWheelDetails& wheel) override;
    void focusGained(FocusChangeType /*cause*/) override { repaint(); }
    void focusLost(FocusChangeType /*cause*/) override { repaint(); }

private:
    void textWasEdited() override { onTyped(getText()); }
};

/// A button that is lit while its parameter has one value. A click sets that value; where the
/// parameter is on or off, it flips it.
class Switch final : public juce::TextButton, public Polled {
public:
    Switch(Edits& edits, Id id, const juce::String& caption, const juce::String& tip, double litValue = 1);
    void poll() override;

private:
    const Parameter& parameter_;
    double litValue_;
};

/// A list that takes no focus from a click, and that an arrow key opens, so that a stray key chooses nothing.
class Menu : public juce::ComboBox {
public:
    Menu(const juce::String& name, const juce::String& tip);
    bool keyPressed(const juce::KeyPress& key) override;
};

class Picker : public Menu, public Polled {
public:
    Picker(Edits& edits, Id id, const juce::String& tip);
    void poll() override;

protected:
    /// For choices that are not one parameter's. The subclass sets `onChange`.
    Picker(Edits& edits, const plugin::ParameterSpec& spec, const juce::String& tip);

    /// Shows other text for one of the choices.
    void rename(int index, const juce::String& text);
    void show(int index);

private:
    const Parameter& parameter_;
    int shownIndex_ = -1;
};

/// Writes a caption to the left of a control, in its parent's coordinates.
void drawCaption(juce::Graphics& graphics, const juce::Component& control, const juce::String& caption);

/// Takes the next `width` of a row for a control, after `skip`.
void place(juce::Component& control, juce::Rectangle<int>& row, int skip, int width);

} // namespace lapse::editor
