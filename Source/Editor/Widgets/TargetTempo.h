#pragma once

#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// The tempo that clips and cycles keep to: the host's, or where there is none, one that is typed here.
class TargetTempo final : public juce::Component, public Polled {
public:
    explicit TargetTempo(Edits& edits);

    void poll() override;
    void resized() override { field_.setBounds(getLocalBounds()); }

private:
    [[nodiscard]] bool forClip() const;

    /// The leading tempo, or with none the one that the clip is heard at. 0 if there is neither.
    [[nodiscard]] double shownTempo() const;
    void set(double beatsPerMinute, Edits::Pace pace);

    Edits& edits_;
    Field field_;
};

} // namespace lapse::editor
