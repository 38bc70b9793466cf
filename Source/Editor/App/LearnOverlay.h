#pragma once

#include "Editor/App/AppSession.h"
#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// Lies over the app's editor while it is visible. It outlines each control that can learn MIDI, says what
/// that has learnt, and takes its clicks.
class LearnOverlay final : public juce::Component, private juce::Timer {
public:
    LearnOverlay(AppSession& session, juce::Component& editor);

    /// What a click on the target's control offers.
    [[nodiscard]] juce::PopupMenu menuFor(plugin::midi::Target target);

    /// Brings it up to date, as its timer does.
    void poll();

private:
    class Badge final : public juce::Button {
    public:
        Badge(juce::Component& covered, plugin::midi::Target itsTarget);
        void paintButton(juce::Graphics& graphics, bool hovered, bool pressed) override;

        juce::Component& control;
        plugin::midi::Target target;
    };

    void timerCallback() override { poll(); }
    void visibilityChanged() override;
    void cover(juce::Component& parent);
    void listen(plugin::midi::Target target, plugin::midi::Binding::Mode mode, double pressedValue);

    AppSession& session_;
    juce::Component& editor_;
    plugin::midi::Bindings& bindings_;
    juce::OwnedArray<Badge> badges_;
    std::optional<plugin::midi::Target> awaited_;
};

} // namespace lapse::editor
