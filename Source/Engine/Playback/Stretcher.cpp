#include "Engine/Playback/Stretcher.h"

#include "Engine/Playback/NoDenormals.h"
#include "Engine/Playback/VoicePlayer.h"

#include <cmath>
#include <deque>

namespace lapse::engine {
namespace {

constexpr int mixedSamples = 256;

} // namespace

class Stretcher::State {
public:
    /// Makes the frames that the next sample needs, and returns how many samples can be mixed in one go.
    std::int64_t getReady(ReadHead& head) {
        if (shared.cues.count() == 0)
            ask(firstCueSample, head);
        std::int64_t endSample = 0;
        do {
            takeDueCues();
            endSample = addFrames(head);
        } while (nextDueSample() <= renderedSamples);
        return std::min(endSample, nextDueSample()) - renderedSamples;
    }

    void mix(float* const* output, int offset, int samples) {
        const auto sounds = [](VoicePlayer& voice) { return voice.isPlaying() && !voice.fader().isSilent(); };
        if (const auto first = std::ranges::find_if(voices, sounds);
            std::ranges::count_if(voices, sounds) == 1 && first->fader().changesNothing())
            return first->render(renderedSamples, output, offset, samples);

        std::array<float*, limits::maxChannels> parts{};
        for (int channel = 0; channel < geometry.layout.channels; ++channel) {
            std::fill_n(output[channel] + offset, samples, 0.0F);
            parts[channel] = &partSamples[channel * mixedSamples];
        }
        for (VoicePlayer& voice : voices) {
            if (!sounds(voice))
                continue;
            voice.render(renderedSamples, parts.data(), 0, samples);
            voice.fader().add(parts.data(), output, offset, samples);
        }
    }

    /// What the tape must hold besides the history.
    [[nodiscard]] int marginSamples() const {
        return 2 * FramePlanner::reachSamples(geometry) + maxRecordAheadSamples;
    }

    Geometry geometry;
    Shared shared;
    std::deque<VoicePlayer> voices; ///< a deque, as they cannot be moved
    std::vector<float> partSamples;
    int firstCueSample = 0;
    std::int64_t renderedSamples = 0;
    std::int64_t dueCue = 0; ///< the first that the faders have not had

private:
    /// Returns the first sample that needs more.
    std::int64_t addFrames(ReadHead& head) {
        std::int64_t endSample = renderedSamples + mixedSamples;
        bool playing = false;
        for (VoicePlayer& voice : voices) {
            while (voice.isPlaying() && voice.endSample() <= renderedSamples) {
                shared.analyser->setShared(std::ranges::count_if(voices, &VoicePlayer::isPlaying) > 1);
                voice.addFrame(renderedSamples, head, shared);
                startVoices();
            }
            if (voice.isPlaying())
                endSample = std::min(endSample, voice.endSample());
            playing = playing || voice.isPlaying();
        }
        // With every voice off the head must still be asked, to learn when one comes in.
        if (!playing && dueCue == shared.cues.count()) {
            const std::int64_t aheadSample = renderedSamples + geometry.leadSamples / 2;
            ask(static_cast<double>(aheadSample), head);
        }
        return endSample;
    }

    void ask(double outputSample, ReadHead& head) {
        const Cue cue = shared.cues.cueAt(outputSample, head);
        head.provideTape(renderedSamples,
                         std::llround(cue.tapeSample) + FramePlanner::reachSamples(geometry));
        startVoices();
    }

    void startVoices() {
        const CueLog::Entry& latest = shared.cues[shared.cues.count() - 1];
        for (VoicePlayer& voice : voices)
            if (!voice.isPlaying() && voice.partIn(latest.cue).gain > 0)
                voice.start(latest.outputSample);
    }

    [[nodiscard]] std::int64_t nextDueSample() const {
        return dueCue < shared.cues.count()
                   ? static_cast<std::int64_t>(std::ceil(shared.cues[dueCue].outputSample))
                   : std::numeric_limits<std::int64_t>::max();
    }

    /// Gives the faders the cues whose time has come, and stops each voice that has faded out for good.
    void takeDueCues() {
        for (dueCue = std::max(dueCue, shared.cues.oldest()); nextDueSample() <= renderedSamples; ++dueCue) {
            for (VoicePlayer& voice : voices) {
                const VoiceCue part = voice.partIn(shared.cues[dueCue].cue);
                if (dueCue == 0)
                    voice.fader().jumpTo(part.gain, part.pan);
                else
                    voice.fader().moveTo(part.gain, part.pan);
                if (voice.isPlaying() && voice.fader().isSilent() && !isCued(voice))
                    voice.stop();
            }
        }
    }

    [[nodiscard]] bool isCued(const VoicePlayer& voice) const {
        for (std::int64_t index = dueCue; index < shared.cues.count(); ++index)
            if (voice.partIn(shared.cues[index].cue).gain > 0)
                return true;
        return false;
    }
};

Stretcher::Stretcher() : state_(std::make_unique<State>()) {}
Stretcher::~Stretcher() = default;

void Stretcher::prepare(const Setup& setup) {
    State& state = *state_;
    const Geometry geometry = state.geometry = geometryFor(setup);
    const auto historySamples = static_cast<std::int64_t>(setup.historySeconds * setup.sampleRateHz);
    state.shared.tape.prepare(setup, geometry, historySamples + state.marginSamples());
    state.shared.tape.setTone(state.shared.tone);
    state.shared.isolation.prepare(setup.sampleRateHz);
    state.shared.analyser.emplace(geometry.layout, setup.voices);
    state.voices.clear();
    for (int index = 0; index < setup.voices; ++index)
        state.voices.emplace_back(index, setup, geometry);
    state.partSamples.resize(setup.channels * mixedSamples);
    state.firstCueSample = setup.startsSilent ? 0 : -geometry.leadSamples;
    reset();
}

void Stretcher::reset() {
    State& state = *state_;
    if (state.voices.empty())
        return;
    state.shared.tape.reset();
    state.shared.cues.reset();
    state.shared.isolation.reset();
    state.shared.analyser->reset();
    std::ranges::for_each(state.voices, &VoicePlayer::stop);
    state.renderedSamples = state.dueCue = 0;
}

std::int64_t Stretcher::keepHistory(std::int64_t samples) {
    return state_->shared.tape.keep(samples + state_->marginSamples()) - state_->marginSamples();
}

void Stretcher::commitHistory(std::int64_t samples) {
    state_->shared.tape.commit(samples + state_->marginSamples());
}

void Stretcher::setTone(const Tone& tone) {
    if (tone == state_->shared.tone)
        return;
    state_->shared.tone = tone;
    state_->shared.tape.setTone(tone);
}

void Stretcher::setIsolation(const Isolation& isolation) {
    state_->shared.isolation.moveTo(isolation);
}

void Stretcher::setProbe(ConversionProbe* probe) {
    state_->shared.probe = probe;
    state_->shared.tape.setProbe(nullptr);
}

void Stretcher::record(const float* const* input, int samples) {
    const NoDenormals noDenormals;
    state_->shared.tape.record(input, samples);
}

void Stretcher::record(std::span<const MdctFrame> channels) {
    const NoDenormals noDenormals;
    state_->shared.tape.record(channels);
}

void Stretcher::render(ReadHead& head, float* const* output, int samples) {
    const NoDenormals noDenormals;
    State& state = *state_;
    for (int done = 0; done < samples;) {
        const auto count = static_cast<int>(std::min<std::int64_t>(state.getReady(head), samples - done));
        state.mix(output, done, count);
        done += count;
        state.renderedSamples += count;
    }
}

std::int64_t Stretcher::recordedSamples() const {
    return state_->shared.tape.recordedSamples();
}

std::int64_t Stretcher::renderedSamples() const {
    return state_->renderedSamples;
}

double Stretcher::directShare() const {
    return state_->shared.tape.directShare();
}

} // namespace lapse::engine
