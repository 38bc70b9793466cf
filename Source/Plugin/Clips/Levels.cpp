#include "Plugin/Clips/Levels.h"

#include "Players/Clip.h"

#include <bit>
#include <numeric>

namespace lapse::plugin {
namespace {

std::int64_t blockSamplesFor(std::int64_t samples) {
    constexpr int mostBlocks = 1 << 20;
    const auto fitting = std::bit_ceil(static_cast<std::uint64_t>(samples / mostBlocks));
    return std::clamp<std::int64_t>(static_cast<std::int64_t>(fitting), 256, players::Clip::pageSamples);
}

} // namespace

Extent extentOf(std::span<const float> values) {
    if (values.empty())
        return {};
    // Sums side by side let the compiler use vectors.
    constexpr std::size_t lanes = 16;
    std::array<float, lanes> lows{}, highs{}, squares{};
    lows.fill(values.front());
    highs.fill(values.front());
    const auto take = [&](std::size_t lane, float value) {
        lows[lane] = value < lows[lane] ? value : lows[lane];
        highs[lane] = value > highs[lane] ? value : highs[lane];
        squares[lane] += value * value;
    };
    std::size_t done = 0;
    for (; done + lanes <= values.size(); done += lanes)
        for (std::size_t lane = 0; lane < lanes; ++lane)
            take(lane, values[done + lane]);
    for (; done < values.size(); ++done)
        take(0, values[done]);
    return {std::ranges::min(lows), std::ranges::max(highs),
            std::accumulate(squares.begin(), squares.end(), 0.0F) / static_cast<float>(values.size())};
}

Levels::Levels(int channels, std::int64_t expectedSamples)
    : blockSamples(blockSamplesFor(expectedSamples)), channels_(channels) {
    blocks_.reserve((expectedSamples + players::Clip::pageSamples) / blockSamples);
}

void Levels::setPage(std::int64_t page, std::span<const float> interleaved) {
    const std::int64_t blockValues = blockSamples * channels_, count = std::ssize(interleaved) / blockValues;
    const std::scoped_lock lock(mutex_);
    blocks_.resize(std::max<std::size_t>(blocks_.size(), (page + 1) * count));
    for (std::int64_t block = 0; block < count; ++block) {
        const Extent extent = extentOf(interleaved.subspan(block * blockValues, blockValues));
        blocks_[page * count + block] = extent;
        loudest_ = std::max({loudest_.load(), extent.high, -extent.low});
    }
    ++revision_;
}

Extent Levels::over(players::SampleRange range) const {
    const std::int64_t first = range.start / blockSamples,
                       end = std::max(first + 1, range.end / blockSamples);
    const std::scoped_lock lock(mutex_);
    Extent extent;
    for (std::int64_t index = first; index < std::min<std::int64_t>(end, std::ssize(blocks_)); ++index) {
        const Extent& block = blocks_[index];
        extent = {std::min(extent.low, block.low), std::max(extent.high, block.high),
                  extent.power + block.power};
    }
    extent.power /= static_cast<float>(end - first);
    return extent;
}

} // namespace lapse::plugin
