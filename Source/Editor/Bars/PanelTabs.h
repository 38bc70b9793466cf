#pragma once

#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// The title of the lowest panel, which chooses between the converter and the pedal.
class PanelTabs final : public juce::Component, public Polled {
public:
    static constexpr int width = 164;

    explicit PanelTabs(plugin::Processor& processor);

    void poll() override;
    void resized() override;

private:
    class Tab final : public juce::Button {
    public:
        explicit Tab(const juce::String& name) : Button(name) {}

        /// Marks a panel that is out of view, and is changing the sound.
        void setMarked(bool marked);
        void paintButton(juce::Graphics& graphics, bool hovered, bool pressed) override;

    private:
        bool marked_ = false;
    };

    void showPedal(bool shown);

    plugin::Processor& processor_;
    Tab converter_{"Converter"}, pedal_{"Pedal"};
};

} // namespace lapse::editor
