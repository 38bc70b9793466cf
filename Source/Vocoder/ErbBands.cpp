#include "Vocoder/ErbBands.h"

#include <cassert>
#include <cmath>

namespace lapse::vocoder {
namespace {

// 0 at the centre of the first band. Below it a band would be narrower than the window can resolve.
double bandAt(double hz) {
    constexpr double lowestCentreHz = 300, cornerHz = 229, erbsPerDecade = 21.4;
    return erbsPerDecade * std::log10((hz + cornerHz) / (lowestCentreHz + cornerHz));
}

} // namespace

int ErbBands::countAt(double sampleRateHz) {
    return static_cast<int>(std::ceil(bandAt(sampleRateHz / 2))) + 1;
}

ErbBands::ErbBands(int frameSize, double sampleRateHz) {
    std::vector<double> places(transform::roundUpToLanes(frameSize + 1));
    for (int bin = 0; bin < std::ssize(places); ++bin)
        places[bin] = bandAt(bin * sampleRateHz / (2 * frameSize));
    for (int band = 0; band < countAt(sampleRateHz); ++band) {
        const auto binOf = [&](int place) {
            return std::min(frameSize + 1,
                            static_cast<int>(std::ranges::lower_bound(places, place) - places.begin()));
        };
        const BandSpan span{binOf(band - 1) / transform::widestLanes * transform::widestLanes,
                            transform::roundUpToLanes(binOf(band + 1))};
        spans_.push_back(span);
        for (int bin = span.firstBin; bin < span.endBin; ++bin)
            weights_.push_back(
                bin > frameSize ? 0 : static_cast<float>(std::max(0.0, 1 - std::abs(places[bin] - band))));
    }
}

void ErbBands::sum(const float* values, std::span<float> sums) const {
    assert(sums.size() == spans_.size());
    kernels_->sumSpans(spans_.data(), static_cast<int>(spans_.size()), weights_.data(), values, sums.data());
}

void ErbBands::spread(std::span<const float> bandValues, float* values) const {
    assert(bandValues.size() == spans_.size());
    kernels_->spreadSpans(spans_.data(), static_cast<int>(spans_.size()), weights_.data(), bandValues.data(),
                          values);
}

} // namespace lapse::vocoder
