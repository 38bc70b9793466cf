#include "Players/SnrMeter.h"

#include <algorithm>
#include <cmath>

namespace lapse::players {

bool SnrReading::silent() const {
    constexpr double silentPower = 1e-13; // -130 dBFS
    return powers.signal < silentPower;
}

std::optional<double> SnrReading::snrDb() const {
    return silent() ? std::nullopt : powers.snrDb();
}

void SnrMeter::setFormat(double sampleRateHz, int channels) {
    sampleRateHz_ = sampleRateHz;
    channels_ = channels;
}

bool SnrMeter::wantsFrame(double outputSample) {
    // The count runs back after a reset and at a change of source.
    if (!watched_ || std::abs(outputSample - lastSample_) < sampleRateHz_ / readingsPerSecond)
        return false;
    lastSample_ = outputSample;
    return true;
}

void SnrMeter::measure(int channel, const transform::Spectrum& converted, const transform::Spectrum& exact) {
    if (channel == 0)
        gathering_ = {.offsetSamples = offsetSamples_};
    const int frameSize = exact.bins - 1;
    const float scale = 4.0F / static_cast<float>(frameSize * frameSize);
    const auto power = [scale](float real, float imag) { return scale * (real * real + imag * imag); };
    const auto errorAt = [&](int bin) {
        return power(converted.real[bin] - exact.real[bin], converted.imag[bin] - exact.imag[bin]);
    };

    gathering_.powers.add(converted, exact, scale);
    const double bandRatio =
        std::pow(SnrReading::highestHz / SnrReading::lowestHz, 1.0 / SnrReading::bandCount);
    double edgeBin = SnrReading::lowestHz * 2 * frameSize / sampleRateHz_;
    for (int band = 0; band < SnrReading::bandCount; ++band) {
        const auto firstBin = static_cast<int>(std::lround(edgeBin));
        edgeBin *= bandRatio;
        const int lastBin =
            std::min(frameSize, std::max(firstBin, static_cast<int>(std::lround(edgeBin)) - 1));
        for (int bin = firstBin; bin <= lastBin; ++bin) {
            float& strongest = gathering_.convertedPower[band];
            strongest = std::max(strongest, power(converted.real[bin], converted.imag[bin]));
            gathering_.bandErrorPower[band] = std::max(gathering_.bandErrorPower[band], errorAt(bin));
        }
    }
    if (channel == channels_ - 1 && pushed_ - popped_ < queue_.size()) {
        queue_[pushed_ % queue_.size()] = gathering_;
        ++pushed_;
    }
}

void SnrMeter::setWatched(bool watched) {
    if (watched)
        popped_ = pushed_.load();
    watched_ = watched;
}

std::optional<SnrReading> SnrMeter::pop() {
    if (popped_ == pushed_)
        return std::nullopt;
    const SnrReading reading = queue_[popped_ % queue_.size()];
    ++popped_;
    return reading;
}

} // namespace lapse::players
