#pragma once

#include "Editor/Practice/MarkList.h"
#include "Editor/Practice/PartBox.h"
#include "Editor/Practice/TrainerBox.h"

namespace lapse::editor {

/// The song's loops and markers, the trainer and the part that is heard, under the buttons that feet can
/// learn.
class PracticePanel final : public juce::Component, public Polled {
public:
    explicit PracticePanel(Edits& edits);

    void poll() override;
    void paint(juce::Graphics& graphics) override { drawPanel(graphics, getLocalBounds(), {}); }
    void resized() override;

private:
    plugin::Processor& processor_;
    std::array<ActionButton, 6> actions_;
    MarkList marks_;
    TrainerBox trainer_;
    PartBox part_;
};

} // namespace lapse::editor
