#include "Editor/App/QuitQuestion.h"

#include "Editor/Widgets/Theme.h"

namespace lapse::editor {

QuitQuestion::QuitQuestion(plugin::Exporter& exporter, juce::Component& window, std::function<void()> quit)
    : exporter_(exporter), window_(window), quit_(std::move(quit)) {}

void QuitQuestion::ask() {
    if (!exporter_.doneShare()) {
        quit_();
        return;
    }
    if (box_ != nullptr)
        return;
    box_ = std::make_unique<juce::AlertWindow>("An export is still running",
                                               "If Lapse closes now, the exported file will not be written.",
                                               juce::MessageBoxIconType::NoIcon, &window_);
    box_->setColour(juce::AlertWindow::outlineColourId, colours::amber);
    box_->addButton("Keep exporting", 0, juce::KeyPress(juce::KeyPress::returnKey),
                    juce::KeyPress(juce::KeyPress::escapeKey));
    box_->addButton("Cancel export and close", 1);
    // As a window of its own it would be for the window manager to place, or to hide.
    window_.addAndMakeVisible(*box_);
    box_->setCentreRelative(0.5F, 0.5F);
    if (juce::ComponentPeer* const peer = window_.getPeer(); peer != nullptr && peer->isMinimised())
        peer->setMinimised(false);
    // The answer comes later, when the box, and so this, may be gone.
    const auto answer = [this, box = juce::Component::SafePointer(box_.get())](int closes) {
        if (box == nullptr)
            return;
        withdraw();
        if (closes != 0) {
            exporter_.cancel();
            quit_();
        }
    };
    box_->enterModalState(true, juce::ModalCallbackFunction::create(answer));
    startTimerHz(10);
}

void QuitQuestion::timerCallback() {
    // One that is no longer modal has an answer on its way.
    if (!exporter_.doneShare() && box_->isCurrentlyModal(false))
        withdraw();
}

void QuitQuestion::withdraw() {
    stopTimer();
    box_.reset();
}

} // namespace lapse::editor
