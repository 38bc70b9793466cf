#include "Transform/Analyser.h"

#include <algorithm>

namespace lapse::transform {

Analyser::Analyser(int channels, int frameSize)
    : mdct_(frameSize), blocks_(channels * frameSize), openings_(channels * frameSize / 2) {}

void Analyser::reset() {
    filledSamples_ = 0;
    std::ranges::fill(openings_, 0.0F);
}

void Analyser::process(const float* const* input, int samples, SlopeId slope, FrameRing& ring) {
    const int size = mdct_.frameSize(), half = size / 2;
    for (int done = 0; done < samples;) {
        const int count = std::min(samples - done, size - filledSamples_);
        for (int channel = 0; channel < ring.channels(); ++channel)
            std::copy_n(input[channel] + done, count, blocks_.data() + channel * size + filledSamples_);
        done += count;
        filledSamples_ += count;
        if (filledSamples_ < size)
            return;

        for (int channel = 0; channel < ring.channels(); ++channel) {
            float* frame = ring.nextFrame(channel);
            float* opening = openings_.data() + channel * half;
            std::copy_n(opening, half, frame + half);
            mdct_.fold(blocks_.data() + channel * size, ring.slope(slope).values.data(), frame, opening);
            mdct_.transform(frame, frame);
        }
        ring.push(slope);
        filledSamples_ = 0;
    }
}

} // namespace lapse::transform
