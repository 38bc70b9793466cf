#include <lapse/Converter.h>

#include "Conversion/Checks.h"
#include "Conversion/FirDesign.h"
#include "Conversion/TapAllocation.h"
#include "Conversion/TapDesigner.h"
#include "Transform/Phasors.h"
#include "Transform/Spectrum.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>

namespace lapse {
namespace {

void checkPlacement(const ConverterSettings& settings, int frameSize) {
    if (settings.offsetSamples < 0 || settings.offsetSamples >= frameSize)
        throw std::invalid_argument("the offset must be from 0 to " + std::to_string(frameSize - 1) +
                                    " samples, not " + std::to_string(settings.offsetSamples));
    if (!(std::abs(settings.shiftBins) <= 1))
        throw std::invalid_argument("the frequency shift must be from -1 to 1 bins");
    if (!(std::abs(settings.shiftSamples) <= 1e9))
        throw std::invalid_argument("the time shift must be from -1e9 to 1e9 samples");
}

// Remark 1: a shift in frequency makes the window complex. The conversion is linear in the window, so
// each of its parts gets a pass. Phases count from the middle, which keeps the real part symmetric.
std::vector<std::vector<float>> windowParts(const ConverterSettings& settings, int frameSize) {
    if (settings.shiftBins == 0)
        return {settings.dftWindow};
    std::vector<std::vector<float>> parts(2, settings.dftWindow);
    for (int n = 0; n < 2 * frameSize; ++n) {
        const double radians = -std::numbers::pi / frameSize * (n + 0.5 - frameSize) * settings.shiftBins;
        parts[0][n] *= static_cast<float>(std::cos(radians));
        parts[1][n] *= static_cast<float>(std::sin(radians));
    }
    return parts;
}

} // namespace

ConverterSettings mcltSettings(std::span<const float> mdctWindow, int taps) {
    const int size = conversion::checkedFrameSize(mdctWindow, mdctWindow);
    const std::vector<float> window(mdctWindow.begin(), mdctWindow.end());
    ConverterSettings settings{window, window, taps, 0, 0.5 + size / 2.0, 0.5};
    for (float& value : settings.dftWindow)
        value *= static_cast<float>(std::sqrt(2.0 / size));
    return settings;
}

struct Converter::State {
    struct Pass {
        conversion::FirDesign design;
        transform::PhasorTable phaseFactors;
        transform::Spectrum spectrum;
    };

    const conversion::FirKernels& kernels = transform::kernelsFor<conversion::FirKernels>();
    int frameSize = 0, framesUsed = 0;
    std::vector<Pass> passes;
    transform::AlignedVector<float> scratch;
};

Converter::Converter(const ConverterSettings& settings) : state_(std::make_unique<State>()) {
    const int size = conversion::checkedFrameSize(settings.mdctWindow, settings.dftWindow);
    conversion::checkTaps(settings.taps);
    checkPlacement(settings, size);
    const int totalTaps = std::min(settings.taps, conversion::filterCount * size);
    state_->frameSize = size;
    state_->framesUsed = settings.offsetSamples == 0 ? 3 : 4;
    state_->scratch.resize(conversion::FirDesign::scratchFloats(std::min(totalTaps, size)));

    // The phase factor of the any-offset form, times what the windows leave of the shifts.
    const double radiansPerSample = std::numbers::pi / size;
    const double firstRadians = -radiansPerSample * (size - 0.5 + settings.shiftSamples) * settings.shiftBins;
    const double stepRadians =
        radiansPerSample * (settings.offsetSamples + 0.5 + size / 2.0 - settings.shiftSamples);

    conversion::TapDesigner designer(size);
    conversion::TapAllocator allocator(totalTaps);
    const float* slope = settings.mdctWindow.data();
    for (const std::vector<float>& window : windowParts(settings, size)) {
        const auto& taps = designer.design({slope, slope, slope}, window, settings.offsetSamples, totalTaps);
        State::Pass& pass = state_->passes.emplace_back();
        pass.design.assign(taps, allocator.split(taps, totalTaps));
        pass.phaseFactors = {firstRadians + std::numbers::pi / 4 * pass.design.filters().eighthTurns,
                             stepRadians, transform::roundUpToLanes(size + 1)};
        pass.spectrum = transform::Spectrum(size + 1);
    }
}

Converter::Converter(Converter&&) noexcept = default;
Converter& Converter::operator=(Converter&&) noexcept = default;
Converter::~Converter() = default;

void Converter::convert(const MdctFrames& frames, std::span<std::complex<float>> bins, int firstBin) {
    State& state = *state_;
    if (firstBin < 0 || firstBin + std::ssize(bins) > state.frameSize + 1)
        throw std::invalid_argument("the bins must lie from 0 to " + std::to_string(state.frameSize));
    const auto count = static_cast<int>(bins.size());
    for (int frame = 0; frame < state.framesUsed; ++frame)
        if (std::ssize(frames[frame]) != state.frameSize)
            throw std::invalid_argument("an MDCT frame needs " + std::to_string(state.frameSize) +
                                        " coefficients, but has " + std::to_string(frames[frame].size()));
    if (count == 0)
        return;

    for (State::Pass& pass : state.passes)
        state.kernels.convert({pass.design.filters(),
                               {frames[0].data(), frames[1].data(), frames[2].data(), frames[3].data()},
                               state.frameSize,
                               firstBin,
                               firstBin + count,
                               pass.phaseFactors.cosines.data(),
                               pass.phaseFactors.sines.data(),
                               pass.spectrum.real.data(),
                               pass.spectrum.imag.data(),
                               state.scratch.data()});
    const transform::Spectrum &first = state.passes.front().spectrum, &last = state.passes.back().spectrum;
    auto* parts = reinterpret_cast<float*>(bins.data());
    for (std::ptrdiff_t n = 0; n < count; ++n) {
        parts[2 * n] = first.real[firstBin + n];
        parts[2 * n + 1] = first.imag[firstBin + n];
    }
    if (state.passes.size() > 1)
        for (int n = 0; n < count; ++n)
            bins[n] += std::complex(-last.imag[firstBin + n], last.real[firstBin + n]);
}

} // namespace lapse
