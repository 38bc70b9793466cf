#pragma once

#include "Editor/Clip/ClipPicture.h"
#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// The names of the loops and markers, along the foot of the waveform. A click on one goes there, and any
/// other click is the waveform's.
class MarkFlags final : public juce::Component, public Polled {
public:
    MarkFlags(Edits& edits, const ClipPicture& picture);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override { layOut(); }
    bool hitTest(int x, int y) override { return flagAt({x, y}).has_value(); }
    void mouseUp(const juce::MouseEvent& event) override;

private:
    struct Flag {
        std::size_t mark = 0;
        juce::Rectangle<float> label;
        float endX = 0;
    };

    void layOut();
    [[nodiscard]] std::optional<std::size_t> flagAt(juce::Point<int> place) const;

    Edits& edits_;
    const ClipPicture& picture_;
    players::Marks marks_;
    juce::Range<double> shown_;
    std::vector<Flag> flags_;
};

} // namespace lapse::editor
