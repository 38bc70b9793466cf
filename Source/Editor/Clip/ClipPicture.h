#pragma once

#include "Players/Clip.h"

#include <juce_graphics/juce_graphics.h>

namespace lapse::editor {

/// A clip, the part of it that is in view, and a summary from which any part is quick to draw.
class ClipPicture {
public:
    /// Shapes in a square from (0, -1) to (1, 1), which the clip's loudest sample fills.
    struct Outline {
        juce::Path peaks, body;

        void draw(juce::Graphics& graphics, juce::Rectangle<float> area, juce::Colour colour) const;
    };

    /// A new clip is shown whole.
    void setClip(const std::shared_ptr<const players::Clip>& clip);
    [[nodiscard]] const std::shared_ptr<const players::Clip>& clip() const { return clip_; }

    [[nodiscard]] juce::Range<double> whole() const { return {0, clip_ != nullptr ? clip_->seconds() : 1}; }
    [[nodiscard]] juce::Range<double> shown() const { return shown_; }

    /// The ends of a loop, whether or not it is on.
    [[nodiscard]] juce::Range<double> endsOf(const players::Loop& loop) const;

    /// Each of these keeps the view within the clip.
    void show(juce::Range<double> seconds);
    void zoom(double factor, double aboutSeconds);
    void scroll(double bySeconds) { show(shown_ + bySeconds); }

    [[nodiscard]] Outline outline(juce::Range<double> seconds, int columns) const;

private:
    struct Extent {
        float low = 0, high = 0, power = 0;
    };
    static constexpr int blockSamples = 256;

    [[nodiscard]] Extent measure(std::int64_t first, std::int64_t end, std::int64_t stride) const;
    [[nodiscard]] Extent extentOf(std::int64_t first, std::int64_t end) const;

    std::shared_ptr<const players::Clip> clip_;
    std::vector<Extent> blocks_;
    float loudest_ = 1;
    juce::Range<double> shown_{0, 1};
};

} // namespace lapse::editor
