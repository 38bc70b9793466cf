#pragma once

#include "Plugin/Clips/Recording.h"

#include <juce_graphics/juce_graphics.h>

namespace lapse::editor {

/// A clip, the part of it that is in view, and the shape of any part.
class ClipPicture {
public:
    /// Shapes in a square from (0, -1) to (1, 1), which the clip's loudest sample fills.
    struct Outline {
        juce::Path peaks, body;

        void draw(juce::Graphics& graphics, juce::Rectangle<float> area, juce::Colour colour) const;
    };

    /// A new clip is shown whole. Call it at each poll, to follow a clip that is being decoded.
    void setClip(const std::shared_ptr<const plugin::Recording>& clip);
    [[nodiscard]] const std::shared_ptr<const plugin::Recording>& clip() const { return clip_; }

    /// Changes when outlines are out of date.
    [[nodiscard]] int revision() const { return revision_; }

    [[nodiscard]] juce::Range<double> whole() const { return {0, wholeSeconds_}; }
    [[nodiscard]] juce::Range<double> shown() const { return shown_; }

    /// The ends of a loop, whether or not it is on.
    [[nodiscard]] juce::Range<double> endsOf(const players::Loop& loop) const;

    /// Each of these keeps the view within the clip.
    void show(juce::Range<double> seconds);
    void zoom(double factor, double aboutSeconds);
    void scroll(double bySeconds) { show(shown_ + bySeconds); }

    [[nodiscard]] Outline outline(juce::Range<double> seconds, int columns) const;

private:
    std::shared_ptr<const plugin::Recording> clip_;
    double wholeSeconds_ = 1;
    std::int64_t levelsRevision_ = 0;
    int revision_ = 0, pollsSinceRevision_ = 0;
    juce::Range<double> shown_{0, 1};
};

} // namespace lapse::editor
