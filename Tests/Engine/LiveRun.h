#pragma once

#include "Engine/Playback/Stretcher.h"
#include "Engine/Signals.h"

#include <algorithm>
#include <functional>

namespace lapse::signals {

/// Plays live input as an insert does, with the cues and tones that the test gives for each moment.
class LiveRun final : public engine::ReadHead {
public:
    explicit LiveRun(Quality quality, double sampleRateHz = rateHz)
        : setup{sampleRateHz, 1, quality, std::nullopt, 2}, latency(engine::latencySamples(setup)) {}

    Audio play(const Audio& input, const std::vector<int>& blocks = {256}) {
        setup.channels = static_cast<int>(input.size());
        stretcher_.prepare(setup);
        Audio output = input;
        for (std::size_t done = 0, block = 0; done < input[0].size(); ++block) {
            const auto count = static_cast<int>(
                std::min<std::size_t>(blocks[block % blocks.size()], input[0].size() - done));
            std::array<float*, limits::maxChannels> channels{};
            std::ranges::transform(output, channels.begin(),
                                   [done](Channel& channel) { return channel.data() + done; });
            stretcher_.setIsolation(isolationAt(static_cast<double>(done) / setup.sampleRateHz));
            stretcher_.setTone(toneAt(static_cast<double>(done) / setup.sampleRateHz));
            stretcher_.record(channels.data(), count);
            stretcher_.render(*this, channels.data(), count);
            done += count;
        }
        return output;
    }

    engine::Cue cueAt(double outputSample) override {
        engine::Cue cue{outputSample - latency};
        bend(outputSample / setup.sampleRateHz, cue);
        return cue;
    }

    std::int64_t provideTape(std::int64_t outputSample, std::int64_t /*wantedSamples*/) override {
        return outputSample + 1;
    }

    engine::Setup setup;
    int latency;
    std::function<void(double seconds, engine::Cue&)> bend = [](double, engine::Cue&) {};
    std::function<Tone(double seconds)> toneAt = [](double) { return Tone{}; };
    std::function<Isolation(double seconds)> isolationAt = [](double) { return Isolation{}; };

private:
    engine::Stretcher stretcher_;
};

/// The largest fourth difference of a low tone's rendering, which a click makes large.
inline double clickLevel(const Channel& output) {
    const Channel treble = difference(output, 4);
    return peak(part(treble, samplesIn(0.5), std::ssize(treble) - samplesIn(0.5)));
}

} // namespace lapse::signals
