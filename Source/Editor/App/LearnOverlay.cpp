#include "Editor/App/LearnOverlay.h"

namespace lapse::editor {
namespace {

using plugin::midi::Binding;
using plugin::midi::Target;
using plugin::midi::targetSpec;

juce::String senderOf(const Binding& binding) {
    if (binding.mode == Binding::Mode::none)
        return {};
    return (binding.kind == plugin::midi::Message::Kind::note ? "Note " : "CC ") +
           juce::String(binding.number);
}

juce::String settingText(const plugin::ParameterSpec& spec, double value) {
    return spec.choices.empty() && spec.unit != plugin::Unit::toggle ? valueText(spec.id, value)
                                                                     : toJuce(spec.text(value));
}

} // namespace

LearnOverlay::Badge::Badge(juce::Component& covered, Target itsTarget)
    : Button({}), control(covered), target(itsTarget) {
    describe(*this, "Learn " + covered.getTitle(),
             "Chooses how MIDI moves " + toJuce(targetSpec(target).name) + ".");
}

void LearnOverlay::Badge::paintButton(juce::Graphics& graphics, bool hovered, bool /*pressed*/) {
    const juce::Rectangle<float> area = getLocalBounds().toFloat();
    const bool chosen = hovered || getToggleState() || hasKeyboardFocus(false);
    graphics.setColour(colours::teal.withAlpha(chosen ? 0.3F : 0.08F));
    graphics.fillRoundedRectangle(area, 6);
    graphics.setColour(colours::teal);
    graphics.drawRoundedRectangle(area.reduced(0.5F), 6, 1);
    if (getButtonText().isEmpty())
        return;
    const juce::Rectangle<float> tag = area.withLeft(area.getRight() - 50).withHeight(14);
    graphics.fillRoundedRectangle(tag, 4);
    drawText(graphics, getButtonText(), tag, font(11.5F, true), colours::window,
             juce::Justification::centred);
}

LearnOverlay::LearnOverlay(AppSession& session, juce::Component& editor)
    : session_(session), editor_(editor), bindings_(session.processor().midiReceiver().bindings()) {
    setInterceptsMouseClicks(false, true);
    cover(editor);
}

void LearnOverlay::cover(juce::Component& parent) {
    for (juce::Component* child : parent.getChildren()) {
        if (const std::optional<Target> target = midiTargetOf(*child)) {
            Badge* const badge = badges_.add(std::make_unique<Badge>(*child, *target));
            badge->onClick = [this, badge] {
                menuFor(badge->target)
                    .showMenuAsync(juce::PopupMenu::Options()
                                       .withTargetComponent(badge)
                                       .withDeletionCheck(*this)
                                       .withStandardItemHeight(rowHeight - 2));
            };
            addChildComponent(badge);
        }
        cover(*child);
    }
}

juce::PopupMenu LearnOverlay::menuFor(Target target) {
    const plugin::ParameterSpec& spec = targetSpec(target);
    const double pressedValue =
        plugin::midi::pressedValueFor(target, session_.processor().midiReceiver().valueOf(target));
    const juce::String pressed = settingText(spec, pressedValue), released = settingText(spec, spec.standard);
    const Binding binding = bindings_.of(target);

    juce::PopupMenu menu;
    const auto offer = [&](const juce::String& text, Binding::Mode mode) {
        menu.addItem(text, true, binding.mode == mode,
                     [this, target, mode, pressedValue] { listen(target, mode, pressedValue); });
    };
    menu.addSectionHeader(toJuce(spec.name));
    if (target >= plugin::midi::firstActionTarget) {
        offer("At each press of a footswitch or a key", Binding::Mode::toggle);
        offer("At each press of a latching switch", Binding::Mode::follow);
    } else {
        offer(spec.choices.size() == 2 ? "Follow a latching switch" : "Follow a pedal or a knob",
              Binding::Mode::follow);
        offer("Toggle: " + pressed + " at one press, " + released + " at the next", Binding::Mode::toggle);
        offer("Momentary: " + pressed + " while it is held", Binding::Mode::momentary);
    }
    if (binding.mode != Binding::Mode::none) {
        menu.addSeparator();
        menu.addItem("Forget " + senderOf(binding) + " on channel " + juce::String(binding.channel + 1),
                     [this, target] { bindings_.forget(target); });
    }
    return menu;
}

void LearnOverlay::listen(Target target, Binding::Mode mode, double pressedValue) {
    bindings_.listen(target, mode, pressedValue);
    awaited_ = target;
    plugin::Notice& notice = session_.processor().notice();
    if (session_.hasMidiPort())
        notice.tell("Move the pedal, or press the switch or the key, that is to work " +
                    std::string(targetSpec(target).name) + ".");
    else
        notice.warn("No MIDI input is on. Plug one in, or tick it under Audio settings.");
}

void LearnOverlay::visibilityChanged() {
    if (isVisible()) {
        session_.processor().notice().tell("Click a control to give it a pedal, a knob, a switch or a key.");
        poll();
        startTimerHz(15);
    } else {
        stopTimer();
        bindings_.stopListening();
        awaited_.reset();
        session_.processor().notice().clear();
    }
}

void LearnOverlay::poll() {
    if (awaited_ && !bindings_.listeningFor() && bindings_.of(*awaited_).mode != Binding::Mode::none) {
        session_.processor().notice().tell(std::string(targetSpec(*awaited_).name) + " has learnt " +
                                           senderOf(bindings_.of(*awaited_)).toStdString() + ".");
        awaited_.reset();
    }
    const bool underDialog = editor_.isParentOf(getCurrentlyModalComponent());
    for (Badge* badge : badges_) {
        const bool waits = badge->target == awaited_;
        badge->setVisible(badge->control.isShowing() && !underDialog);
        badge->setBounds(getLocalArea(&badge->control, badge->control.getLocalBounds()));
        badge->setToggleState(waits, juce::dontSendNotification);
        badge->setButtonText(waits ? "waiting" : senderOf(bindings_.of(badge->target)));
    }
}

} // namespace lapse::editor
