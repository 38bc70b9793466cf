// The FIR kernel against (19) in a scalar loop. This needs no FFTW, so that `./run arm` can cross-compile it.

#include "Conversion/FirDesign.h"
#include "Transform/Definitions.h"
#include "Transform/InstructionSets.h"
#include "Transform/Spectrum.h"

#include <catch2/catch.hpp>

#include <algorithm>

namespace lapse::conversion {
namespace {

using definitions::Complex;
using definitions::whiteNoise;

/// Random taps, frames and phase factors.
struct FirProblem {
    FirProblem(FirForm form, int frameSize, const TapCounts& tapCounts, unsigned seed)
        : size(frameSize), counts(tapCounts), cosines(whiteNoise(size + 16, seed)),
          sines(whiteNoise(size + 16, seed + 1)) {
        taps.onGrid = form != FirForm::offGrid;
        taps.symmetric = form == FirForm::symmetric;
        counts[3] = taps.onGrid ? 0 : counts[3];
        for (int filter = 0; filter < filterCount; ++filter) {
            frames[filter] = whiteNoise(size, seed + 2 + filter);
            const std::vector<float> parts = whiteNoise(2 * size, seed + 6 + filter);
            for (int l = 0; l < size; ++l) {
                const float by26 = (l + filter / 2) % 2 == 0 ? parts[l] : -parts[l];
                taps.filters[filter].emplace_back(parts[l], taps.symmetric ? by26 : parts[size + l]);
            }
        }
    }

    [[nodiscard]] double extended(int frame, int l) const {
        return l < 0 ? frames[frame][-l - 1] : l < size ? frames[frame][l] : -frames[frame][2 * size - 1 - l];
    }

    [[nodiscard]] double input(int filter, int l) const {
        if (!taps.onGrid || filter == 1)
            return extended(filter, l);
        return (extended(2, l) + (filter == 0 ? 1 : -1) * extended(0, l)) / 2;
    }

    [[nodiscard]] Complex expectedBin(int k) const {
        Complex sum;
        for (int filter = 0; filter < filterCount; ++filter) {
            const double sign = filter % 2 == 0 && k % 2 == 1 ? -1 : 1;
            for (int l = 0; l < counts[filter]; ++l) {
                const Complex tap = taps.filters[filter][l];
                sum += sign * (tap * input(filter, k - l - 1) + std::conj(tap) * input(filter, k + l));
            }
        }
        return sum * Complex(cosines[k], sines[k]);
    }

    /// The spectrum is no longer than the band needs, and scratch starts as NaN.
    [[nodiscard]] double snrDb(transform::InstructionSet set, transform::BinRange bins) const {
        FirDesign design;
        design.assign(taps, counts);
        transform::AlignedVector<float> scratch(FirDesign::scratchFloats(std::ranges::max(counts)), NAN);
        transform::Spectrum spectrum(bins.end);
        const FirJob job{.filters = design.filters(),
                         .frames = {frames[0].data(), frames[1].data(), frames[2].data(), frames[3].data()},
                         .frameSize = size,
                         .firstBin = bins.first,
                         .endBin = bins.end,
                         .cosines = cosines.data(),
                         .sines = sines.data(),
                         .real = spectrum.real.data(),
                         .imag = spectrum.imag.data(),
                         .scratch = scratch.data()};
        transform::kernelsFor<FirKernels>(set).convert(job);

        const auto finite = [](float value) { return std::isfinite(value); };
        REQUIRE((std::ranges::all_of(spectrum.real, finite) && std::ranges::all_of(spectrum.imag, finite)));
        definitions::Snr snr;
        for (int k = bins.first; k < bins.end; ++k)
            snr.add(Complex(spectrum.real[k], spectrum.imag[k]) *
                        std::polar(1.0, definitions::pi / 4 * design.filters().eighthTurns),
                    expectedBin(k));
        return snr.db();
    }

    int size;
    TapCounts counts;
    std::vector<float> cosines, sines;
    Taps taps;
    std::array<std::vector<float>, filterCount> frames;
};

TEST_CASE("The FIR kernel equals a scalar loop for every number of taps in a filter") {
    const FirForm form = GENERATE(FirForm::offGrid, FirForm::onGrid, FirForm::symmetric);
    constexpr int size = 80;
    for (int filter = 0; filter < (form == FirForm::offGrid ? 4 : 3); ++filter) {
        for (int count = 1; count <= size; ++count) {
            TapCounts counts{};
            counts[filter] = count;
            const FirProblem problem(form, size, counts, count);
            for (const transform::InstructionSet set : transform::runnableInstructionSets()) {
                CAPTURE(form, filter, count, set);
                REQUIRE(problem.snrDb(set, {0, size + 1}) > 120);
            }
        }
    }
}

TEST_CASE("The FIR kernel equals a scalar loop for random sizes, splits and bands") {
    const FirForm form = GENERATE(FirForm::offGrid, FirForm::onGrid, FirForm::symmetric);
    std::mt19937 random(7);
    const auto below = [&random](int end) { return static_cast<int>(random() % end); };
    for (int trial = 0; trial < 150; ++trial) {
        const int size = 32 + 16 * below(trial % 2 == 0 ? 8 : 160);
        const FirProblem problem(form, size, {below(20), 1 + below(20), below(33), below(20)}, trial);
        const int first = trial % 3 == 0 ? 0 : below(size + 1);
        const int end = trial % 5 == 0 ? size + 1 : first + 1 + below(size + 1 - first);
        for (const transform::InstructionSet set : transform::runnableInstructionSets()) {
            CAPTURE(form, trial, size, first, end, set);
            REQUIRE(problem.snrDb(set, {first, end}) > 115);
        }
    }
}

} // namespace
} // namespace lapse::conversion
