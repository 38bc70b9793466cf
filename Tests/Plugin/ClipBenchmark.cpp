// Opens a long file in the plugin and plays it in real time at 48 kHz, while it jumps, loops, runs backwards
// and at speed 10. Prints one row, and fails if a target is missed. The file must have no silence.
//
//     lapse-clip-bench FILE [PLACE_SECONDS]

#include "Plugin/Processor.h"

#include <cstdio>

#include <sys/resource.h>

namespace {

using namespace lapse;
using Clock = std::chrono::steady_clock;

double secondsSince(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

class Listener {
public:
    explicit Listener(plugin::Processor& processor) : processor_(processor) {
        processor.prepareToPlay(rateHz, blockSamples);
    }

    /// Returns the seconds that it took.
    double playUntil(const std::function<bool()>& condition) {
        const Clock::time_point start = Clock::now();
        for (due_ = start; !condition() && secondsSince(start) < 240;)
            playBlock();
        return secondsSince(start);
    }

    void playFor(double seconds) {
        playUntil([start = Clock::now(), seconds] { return secondsSince(start) > seconds; });
    }

    double jumpTo(double seconds) {
        processor_.clipSlot().seek(seconds);
        return playUntil([&] { return std::abs(processor_.meters().playheadSeconds - seconds) < 5; });
    }

    bool hasSounded = false;
    int longestGapMs = 0; ///< in whole blocks

private:
    static constexpr int rateHz = 48000, blockSamples = 480;

    void playBlock() {
        audio_.clear();
        processor_.processBlock(audio_, midi_);
        const bool sounds = audio_.getMagnitude(0, blockSamples) > 1e-3F;
        gapMs_ = hasSounded && !sounds ? gapMs_ + 1000 * blockSamples / rateHz : 0;
        longestGapMs = std::max(longestGapMs, gapMs_);
        hasSounded = hasSounded || sounds;
        // A block that is late is not made up for, which would ask for audio faster than any device does.
        due_ = std::max(due_ + std::chrono::microseconds(1'000'000LL * blockSamples / rateHz), Clock::now());
        std::this_thread::sleep_until(due_);
    }

    plugin::Processor& processor_;
    juce::AudioBuffer<float> audio_{2, blockSamples};
    juce::MidiBuffer midi_;
    Clock::time_point due_;
    int gapMs_ = 0;
};

} // namespace

int main(int count, char** arguments) {
    if (count < 2)
        return 2;
    const juce::ScopedJuceInitialiser_GUI library;
    const juce::File file = juce::File::getCurrentWorkingDirectory().getChildFile(arguments[1]);
    const double placeSeconds = count > 2 ? std::atof(arguments[2]) : 0;
    plugin::Processor processor;
    plugin::ClipSlot& slot = processor.clipSlot();
    Listener listener(processor);
    slot.waitUntilLoaded();

    const Clock::time_point opened = Clock::now();
    slot.open(file.getFullPathName().toStdString(),
              plugin::ClipMarks{{}, placeSeconds > 0 ? 120.0 : 0, placeSeconds});
    processor.parameter(plugin::Id::source).edit(static_cast<double>(players::Source::clip));
    listener.playUntil([&] { return !slot.status().path.empty() || !slot.status().loadedShare; });
    if (slot.status().path.empty()) {
        std::puts(processor.notice().latest().text.c_str());
        return 1;
    }
    slot.setPlaying(true);
    listener.playUntil([&] { return listener.hasSounded; });
    const double firstSoundSeconds = secondsSince(opened), lengthSeconds = slot.status().clip->seconds();

    const auto exercise = [&](double share) {
        const double loopSeconds = lengthSeconds / 36;
        double worstSeconds = 0;
        for (const bool reverse : {false, true})
            for (const double speed : {1.0, 10.0}) {
                const double startSeconds = (share -= 0.11) * lengthSeconds;
                processor.parameter(plugin::Id::speed).edit(speed);
                processor.parameter(plugin::Id::reverse).edit(reverse ? 1 : 0);
                slot.setLoop({});
                worstSeconds = std::max(
                    worstSeconds, listener.jumpTo(startSeconds + (reverse ? speed : loopSeconds - speed)));
                slot.setLoop({true, startSeconds, startSeconds + loopSeconds});
                listener.playFor(2);
            }
        return worstSeconds;
    };
    const double earlyJumpSeconds = exercise(0.99);
    listener.playUntil([&] { return !slot.status().loadedShare; });
    const double decodedSeconds = secondsSince(opened), lateJumpSeconds = exercise(0.5);

    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    usage.ru_maxrss /= 1024;
#endif
    const double peakMegabytes = static_cast<double>(usage.ru_maxrss) / 1024;
    std::printf("%-10s %7.0f %13.2f %12.2f %9.0f %11.2f %6d %7.0f\n", file.getFileName().toRawUTF8(),
                placeSeconds, firstSoundSeconds, earlyJumpSeconds, decodedSeconds, lateJumpSeconds,
                listener.longestGapMs, peakMegabytes);
    constexpr int jumpsOwnGapMs = 20; // in any clip, the old place fades out before the new one starts
    return firstSoundSeconds < 2 && listener.longestGapMs <= jumpsOwnGapMs && peakMegabytes < 300 ? 0 : 1;
}
