#include "Editor/Clip/ClipPicture.h"

#include "Formats/System/Errors.h"

namespace lapse::editor {
namespace {

constexpr double narrowestViewSeconds = 0.05;

// The shape between two curves of equally many points.
juce::Path pathBetween(const std::vector<juce::Range<float>>& columns) {
    const auto xAt = [&](std::size_t column) {
        return static_cast<float>(column) / static_cast<float>(columns.size() - 1);
    };
    juce::Path path;
    path.startNewSubPath(0, -columns.front().getStart());
    for (std::size_t column = 0; column < columns.size(); ++column)
        path.lineTo(xAt(column), -columns[column].getEnd());
    for (std::size_t column = columns.size(); column-- > 0;)
        path.lineTo(xAt(column), -columns[column].getStart());
    path.closeSubPath();
    return path;
}

std::vector<float> samplesOf(const plugin::Recording& clip, players::SampleRange range) {
    try {
        return clip.read(range);
    } catch (const formats::FileError&) {
        return std::vector<float>(range.length() * clip.channels); // the player reports it
    }
}

} // namespace

void ClipPicture::Outline::draw(juce::Graphics& graphics, juce::Rectangle<float> area,
                                juce::Colour colour) const {
    const auto toArea = juce::AffineTransform::scale(area.getWidth(), area.getHeight() / 2)
                            .translated(area.getX(), area.getCentreY());
    graphics.setColour(colour.withMultipliedAlpha(0.6F));
    graphics.fillPath(peaks, toArea);
    graphics.setColour(colour);
    graphics.fillPath(body, toArea);
}

void ClipPicture::setClip(const std::shared_ptr<const plugin::Recording>& clip) {
    constexpr int pollsPerRevision = 8;
    const double seconds = clip != nullptr ? std::max(clip->seconds(), 1 / clip->sampleRateHz) : 1;
    const std::int64_t levelsRevision = clip != nullptr ? clip->levels().revision() : 0;
    const bool fillsIn = levelsRevision != levelsRevision_ &&
                         (++pollsSinceRevision_ >= pollsPerRevision || clip == nullptr || clip->isComplete());
    if (clip == clip_ && seconds == wholeSeconds_ && !fillsIn)
        return;
    const bool showsWhole = clip != clip_ || shown_ == whole();
    clip_ = clip;
    wholeSeconds_ = seconds;
    shown_ = showsWhole ? whole() : whole().constrainRange(shown_);
    levelsRevision_ = levelsRevision;
    pollsSinceRevision_ = 0;
    ++revision_;
}

juce::Range<double> ClipPicture::endsOf(const players::Loop& loop) const {
    const juce::Range<double> ends = whole().getIntersectionWith({loop.startSeconds, loop.endSeconds});
    return ends.isEmpty() ? whole() : ends;
}

void ClipPicture::show(juce::Range<double> seconds) {
    shown_ = whole().constrainRange(
        seconds.expanded(std::max(0.0, narrowestViewSeconds - seconds.getLength()) / 2));
}

void ClipPicture::zoom(double factor, double aboutSeconds) {
    const double length = std::max(narrowestViewSeconds, shown_.getLength() / factor);
    const double share = std::clamp((aboutSeconds - shown_.getStart()) / shown_.getLength(), 0.0, 1.0);
    show(juce::Range<double>::withStartAndLength(aboutSeconds - share * length, length));
}

ClipPicture::Outline ClipPicture::outline(juce::Range<double> seconds, int columns) const {
    if (clip_ == nullptr || columns < 2)
        return {};
    const auto sampleAt = [&](int column) -> std::int64_t {
        return std::llround((seconds.getStart() + seconds.getLength() * column / columns) *
                            clip_->sampleRateHz);
    };
    const plugin::Levels& levels = clip_->levels();
    const players::SampleRange all{sampleAt(0), sampleAt(columns) + 1};
    const bool showsSamples = all.length() < std::min<std::int64_t>(levels.blockSamples * columns, 1 << 21);
    const std::vector<float> samples = showsSamples ? samplesOf(*clip_, all) : std::vector<float>();
    const float loudest = std::max(0.01F, levels.loudest());
    const juce::Range<float> bounds(-1, 1);
    std::vector<juce::Range<float>> peaks, body;
    for (int column = 0; column < columns; ++column) {
        const players::SampleRange range{sampleAt(column), sampleAt(column + 1) + 1};
        const plugin::Extent extent =
            showsSamples ? plugin::extentOf(std::span(samples).subspan(
                               (range.start - all.start) * clip_->channels, range.length() * clip_->channels))
                         : levels.over(range);
        // Silence is a thin line.
        peaks.push_back(bounds.getIntersectionWith(
            juce::Range(extent.low / loudest, extent.high / loudest).expanded(0.008F)));
        const float level = std::sqrt(extent.power) / loudest;
        body.push_back(peaks.back().getIntersectionWith({-level, level}));
    }
    return {pathBetween(peaks), pathBetween(body)};
}

} // namespace lapse::editor
