#include "Engine/Tape/AttackScout.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lapse::engine {
namespace {

// An attack that first shows in a frame lies half a block into it, or later.
constexpr double leadUpSeconds = 0.029, leastBlocksIntoFrame = 0.5;
constexpr float leastEnergyJump = 2.5F;
constexpr int binsPerGroup = 16;

} // namespace

AttackScout::AttackScout(int frameSize, double sampleRateHz)
    : lagBlocks_(
          static_cast<int>(std::ceil(leadUpSeconds * sampleRateHz / frameSize - leastBlocksIntoFrame))),
      differenceGains_(frameSize / binsPerGroup) {
    for (int group = 0; group < std::ssize(differenceGains_); ++group)
        differenceGains_[group] = static_cast<float>(
            std::pow(std::sin(std::numbers::pi / 2 * (group + 0.5) * binsPerGroup / frameSize), 2));
}

bool AttackScout::isWorthExamining(std::span<const MdctFrame> channels) {
    bool found = std::ranges::any_of(
        channels, [](const MdctFrame& frame) { return frame.sequence == BlockSequence::eightShort; });
    if (!found) {
        const Energies energies = energiesOf(channels);
        for (std::size_t view = 0; view < energies.size(); ++view)
            found = found || energies[view] > leastEnergyJump * lastEnergies_[view];
        lastEnergies_ = energies;
    }
    // The attack may lie in either block of the frame.
    blocksLeft_ = found ? lagBlocks_ + 2 : std::max(0, blocksLeft_ - 1);
    return blocksLeft_ > 0;
}

// The detector's three views: the signal, and its first and second differences.
AttackScout::Energies AttackScout::energiesOf(std::span<const MdctFrame> channels) const {
    std::array<std::array<float, binsPerGroup>, 3> sums{};
    for (const MdctFrame& frame : channels) {
        const float* values = frame.coefficients.data();
        for (const float gain : differenceGains_) {
            for (int bin = 0; bin < binsPerGroup; ++bin) {
                const float energy = values[bin] * values[bin];
                sums[0][bin] += energy;
                sums[1][bin] += energy * gain;
                sums[2][bin] += energy * gain * gain;
            }
            values += binsPerGroup;
        }
    }
    Energies energies{};
    for (std::size_t view = 0; view < energies.size(); ++view)
        for (const float sum : sums[view])
            energies[view] += sum;
    return energies;
}

} // namespace lapse::engine
