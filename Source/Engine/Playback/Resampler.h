#pragma once

#include "Engine/Playback/ResamplerKernel.h"
#include "Vocoder/Voice/OverlapAdd.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace lapse::engine {

/// Reads the stretched audio at the pitch ratio, along a path that passes exactly through a knot for
/// each frame, with the ratio gliding between them. It only interpolates, with one windowed sinc at
/// every ratio: the vocoder oversamples, and removes what would alias, in the spectrum.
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

    /// How far on each side of a position the sinc reads, before oversampling.
    static constexpr int reachSamples = sincTaps / 4;

    /// The share of the stretched audio's band that can pass without images or aliases, if there is a limit.
    [[nodiscard]] static std::optional<double> bandLimit(double pitchRatio);

    /// Unless the stretched audio is oversampled twice, the pitch ratio must stay at 1.
    Resampler(int channels, int oversampling, int mostPendingKnots);
    void reset();
    void addKnot(const Knot& knot);

    /// The first output sample that the knots and the finished audio do not allow yet.
    [[nodiscard]] std::int64_t endSample(const vocoder::OverlapAdd& stretched) const;

    /// Writes the samples from `outputSample` on to `output[channel][offset...]`.
    void render(const vocoder::OverlapAdd& stretched, std::int64_t outputSample, float* const* output,
                int offset, int samples);

private:
    static constexpr int batchSamples = 128;

    /// The path from one knot to the next.
    struct Segment {
        Segment(const Knot& first, const Knot& second);

        /// From the first knot, in the stretched audio.
        [[nodiscard]] double distanceAt(double outputSample) const {
            const double elapsed = outputSample - from.outputSample;
            return elapsed * (slope + elapsed * curvature);
        }

        Knot from;
        std::int64_t endSample;
        double curvature, slope;
    };

    void copy(const vocoder::OverlapAdd& stretched, std::int64_t firstSample, float* const* output,
              int offset, int samples) const;
    [[nodiscard]] const Knot& knotAt(std::int64_t index) const { return knots_[index % std::ssize(knots_)]; }

    const ResamplerKernel* kernel_ = &transform::kernelsFor<ResamplerKernel>();
    int channels_, oversampling_;
    transform::AlignedVector<float> sincTable_;
    std::vector<Knot> knots_;
    std::int64_t firstKnot_ = 0, knotCount_ = 0;
    std::array<double, batchSamples> positions_{};
};

} // namespace lapse::engine
