#pragma once

#include "Players/HostPosition.h"
#include "Plugin/ArdourDialect.h"

#include <juce_audio_basics/juce_audio_basics.h>

#include <array>
#include <span>

namespace lapse::plugin {

/// Gathers what the host says of its position during one block, and cuts the block where it says it.
/// It is for the audio thread, and outlasts players and resets, since some hosts report only changes.
class HostTransport {
public:
    struct Block {
        int samples = 0;
        double sampleRateHz = 0;
        int latencySamples = 0;
        bool bouncing = false;
    };

    explicit HostTransport(bool inArdour = ArdourDialect::isSpoken()) {
        if (inArdour)
            ardour_.emplace();
    }

    /// For the coming block, in the order of their samples.
    void report(int sample, const players::HostReport& report) {
        count_ = std::min(count_ + 1, reports_.size());
        reports_[count_ - 1] = {sample, report};
    }

    void report(const juce::AudioPlayHead::PositionInfo& position) {
        const auto optional = [](const auto& value) {
            return value ? std::optional(static_cast<double>(*value)) : std::nullopt;
        };
        const auto metre = position.getTimeSignature();
        const bool hasMetre = metre && metre->denominator > 0;
        const double beatsPerNote = hasMetre ? 4.0 / metre->denominator : 1;
        report(0, {.playing = position.getIsPlaying(),
                   .beatsPerMinute = optional(position.getBpm()),
                   .beatsPerBar = hasMetre ? std::optional(metre->numerator * beatsPerNote) : std::nullopt,
                   .seconds = optional(position.getTimeInSeconds()),
                   .beats = optional(position.getPpqPosition()),
                   .barStartBeats = optional(position.getPpqPositionOfLastBarStart()),
                   .bar = optional(position.getBarCount()),
                   .beatsPerNote = beatsPerNote});
    }

    void forget() { position_ = {}; }

    /// Calls `play(firstSample, samples, transport)` for each part of the block.
    template <typename Play>
    void runBlock(const Block& block, Play play) {
        int done = 0;
        const auto playUpTo = [&](int end) {
            if (end <= done)
                return;
            // Ardour's position is that of the plugin's output, and nothing that it sends says so.
            players::Transport transport = position_.transport();
            transport.lagSamples = ardour_ ? block.latencySamples : 0;
            play(done, end - done, transport);
            position_.advance((end - done) / block.sampleRateHz);
            done = end;
        };
        for (const auto& [sample, report] : std::span(reports_).first(std::exchange(count_, 0))) {
            playUpTo(std::min(sample, block.samples));
            position_.hear(ardour_ ? ardour_->translate(report, block.bouncing) : report);
        }
        playUpTo(block.samples);
    }

private:
    std::optional<ArdourDialect> ardour_;
    players::HostPosition position_;
    std::array<std::pair<int, players::HostReport>, 8> reports_{}; ///< any more replace the last
    std::size_t count_ = 0;
};

} // namespace lapse::plugin
