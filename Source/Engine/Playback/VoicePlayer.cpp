#include "Engine/Playback/VoicePlayer.h"

#include <cmath>

namespace lapse::engine {
namespace {

int oversamplingFor(const Setup& setup) {
    return setup.shiftsPitch ? 2 : 1;
}

} // namespace

VoicePlayer::VoicePlayer(int index, const Setup& setup, const Geometry& geometry)
    : index_(index), geometry_(index == 0 ? geometry : geometry.forFurtherVoice()), planner_(geometry_),
      voice_(geometry_.layout, oversamplingFor(setup), sincTaps),
      resampler_(setup.channels, oversamplingFor(setup), geometry.layout.frameSize + sincTaps),
      fader_(setup.channels, setup.sampleRateHz) {}

VoiceCue VoicePlayer::partIn(const Cue& cue) const {
    return index_ == 0 ? VoiceCue{cue.pitchSemitones, cue.gain, 0} : cue.voices[index_ - 1];
}

void VoicePlayer::start(double outputSample) {
    planner_.start(outputSample);
    voice_.reset();
    resampler_.reset();
    playing_ = true;
    endSample_ = static_cast<std::int64_t>(std::ceil(outputSample));
    glideRate_ = 0;
}

void VoicePlayer::addFrame(std::int64_t outputSample, ReadHead& head, Shared& shared) {
    Cue cue = shared.cues.cueAt(planner_.nextCueSample(), head);
    // A voice that is fading out keeps its pitch.
    if (const VoiceCue part = partIn(cue); part.gain > 0)
        pitchSemitones_ = part.pitchSemitones;
    cue.pitchSemitones = pitchSemitones_;
    const std::int64_t recordedSamples =
        head.provideTape(outputSample, std::llround(cue.tapeSample) + FramePlanner::reachSamples(geometry_));
    const FramePlanner::Step step = planner_.next(
        cue, {shared.tape.onsets(), recordedSamples, head.seams(), geometry_.layout.frameSize}, glideRate_);
    const vocoder::FramePlan& plan = step.frame;

    // A short frame that is wanted may not be converted until a later grain.
    if (shared.probe != nullptr && shared.cues[shared.cues.count() - 1].outputSample == step.cueSample &&
        shared.probe->wantsFrame(step.knot.outputSample))
        shared.tape.setProbe(shared.probe);
    shared.tape.limitTo(recordedSamples);
    shared.analyser->setIsolation(shared.isolation.at(outputSample), cue.speed == 0);
    const Tone& tone = shared.tone;
    const vocoder::Analysis& analysis =
        shared.analyser->near(plan.tapeSample,
                              {.take = cue.take,
                               .window = tone.dftWindow,
                               .withEnvelope = tone.preserveFormants || tone.formantShiftSemitones != 0,
                               .withPulses = geometry_.layout.tuning.pulsePull(cue.speed) > 0},
                              shared.tape);
    glideRate_ = analysis.glideRate;

    voice_.add(analysis, plan,
               {.formantRatio = std::exp2(tone.formantShiftSemitones / 12) /
                                (tone.preserveFormants ? plan.pitchRatio : 1),
                .bandLimit = Resampler::bandLimit(plan.pitchRatio)});
    resampler_.addKnot(step.knot);
    endSample_ = std::max(endSample_, resampler_.endSample(voice_.output()));
}

void VoicePlayer::render(std::int64_t outputSample, float* const* output, int offset, int samples) {
    assert(outputSample + samples <= endSample_);
    resampler_.render(voice_.output(), outputSample, output, offset, samples);
}

} // namespace lapse::engine
