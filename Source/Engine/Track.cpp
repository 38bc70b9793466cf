#include "Engine/Track.h"

#include "Engine/CodedFrames.h"
#include "Vocoder/FramePlan.h"

namespace lapse::engine {

Track::Track(int channels, int frameSize, std::int64_t capacitySamples, std::vector<transform::Slope> slopes)
    : direct_(frameSize, vocoder::offsetsPerFrame, limits::maxTaps), plain_(channels, frameSize) {
    ring_.prepare(channels, frameSize, capacitySamples / frameSize + 4, std::move(slopes));
    windows_.prepare(frameSize);
}

void Track::reset() {
    ring_.reset();
    plain_.reset();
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
