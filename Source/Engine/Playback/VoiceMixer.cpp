#include "Engine/Playback/VoiceMixer.h"

#include <cmath>

namespace lapse::engine {
namespace {

constexpr int mixedSamples = 256;

} // namespace

void VoiceMixer::prepare(const Setup& setup, const Geometry& geometry) {
    geometry_ = geometry;
    voices_.clear();
    for (int index = 0; index < setup.voices; ++index)
        voices_.emplace_back(index, setup, geometry);
    partSamples_.resize(setup.channels * mixedSamples);
    firstCueSample_ = setup.startsSilent ? 0 : -geometry.leadSamples;
}

void VoiceMixer::reset() {
    std::ranges::for_each(voices_, &VoicePlayer::stop);
    renderedSamples_ = dueCue_ = 0;
}

void VoiceMixer::render(ReadHead& head, float* const* output, int samples) {
    for (int done = 0; done < samples;) {
        const auto count = static_cast<int>(std::min<std::int64_t>(getReady(head), samples - done));
        mix(output, done, count);
        done += count;
        renderedSamples_ += count;
    }
}

std::int64_t VoiceMixer::getReady(ReadHead& head) {
    if (shared_.cues.count() == 0)
        ask(firstCueSample_, head);
    std::int64_t endSample = 0;
    do {
        takeDueCues();
        endSample = addFrames(head);
    } while (nextDueSample() <= renderedSamples_);
    return std::min(endSample, nextDueSample()) - renderedSamples_;
}

void VoiceMixer::mix(float* const* output, int offset, int samples) {
    const auto sounds = [](VoicePlayer& voice) { return voice.isPlaying() && !voice.fader().isSilent(); };
    if (const auto first = std::ranges::find_if(voices_, sounds);
        std::ranges::count_if(voices_, sounds) == 1 && first->fader().changesNothing())
        return first->render(renderedSamples_, output, offset, samples);

    std::array<float*, limits::maxChannels> parts{};
    for (int channel = 0; channel < geometry_.layout.channels; ++channel) {
        std::fill_n(output[channel] + offset, samples, 0.0F);
        parts[channel] = &partSamples_[channel * mixedSamples];
    }
    for (VoicePlayer& voice : voices_) {
        if (!sounds(voice))
            continue;
        voice.render(renderedSamples_, parts.data(), 0, samples);
        voice.fader().add(parts.data(), output, offset, samples);
    }
}

std::int64_t VoiceMixer::addFrames(ReadHead& head) {
    std::int64_t endSample = renderedSamples_ + mixedSamples;
    bool playing = false;
    for (VoicePlayer& voice : voices_) {
        while (voice.isPlaying() && voice.endSample() <= renderedSamples_) {
            shared_.analyser->setShared(std::ranges::count_if(voices_, &VoicePlayer::isPlaying) > 1);
            voice.addFrame(renderedSamples_, head, shared_);
            startVoices();
        }
        if (voice.isPlaying())
            endSample = std::min(endSample, voice.endSample());
        playing = playing || voice.isPlaying();
    }
    // With every voice off the head must still be asked, to learn when one comes in.
    if (!playing && dueCue_ == shared_.cues.count()) {
        const std::int64_t aheadSample = renderedSamples_ + geometry_.leadSamples / 2;
        ask(static_cast<double>(aheadSample), head);
    }
    return endSample;
}

void VoiceMixer::ask(double outputSample, ReadHead& head) {
    const Cue cue = shared_.cues.cueAt(outputSample, head);
    head.provideTape(renderedSamples_, std::llround(cue.tapeSample) + FramePlanner::reachSamples(geometry_));
    startVoices();
}

void VoiceMixer::startVoices() {
    const CueLog::Entry& latest = shared_.cues[shared_.cues.count() - 1];
    for (VoicePlayer& voice : voices_)
        if (!voice.isPlaying() && voice.partIn(latest.cue).gain > 0)
            voice.start(latest.outputSample);
}

std::int64_t VoiceMixer::nextDueSample() const {
    return dueCue_ < shared_.cues.count()
               ? static_cast<std::int64_t>(std::ceil(shared_.cues[dueCue_].outputSample))
               : std::numeric_limits<std::int64_t>::max();
}

void VoiceMixer::takeDueCues() {
    for (dueCue_ = std::max(dueCue_, shared_.cues.oldest()); nextDueSample() <= renderedSamples_; ++dueCue_) {
        for (VoicePlayer& voice : voices_) {
            const VoiceCue part = voice.partIn(shared_.cues[dueCue_].cue);
            if (dueCue_ == 0)
                voice.fader().jumpTo(part.gain, part.pan);
            else
                voice.fader().moveTo(part.gain, part.pan);
            if (voice.isPlaying() && voice.fader().isSilent() && !isCued(voice))
                voice.stop();
        }
    }
}

bool VoiceMixer::isCued(const VoicePlayer& voice) const {
    for (std::int64_t index = dueCue_; index < shared_.cues.count(); ++index)
        if (voice.partIn(shared_.cues[index].cue).gain > 0)
            return true;
    return false;
}

} // namespace lapse::engine
