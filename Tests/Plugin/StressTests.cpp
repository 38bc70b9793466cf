#include "Plugin/Rig.h"

#include <future>

namespace lapse::rig {
namespace {

// Everything from creation to destruction, with settings, automation and a transport from the seed.
Audio bounce(std::uint32_t seed) {
    std::mt19937 random(seed);
    Processor processor;
    set(processor, Id::quality, seed % 3);
    set(processor, Id::source, seed / 2 % 2);
    processor.setNonRealtime(true);
    const int channels = 1 + static_cast<int>(seed % 2);
    prepare(processor, channels, seed < 4 ? 44100 : 48000);
    Song song;
    const auto automate = [&](int sample) {
        if (sample > second / 2)
            automateAtRandom(processor, random);
        if (random() % 50 == 0)
            song.jumpTo(static_cast<double>(random() % 100) / 7);
    };
    return play(processor, Audio(channels, noise(2 * second, 0.2, seed)), {automate, &song});
}

TEST_CASE_METHOD(
    Juce, "eight threads create, prepare, run and destroy instances, and each equals its solo bounce") {
    std::vector<std::future<Audio>> threads;
    threads.reserve(8);
    for (std::uint32_t seed = 0; seed < 8; ++seed)
        threads.push_back(std::async(std::launch::async, bounce, seed));
    for (std::uint32_t seed = 0; seed < 8; ++seed) {
        const Audio together = threads[seed].get();
        CAPTURE(seed);
        CHECK((allFinite(together) && peak(together[0]) > 0.05));
        CHECK((together == bounce(seed)));
    }
}

TEST_CASE_METHOD(Juce, "random parameters at every rate and block size give finite, bounded audio") {
    const double rate = GENERATE(44100, 96000, 192000);
    const int quality = GENERATE(0, 1, 2);
    std::mt19937 random(static_cast<std::uint32_t>(rate) + quality);
    Processor processor;
    set(processor, Id::quality, quality);
    processor.setNonRealtime(true);
    prepare(processor, 2, rate);
    Song song;
    const auto automate = [&](int /*sample*/) {
        automateAtRandom(processor, random);
        set(processor, Id::gain, 0);
        if (random() % 100 == 0)
            song.playing = !song.playing;
    };
    const Audio output =
        play(processor, {noise(samplesIn(2, rate), 0.1, 1), tones({110, 3000}, 2, 0.2, rate)},
             {automate, &song, {64, 1, 512, 1024, 333}});
    CAPTURE(rate, quality);
    CHECK(allFinite(output));
    CHECK(std::max(peak(output[0]), peak(output[1])) < 4);
}

TEST_CASE_METHOD(Juce, "state is saved and restored from another thread while audio runs, byte for byte") {
    Processor processor;
    prepare(processor, 2);
    auto saver = std::async(std::launch::async, [&] {
        std::mt19937 random(1);
        int changed = 0;
        const auto scramble = [&] {
            for (juce::AudioProcessorParameter* parameter : processor.getParameters())
                parameter->setValueNotifyingHost(static_cast<float>(random() % 100003) / 100002);
        };
        for (int round = 0; round < 40; ++round) {
            scramble();
            const std::string saved = stateOf(processor);
            scramble();
            restore(processor, saved);
            changed += stateOf(processor) != saved;
        }
        return changed;
    });
    auto audio = std::async(std::launch::async, [&, input = Audio(2, noise(4800, 0.2, 1))] {
        bool finite = true;
        do
            finite = allFinite(play(processor, input)) && finite;
        while (saver.wait_for(std::chrono::seconds(0)) != std::future_status::ready);
        return finite;
    });
    REQUIRE(eventually([&] { return audio.wait_for(std::chrono::seconds(0)) == std::future_status::ready; }));
    CHECK(audio.get());
    CHECK(saver.get() == 0);
}

TEST_CASE_METHOD(Juce, "the audio thread never sees the ends of two different loops") {
    Processor processor;
    plugin::ClipSlot& slot = processor.clipSlot();
    slot.setLoop({true, 0, 1});
    std::atomic<bool> done = false;
    std::thread editor([&] {
        for (int start = 0; start < 200000; ++start)
            slot.setLoop({true, start + 0.0, start + 1.0});
        done = true;
    });
    int torn = 0;
    while (!done) {
        players::ClipControls controls;
        std::ignore = slot.acquire(controls);
        torn += controls.loop.endSeconds != controls.loop.startSeconds + 1 ? 1 : 0;
    }
    editor.join();
    CHECK(torn == 0);
}

} // namespace
} // namespace lapse::rig
