#pragma once

#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// The title of the lowest panel, which chooses between the converter, the pedal and practice.
class PanelTabs final : public juce::Component, public Polled {
public:
    static constexpr int width = 240;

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

    [[nodiscard]] Tab& tabOf(plugin::LowerPanel panel) { return tabs_[static_cast<std::size_t>(panel)]; }

    plugin::Processor& processor_;
    std::array<Tab, 3> tabs_{Tab("Converter"), Tab("Pedal"), Tab("Practice")};
};

} // namespace lapse::editor
