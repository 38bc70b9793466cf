#pragma once

#include "Plugin/Exporter.h"

#include <juce_gui_basics/juce_gui_basics.h>

namespace lapse::editor {

/// Stands between a request to close the app and an export that would be lost.
class QuitQuestion final : private juce::Timer {
public:
    QuitQuestion(plugin::Exporter& exporter, juce::Component& window, std::function<void()> quit);

    /// Quits at once if nothing is being exported. The question goes away if the export ends first, and the
    /// app then stays open to show how it ended.
    void ask();

    /// Null while nothing is asked.
    [[nodiscard]] juce::AlertWindow* box() const { return box_.get(); }

private:
    void timerCallback() override;
    void withdraw();

    plugin::Exporter& exporter_;
    juce::Component& window_;
    std::function<void()> quit_;
    std::unique_ptr<juce::AlertWindow> box_;
};

} // namespace lapse::editor
