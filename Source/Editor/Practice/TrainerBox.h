#pragma once

#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// The trainer's speeds and how far it has got, with the gap and the count-in.
class TrainerBox final : public juce::Component, public Polled {
public:
    static constexpr int width = 340;

    explicit TrainerBox(Edits& edits);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    plugin::Processor& processor_;
    Switch trainer_, countIn_;
    Dial from_, to_, step_, passes_, gap_;
    juce::Label progress_;
    double doneShare_ = 0;
};

} // namespace lapse::editor
