#include "Editor/Clip/ClipPicture.h"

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

void ClipPicture::setClip(const std::shared_ptr<const players::Clip>& clip) {
    if (clip == clip_)
        return;
    clip_ = clip;
    shown_ = whole();
    blocks_.clear();
    loudest_ = 0.01F;
    // Some of a long clip's samples are enough for a picture of it, and keep the editor from stalling.
    const std::int64_t samples = clip != nullptr ? clip->samples() : 0, stride = 1 + samples / 4'000'000;
    for (std::int64_t first = 0; first < samples; first += blockSamples) {
        const Extent& block =
            blocks_.emplace_back(measure(first, std::min(samples, first + blockSamples), stride));
        loudest_ = std::max({loudest_, block.high, -block.low});
    }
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

ClipPicture::Extent ClipPicture::measure(std::int64_t first, std::int64_t end, std::int64_t stride) const {
    const float firstSample = clip_->channels.front()[first];
    Extent extent{firstSample, firstSample, 0};
    float taken = 0;
    for (const std::vector<float>& channel : clip_->channels) {
        for (std::int64_t index = first; index < end; index += stride, ++taken) {
            extent.low = std::min(extent.low, channel[index]);
            extent.high = std::max(extent.high, channel[index]);
            extent.power += channel[index] * channel[index];
        }
    }
    extent.power /= taken;
    return extent;
}

ClipPicture::Extent ClipPicture::extentOf(std::int64_t first, std::int64_t end) const {
    if (end - first < 2 * blockSamples)
        return measure(first, end, 1);
    const auto blocks = std::span(blocks_).first(end / blockSamples).subspan(first / blockSamples);
    Extent extent;
    for (const Extent& block : blocks)
        extent = {std::min(extent.low, block.low), std::max(extent.high, block.high),
                  extent.power + block.power / static_cast<float>(blocks.size())};
    return extent;
}

ClipPicture::Outline ClipPicture::outline(juce::Range<double> seconds, int columns) const {
    if (clip_ == nullptr || columns < 2)
        return {};
    const auto sampleAt = [&](int column) {
        return std::llround((seconds.getStart() + seconds.getLength() * column / columns) *
                            clip_->sampleRateHz);
    };
    const juce::Range<float> bounds(-1, 1);
    std::vector<juce::Range<float>> peaks, body;
    for (int column = 0; column < columns; ++column) {
        const auto first = std::min<std::int64_t>(sampleAt(column), clip_->samples() - 1);
        const Extent extent =
            extentOf(first, std::clamp<std::int64_t>(sampleAt(column + 1) + 1, first + 1, clip_->samples()));
        // Silence is a thin line.
        peaks.push_back(bounds.getIntersectionWith(
            juce::Range(extent.low / loudest_, extent.high / loudest_).expanded(0.008F)));
        const float level = std::sqrt(extent.power) / loudest_;
        body.push_back(peaks.back().getIntersectionWith({-level, level}));
    }
    return {pathBetween(peaks), pathBetween(body)};
}

} // namespace lapse::editor
