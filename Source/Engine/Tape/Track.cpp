#include "Engine/Tape/Track.h"

#include "Engine/Tape/CodedFrames.h"
#include "Vocoder/Layout.h"

namespace lapse::engine {
namespace {

constexpr int spareFrames = 4;

} // namespace

Track::Track(int channels, int frameSize, std::int64_t capacitySamples, std::vector<transform::Slope> slopes,
             std::int64_t reservedSamples)
    : direct_(frameSize, vocoder::offsetsPerFrame, limits::maxTaps), plain_(channels, frameSize) {
    ring_.prepare(channels, frameSize, capacitySamples / frameSize + spareFrames, std::move(slopes),
                  reservedSamples / frameSize);
    windows_.prepare(frameSize);
}

void Track::reset() {
    ring_.reset();
    plain_.reset();
}

std::int64_t Track::keep(std::int64_t samples) {
    const int frameSize = ring_.frameSize();
    return (ring_.keep(samples / frameSize + spareFrames) - spareFrames + 1) * frameSize;
}

void Track::commit(std::int64_t samples) {
    ring_.commit(samples / ring_.frameSize() + spareFrames);
}

bool Track::convert(int channel, std::int64_t centreSample, const Tone& tone, transform::Spectrum& spectrum) {
    const conversion::Request request{
        channel, centreSample - ring_.frameSize(), windows_[tone.dftWindow], {0, spectrum.bins}};
    if (tone.exact || meetsAbruptSlope(ring_, request.startSample)) {
        plain_.convert(ring_, request, spectrum);
        return false;
    }
    direct_.setTaps(tone.taps);
    direct_.convert(ring_, request, spectrum);
    return true;
}

} // namespace lapse::engine
