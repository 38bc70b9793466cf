#pragma once

#include "Editor/Theme.h"
#include "Plugin/Parameter.h"

namespace lapse::editor {

using plugin::Id;
using plugin::Parameter;
using plugin::toJuce;

/// A component that the editor's timer brings up to date. Nothing listens to the parameters, because
/// a listener would be called on the audio thread.
class Polled {
public:
    virtual ~Polled() = default;
    virtual void poll() = 0;
};

/// Polls every such component under `parent`, hidden or not.
void pollChildren(juce::Component& parent);

/// Sets a parameter as one gesture, which is one step of the host's undo.
void edit(Parameter& parameter, double value);

/// Gives a button the name that a screen reader speaks, and its tooltip.
void describe(juce::Button& button, const juce::String& name, const juce::String& tip);

/// Drag, scroll, use the arrow keys, or type a value. A double-click resets it.
class Dial : public juce::Slider, public Polled {
public:
    enum class Shape : std::uint8_t { knob, field };

    Dial(Parameter& parameter, Shape shape, const juce::String& tip);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    bool keyPressed(const juce::KeyPress& key) override;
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

    Parameter& parameter_;
    int gestures_ = 0;
};

/// A button that is lit while its parameter has one value. A click sets that value; where the
/// parameter is on or off, it flips it.
class Switch final : public juce::TextButton, public Polled {
public:
    Switch(Parameter& parameter, const juce::String& caption, const juce::String& tip, double litValue = 1);
    void poll() override;

private:
    Parameter& parameter_;
    double litValue_;
};

class Picker final : public juce::ComboBox, public Polled {
public:
    Picker(Parameter& parameter, const juce::String& tip);
    void poll() override;

private:
    Parameter& parameter_;
    int shownIndex_ = -1;
};

/// Writes a caption to the left of a control, in its parent's coordinates.
void drawCaption(juce::Graphics& graphics, const juce::Component& control, const juce::String& caption);

/// Takes the next `width` of a row for a control, after `skip`.
void place(juce::Component& control, juce::Rectangle<int>& row, int skip, int width);

} // namespace lapse::editor
