#pragma once

#include "Editor/Clip/ClipPicture.h"
#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// The loop's switch, and its two ends as times that can be typed and nudged.
class LoopBar final : public juce::Component, public Polled {
public:
    static constexpr int width = 384;

    LoopBar(Edits& edits, const ClipPicture& picture);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    struct End {
        explicit End(const juce::String& name);

        juce::TextButton earlier;
        Field time;
        juce::TextButton later;
    };

    [[nodiscard]] juce::Range<double> ends() const;
    void type(const End& end, const juce::String& text);
    void nudge(const End& end, int direction);

    Edits& edits_;
    const ClipPicture& picture_;
    juce::TextButton loop_{"Loop"};
    End start_{"Loop start"}, end_{"Loop end"};
};

} // namespace lapse::editor
