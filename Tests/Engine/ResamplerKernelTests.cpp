#include "Engine/Playback/ResamplerKernel.h"
#include "Transform/AlignedVector.h"
#include "Transform/Definitions.h"
#include "Transform/InstructionSets.h"

#include <catch2/catch.hpp>

namespace lapse::engine {
namespace {

TEST_CASE("The resampler's kernel equals a scalar loop") {
    const auto set = GENERATE(from_range(transform::runnableInstructionSets()));
    constexpr int taps = sincTaps;
    CAPTURE(set);
    const std::vector<float> noise = definitions::whiteNoise((sincPhases + 1) * taps, 1);
    const transform::AlignedVector<float> table(noise.begin(), noise.end());
    const std::array inputs{definitions::whiteNoise(100 + taps, 2), definitions::whiteNoise(100 + taps, 3)};
    std::vector<double> positions{0, 0.9999999, 1, 100};
    for (const float random : definitions::whiteNoise(63, 4))
        positions.push_back(50 + 50.0 * random);
    std::array outputs{std::vector<float>(positions.size()), std::vector<float>(positions.size())};

    transform::kernelsFor<ResamplerKernel>(set).interpolate(
        table.data(), positions.data(), static_cast<int>(positions.size()),
        std::array{inputs[0].data(), inputs[1].data()}.data(),
        std::array{outputs[0].data(), outputs[1].data()}.data(), 2);

    definitions::Snr snr;
    for (const int channel : {0, 1}) {
        for (std::size_t n = 0; n < positions.size(); ++n) {
            const auto first = static_cast<int>(positions[n]);
            const double phase = (positions[n] - first) * sincPhases;
            const auto row = static_cast<int>(phase);
            double sum = 0;
            for (int tap = 0; tap < taps; ++tap)
                sum += inputs[channel][first + tap] * std::lerp(double{table[row * taps + tap]},
                                                                double{table[(row + 1) * taps + tap]},
                                                                phase - row);
            snr.add(outputs[channel][n], sum);
        }
    }
    CHECK(snr.db() > 125);
}

} // namespace
} // namespace lapse::engine
