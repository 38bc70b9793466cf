#include "Conversion/DirectMethod.h"

#include "Transform/Phasors.h"

#include <algorithm>
#include <numbers>

namespace lapse::conversion {

using transform::roundUpToLanes;

DirectMethod::DirectMethod(int frameSize, int offsets, int mostTaps, transform::InstructionSet set)
    : kernels_(transform::kernelsFor<FirKernels>(set)), frameSize_(frameSize),
      mostTaps_(std::clamp(mostTaps, 1, filterCount * frameSize)), totalTaps_(mostTaps_),
      designer_(frameSize), allocator_(mostTaps_), places_(offsets),
      scratch_(FirDesign::scratchFloats(std::min(mostTaps_, frameSize))) {
    for (Place& place : places_) {
        for (Design& design : place.designs)
            design.fir.reserve(mostTaps_);
        place.cosines.reserve(roundUpToLanes(frameSize + 1));
        place.sines.reserve(roundUpToLanes(frameSize + 1));
    }
    const auto roots = transform::phasors(0, std::numbers::pi / (2 * frameSize), 4 * frameSize);
    rootsOfUnity_ = {roots.begin(), roots.end()};
}

void DirectMethod::setTaps(int totalTaps) {
    totalTaps_ = std::clamp(totalTaps, 1, mostTaps_);
}

void DirectMethod::convert(const transform::FrameRing& ring, const Request& request,
                           transform::Spectrum& spectrum) {
    if (request.bins.first >= request.bins.end)
        return;
    const std::int64_t block = transform::blockOf(request.startSample, frameSize_);
    const auto offsetSamples = static_cast<int>(request.startSample - block * frameSize_);
    const auto [frames, slopes] = ring.around(request.channel, block);
    // On the grid the window ends with block t + 1, so the slope after it must not call for a new design.
    const Recipe recipe{{slopes[0], slopes[1], slopes[offsetSamples == 0 ? 1 : 2]},
                        request.window.data(),
                        offsetSamples,
                        totalTaps_};
    Place& place = places_[offsetSamples * static_cast<int>(places_.size()) / frameSize_];
    const FirFilters& filters = designFor(recipe, place).filters();
    if (place.phaseOffsetSamples != offsetSamples || place.phaseEighthTurns != filters.eighthTurns ||
        std::ssize(place.cosines) < request.bins.end)
        makePhaseFactors(offsetSamples, filters.eighthTurns, roundUpToLanes(request.bins.end), place);

    kernels_.convert({filters,
                      {frames[0], frames[1], frames[2], frames[3]},
                      frameSize_,
                      request.bins.first,
                      request.bins.end,
                      place.cosines.data(),
                      place.sines.data(),
                      spectrum.real.data(),
                      spectrum.imag.data(),
                      scratch_.data()});
}

const FirDesign& DirectMethod::designFor(const Recipe& recipe, Place& place) {
    for (const Design& design : place.designs)
        if (design.recipe == recipe)
            return design.fir;

    place.newestDesign = (place.newestDesign + 1) % static_cast<int>(place.designs.size());
    Design& design = place.designs[place.newestDesign];
    const Taps& taps =
        designer_.design(recipe.slopes, {recipe.window, 2 * static_cast<std::size_t>(frameSize_)},
                         recipe.offsetSamples, recipe.totalTaps);
    design.recipe = recipe;
    design.fir.assign(taps, allocator_.split(taps, recipe.totalTaps));
    return design.fir;
}

// exp(j pi (d + 1/2 + M/2) k / M)
void DirectMethod::makePhaseFactors(int offsetSamples, int eighthTurns, int bins, Place& place) const {
    place.phaseOffsetSamples = offsetSamples;
    place.phaseEighthTurns = eighthTurns;
    place.cosines.resize(bins);
    place.sines.resize(bins);
    const int step = 2 * offsetSamples + 1 + frameSize_, period = 4 * frameSize_;
    for (int bin = 0, index = (period + eighthTurns * period / 8) % period; bin < bins; ++bin) {
        place.cosines[bin] = rootsOfUnity_[index].real();
        place.sines[bin] = rootsOfUnity_[index].imag();
        index += index + step < period ? step : step - period;
    }
}

} // namespace lapse::conversion
