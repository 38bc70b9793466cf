#pragma once

#include "Editor/Clip/ClipPicture.h"
#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// The whole clip in a strip, with a box around the part in view. Drag the box to scroll.
class Overview final : public juce::Component, public juce::SettableTooltipClient, public Polled {
public:
    Overview(plugin::Processor& processor, ClipPicture& picture);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void mouseDown(const juce::MouseEvent& event) override;
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseWheelMove(const juce::MouseEvent& event, const juce::MouseWheelDetails& wheel) override;

private:
    /// In pixels, so that nothing is redrawn until something visibly moves.
    struct Marks {
        juce::Range<int> shown, loop;
        int playhead = 0;

        bool operator==(const Marks&) const = default;
    };

    [[nodiscard]] double secondsAt(float x) const { return picture_.whole().getEnd() * x / getWidth(); }

    plugin::Processor& processor_;
    ClipPicture& picture_;
    int tracedRevision_ = 0;
    ClipPicture::Outline outline_;
    Marks marks_;
    double grippedSeconds_ = 0; ///< from the start of the view
};

} // namespace lapse::editor
