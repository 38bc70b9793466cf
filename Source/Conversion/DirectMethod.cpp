#include "Conversion/DirectMethod.h"

#include "Transform/Phasors.h"

#include <algorithm>
#include <numbers>

namespace lapse::conversion {

using transform::roundUpToLanes;

DirectMethod::DirectMethod(int frameSize, int offsets, int mostTaps, transform::InstructionSet set)
    : kernels_(transform::kernelsFor<FirKernels>(set)), frameSize_(frameSize),
      offsetStepSamples_(frameSize / offsets), marginBins_(roundUpToLanes(std::min(mostTaps, frameSize))),
      totalTaps_(mostTaps), designer_(frameSize), offsets_(offsets) {
    const int paddedBins = roundUpToLanes(frameSize + 1);
    for (Offset& offset : offsets_) {
        for (Design& design : offset.designs)
            design.taps.reserve(std::min(mostTaps, filterCount * frameSize));
        offset.cosines.reserve(paddedBins);
        offset.sines.reserve(paddedBins);
    }
    allocationScratch_.reserve(filterCount * frameSize);
    const auto roots = transform::phasors(0, std::numbers::pi / (2 * frameSize), 4 * frameSize);
    rootsOfUnity_ = {roots.begin(), roots.end()};
    for (auto& coefficients : extended_)
        coefficients.resize(paddedBins + 2 * marginBins_);
}

void DirectMethod::convert(const transform::FrameRing& ring, const Request& request,
                           transform::Spectrum& spectrum) {
    const std::int64_t block = transform::blockOf(request.startSample, frameSize_);
    const auto offsetSamples = static_cast<int>(request.startSample - block * frameSize_);
    const auto slopeOf = [&ring](std::int64_t index) {
        return ring.slope(ring.slopeOfBlock(index)).values.data();
    };
    const Recipe recipe{{slopeOf(block), slopeOf(block + 1), slopeOf(block + (offsetSamples == 0 ? 1 : 2))},
                        request.window.data(),
                        totalTaps_};
    Offset& offset = offsets_[offsetSamples / offsetStepSamples_];
    const Design& design = designFor(recipe, offsetSamples, offset);

    const int first = request.bins.first / transform::widestLanes * transform::widestLanes;
    const int end = roundUpToLanes(request.bins.end);
    extendPhaseFactors(offsetSamples, end, offset);

    const int reach = std::ranges::max(design.counts);
    const int firstRead = std::max(0, first - roundUpToLanes(reach));
    const int readCount = std::min(frameSize_, end + roundUpToLanes(reach)) - firstRead;
    const auto source = [&](int filter) {
        return ring.frame(request.channel, block - 1 + filter) + firstRead;
    };
    const auto target = [&](int filter) { return extended_[filter].data() + marginBins_ + firstRead; };
    if (offsetSamples == 0) {
        kernels_.halfSumAndDifference(source(2), source(0), target(0), target(2), readCount);
        std::copy_n(source(1), readCount, target(1));
    } else {
        for (int filter = 0; filter < filterCount; ++filter)
            std::copy_n(source(filter), readCount, target(filter));
    }

    FirJob job{{},
               end - first,
               &offset.cosines[first],
               &offset.sines[first],
               &spectrum.real[first],
               &spectrum.imag[first]};
    const std::complex<float>* taps = design.taps.data();
    for (int filter = 0; filter < filterCount; ++filter) {
        float* coefficients = extended_[filter].data() + marginBins_;
        const int count = design.counts[filter];
        extendEnds(coefficients, first - count, std::min(end, frameSize_ + 1) + count - 1);
        job.inputs[filter] = {coefficients + first, reinterpret_cast<const float*>(taps), count};
        taps += count;
    }
    kernels_.filter(job);
}

// (18), with mu = -1 since M is even.
void DirectMethod::extendEnds(float* coefficients, int first, int end) const {
    for (int k = first; k < 0; ++k)
        coefficients[k] = coefficients[-k - 1];
    for (int k = frameSize_; k < end; ++k)
        coefficients[k] = -coefficients[2 * frameSize_ - 1 - k];
}

const DirectMethod::Design& DirectMethod::designFor(const Recipe& recipe, int offsetSamples, Offset& offset) {
    for (const Design& design : offset.designs)
        if (design.recipe == recipe)
            return design;

    offset.designsMade = (offset.designsMade + 1) % static_cast<int>(offset.designs.size());
    Design& design = offset.designs[offset.designsMade];
    const Filters& filters = designer_.design(
        recipe.slopes, {recipe.window, 2 * static_cast<std::size_t>(frameSize_)}, offsetSamples);
    design.recipe = recipe;
    design.counts = allocateTaps(designer_.energies(), recipe.totalTaps, allocationScratch_);
    design.taps.clear();
    for (int filter = 0; filter < filterCount; ++filter)
        design.taps.insert(design.taps.end(), filters[filter].begin(),
                           filters[filter].begin() + design.counts[filter]);
    return design;
}

// exp(j pi (d + 1/2 + M/2) k / M)
void DirectMethod::extendPhaseFactors(int offsetSamples, int bins, Offset& offset) const {
    const auto done = static_cast<int>(offset.cosines.size());
    if (done >= bins)
        return;
    offset.cosines.resize(bins);
    offset.sines.resize(bins);
    const int step = 2 * offsetSamples + 1 + frameSize_, period = 4 * frameSize_;
    auto index = static_cast<int>(std::int64_t{done} * step % period);
    for (int bin = done; bin < bins; ++bin) {
        offset.cosines[bin] = rootsOfUnity_[index].real();
        offset.sines[bin] = rootsOfUnity_[index].imag();
        index += index + step < period ? step : step - period;
    }
}

} // namespace lapse::conversion
