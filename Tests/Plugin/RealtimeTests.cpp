#include "Plugin/RealtimeGuard.h"
#include "Plugin/Recordings.h"

#include <fstream>
#include <shared_mutex>

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace lapse::rig {
namespace {

void processGuarded(Processor& processor, juce::AudioBuffer<float>& audio, Offences& offences,
                    juce::MidiBuffer midi = {}) {
    const RealtimeGuard guard(offences);
    processor.processBlock(audio, midi);
}

void checkNone(const Offences& offences) {
    CHECK(offences.allocations == 0);
    CHECK(offences.frees == 0);
    CHECK(offences.locks == 0);
}

TEST_CASE_METHOD(Juce, "the guard fires on what processBlock must not do") {
    const auto offencesOf = [](const std::function<void()>& action) {
        Offences offences;
        const RealtimeGuard guard(offences);
        action();
        return offences;
    };
    std::vector<float> samples;
    transform::Spectrum spectrum;
    std::mutex mutex;
    std::shared_mutex sharedMutex;
    const juce::CriticalSection section;
    CHECK(offencesOf([&] { samples.resize(100); }).allocations == 1);
    CHECK(offencesOf([&] { spectrum = transform::Spectrum(64); }).allocations == 2);
    CHECK(offencesOf([&] { samples = std::vector<float>(); }).frees == 1);
    CHECK(offencesOf([&] { const std::scoped_lock lock(mutex); }).locks == 1);
#ifdef _LIBCPP_VERSION // it takes a mutex to lock this, and again to unlock it
    CHECK(offencesOf([&] { const std::shared_lock lock(sharedMutex); }).locks == 2);
#else
    CHECK(offencesOf([&] { const std::shared_lock lock(sharedMutex); }).locks == 1);
#endif
    CHECK(offencesOf([&] { const juce::ScopedLock lock(section); }).locks == 1);

    // In a bounce, processBlock is allowed to build the player for a new quality itself.
    Processor processor;
    prepare(processor, 1);
    processor.setNonRealtime(true);
    set(processor, Id::quality, 0);
    juce::AudioBuffer<float> audio(1, 64);
    audio.clear();
    Offences offences;
    processGuarded(processor, audio, offences);
    CHECK((offences.allocations > 0 && offences.locks > 0));
}

TEST_CASE_METHOD(
    Juce, "processBlock neither allocates nor locks while every parameter moves and clips are swapped") {
    const Scratch scratch;
    const std::array clips{scratch.write("a.wav", {sine(220, 1)}),
                           scratch.write("b.wav", Audio(2, noise(9000, 0.2, 1)), 22050),
                           scratch / "missing.wav", scratch.write("c.wav", {Channel(3, 0.5F)})};
    Processor processor;
    setQuality(processor, GENERATE(0, 1, 2, 3));
    prepare(processor, 2);
    processor.meters().snr.setWatched(true);
    Song song;
    processor.setPlayHead(&song);

    std::mt19937 random(2);
    const Channel input = noise(2000, 0.2, 1);
    Offences offences;
    int readings = 0;
    for (int block = 0; block < 1500; ++block) {
        automateAtRandom(processor, random);
        if (block % 40 == 0)
            processor.openClip(clips[block / 40 % clips.size()]);
        if (block % 40 == 10)
            processor.clipSlot().waitUntilLoaded();
        if (block % 55 == 0) {
            processor.clipSlot().setLoop({block % 2 == 0, 0.1, 0.001 * block});
            processor.clipSlot().seek(0.0005 * block);
            song.playing = !song.playing;
        }
        if (block == 700)
            processor.reset();
        if (block == 1200) {
            const int latency = processor.getLatencySamples();
            setQuality(processor, processor.values().quality() == Quality::live ? 1 : 0);
            REQUIRE(eventually([&] { return processor.getLatencySamples() != latency; }));
        }
        juce::AudioBuffer<float> audio(2, static_cast<int>(random() % input.size()));
        for (const int channel : {0, 1})
            audio.copyFrom(channel, 0, input.data(), audio.getNumSamples());
        processGuarded(processor, audio, offences);
        song.advance(audio.getNumSamples() / hostRateHz);
        readings += processor.meters().snr.pop().has_value();
    }
    CHECK(readings > 0);
    checkNone(offences);
}

TEST_CASE_METHOD(Juce, "jumping about a long clip, after a bounce, neither allocates nor locks") {
    const Scratch scratch;
    const auto processor = withClip(writeLongStaircase(scratch));
    processor->clipSlot().setPlaying(true);
    set(*processor, Id::speed, 10);
    juce::AudioBuffer<float> audio(1, 512);
    processor->setNonRealtime(true);
    play(*processor, {Channel(512)});
    processor->setNonRealtime(false);

    Offences offences;
    for (const double seconds : {1100.0, 300.0, 700.0, 100.0}) {
        processor->clipSlot().seek(seconds);
        CHECK(eventually([&] {
            processGuarded(*processor, audio, offences);
            return std::abs(processor->meters().playheadSeconds - (seconds + 2)) < 1;
        }));
    }
    checkNone(offences);
}

TEST_CASE_METHOD(Juce, "MIDI of any bytes, learnt or not, neither allocates nor locks") {
    Processor processor;
    processor.midiReceiver().setTakesPrograms(true);
    setQuality(processor, GENERATE(1, 3));
    prepare(processor, 2);
    std::mt19937 random(5);
    const Channel input = noise(256, 0.2, 1);
    Offences offences;
    bool finite = true;
    for (int block = 0; block < 1500; ++block) {
        if (block % 10 == 0)
            processor.midiReceiver().bindings().listen(
                random() % plugin::midi::targetCount,
                static_cast<plugin::midi::Binding::Mode>(1 + random() % 3), 1);
        set(processor, Id::midiNotes, block / 200 % 2);
        juce::MidiBuffer midi;
        for (int event = 0; event < 12; ++event) {
            const auto byte = [&](unsigned least, unsigned count) {
                return static_cast<std::uint8_t>(least + random() % count);
            };
            const std::array bytes{byte(128, 128), event % 4 == 0 ? byte(0, 140) : byte(55, 10),
                                   byte(0, 140)};
            midi.addEvent(bytes.data(), event == 0 ? byte(1, 2) : 3, static_cast<int>(random() % 300) - 20);
        }
        juce::AudioBuffer<float> audio(2, static_cast<int>(random() % input.size()));
        for (const int channel : {0, 1})
            audio.copyFrom(channel, 0, input.data(), audio.getNumSamples());
        processGuarded(processor, audio, offences, midi);
        finite = finite && std::isfinite(audio.getRMSLevel(0, 0, audio.getNumSamples()));
    }
    CHECK((finite && !processor.midiReceiver().bindings().write().empty()));
    checkNone(offences);
}

TEST_CASE_METHOD(Juce, "a reactivation with nothing changed neither allocates nor locks") {
    Processor processor;
    setQuality(processor, GENERATE(0, 1, 2, 3));
    prepare(processor, 2);
    juce::AudioBuffer<float> audio(2, 512);
    audio.clear();
    Offences offences;
    processGuarded(processor, audio, offences);
    {
        const RealtimeGuard guard(offences);
        processor.reset();
        processor.releaseResources();
        processor.prepareToPlay(hostRateHz, 1024);
    }
    processGuarded(processor, audio, offences);
    checkNone(offences);
}

TEST_CASE_METHOD(Juce, "history is committed only as far as the cycle can reach") {
    const auto committedBytes = [] {
        malloc_trim(0);
        double pages = 0, residentPages = 0;
        std::ifstream("/proc/self/statm") >> pages >> residentPages;
        return residentPages * static_cast<double>(sysconf(_SC_PAGESIZE));
    };
    // Memory that earlier tests have freed would be handed out already committed.
    malloc_trim(0);
    Processor processor;
    prepare(processor, 2);
    processor.clipSlot().waitUntilLoaded();
    const Audio input(2, noise(second, 0.2, 1));
    play(processor, input);
    const double startBytes = committedBytes();
    const auto secondsCommittedAfterAMinute = [&] {
        for (int done = 0; done < 60; ++done)
            play(processor, input);
        return (committedBytes() - startBytes) / (2 * second * sizeof(float));
    };
    // The shortest history has its memory from the start.
    CHECK(secondsCommittedAfterAMinute() < 3);
    set(processor, Id::cycleSeconds, 16);
    CHECK(secondsCommittedAfterAMinute() > 36);
}

TEST_CASE_METHOD(Juce, "the audio thread takes no page faults as the history fills and grows") {
    const auto pageFaults = [] {
        rusage usage{};
        getrusage(RUSAGE_THREAD, &usage);
        return usage.ru_minflt;
    };
    malloc_trim(0);
    players::Meters meters;
    players::Player player(hostRateHz, 2, Quality::balanced, meters);
    players::Controls controls;
    const Channel input = noise(second / 2, 0.2, 1);
    Audio audio(2, input);
    const auto faultsIn = [&](int seconds) {
        long faults = 0;
        for (int block = 0; block < 2 * seconds; ++block) {
            for (Channel& channel : audio)
                std::ranges::copy(input, channel.begin());
            const long before = pageFaults();
            player.process(std::array{audio[0].data(), audio[1].data()}.data(), second / 2, controls, {},
                           nullptr);
            faults += pageFaults() - before;
            player.commitHistory();
        }
        return faults;
    };
    faultsIn(1); // which pages in the code
    // A second of history is 280 pages. A few faults are the system's own doing.
    constexpr long mostFaults = 20;
    CHECK(faultsIn(9) < mostFaults);
    controls.cycleSeconds = 16;
    if (madvise(nullptr, 0, MADV_POPULATE_WRITE) == 0) // an older kernel does not know it
        CHECK(faultsIn(25) < mostFaults);
}

TEST_CASE_METHOD(Juce, "ten minutes at another live speed have no gap and take no more memory") {
    Processor processor;
    set(processor, Id::speed, GENERATE(0.5, 1.5));
    prepare(processor, 1);
    constexpr int blockSamples = second / 50;
    const Channel input = noise(101 * blockSamples, 0.2, 1);
    juce::AudioBuffer<float> audio(1, blockSamples);
    Offences offences;
    float quietest = 1;
    for (int block = 0; block < 10 * 60 * 50; ++block) {
        audio.copyFrom(0, 0, &input[block % 101 * blockSamples], blockSamples);
        processGuarded(processor, audio, offences);
        // A fast head spends part of its first cycle before the start of the tape.
        if (block > 50)
            quietest = std::min(quietest, audio.getRMSLevel(0, 0, blockSamples));
    }
    CHECK(quietest > 0.1);
    checkNone(offences);
}

} // namespace
} // namespace lapse::rig
