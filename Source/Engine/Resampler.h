#pragma once

#include "Engine/ResamplerKernel.h"
#include "Vocoder/OverlapAdd.h"

#include <cstdint>
#include <vector>

namespace lapse::engine {

/// Reads the stretched audio at the pitch ratio, along a path that passes exactly through a knot for
/// each frame, with the ratio gliding between them. It only interpolates, with one windowed sinc at
/// every ratio: the vocoder removes what would alias, for free, in the spectrum.
///
/// zita-resampler, soxr and libsamplerate all take a ratio and keep the position to themselves. Here
/// the position is what matters, since it fixes the latency and puts anchors on their sample.
class Resampler {
public:
    struct Knot {
        double outputSample = 0;
        std::int64_t stretchedSample = 0;
        double pitchRatio = 1;
    };

    /// The share of the stretched audio's band that can pass without images or aliases.
    [[nodiscard]] double bandLimit(double pitchRatio, int frameSize) const;

    /// `taps` is shortSincTaps or longSincTaps, half on each side of a position.
    void prepare(int channels, int taps, int mostPendingKnots);
    void reset();
    void addKnot(const Knot& knot);

    /// Writes to `output[channel][offset...]` as many samples, from `outputSample` on, as the knots
    /// and the finished audio allow, and returns how many. Zero asks for another frame.
    int render(const vocoder::OverlapAdd& stretched, std::int64_t outputSample, float* const* output,
               int offset, int mostSamples);

private:
    static constexpr int batchSamples = 128;

    [[nodiscard]] const Knot& knotAt(std::int64_t index) const { return knots_[index % std::ssize(knots_)]; }

    const ResamplerKernel* kernel_ = &transform::kernelsFor<ResamplerKernel>();
    int channels_ = 0, taps_ = 0;
    transform::AlignedVector<float> sincTable_;
    std::vector<Knot> knots_;
    std::int64_t firstKnot_ = 0, knotCount_ = 0;
    std::array<double, batchSamples> positions_{};
};

} // namespace lapse::engine
