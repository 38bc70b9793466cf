#include "Plugin/Recordings.h"

#include <numbers>

namespace lapse::rig {
namespace {

constexpr std::int64_t samplesInPage = players::Clip::pageSamples;
constexpr std::int64_t littleMemoryBytes = 160 * samplesInPage * sizeof(float); // 109 s

/// A recording that the test decodes by hand, and in which each page holds one value.
struct FedRecording final : plugin::Recording {
    explicit FedRecording(std::int64_t pages) : Recording(hostRateHz, 1, pages * samplesInPage, {}, {}) {}

    static plugin::Page pageOf(float value) { return std::make_shared<Channel>(samplesInPage, value); }
    void hurry(std::int64_t page) const override { hurriedPage = page; }

    using Recording::appendFinal;
    using Recording::complete;
    using Recording::putDraft;
    mutable std::int64_t hurriedPage = -1;
};

void supplyAll(plugin::PagedClip& clip) {
    while (clip.supply())
        continue;
}

/// A player of a clip, with no other thread, so that the test says when pages come.
struct Deck {
    Deck() {
        controls.source = players::Source::clip;
        controls.clip.playing = true;
    }

    Channel play(
        const players::Clip& clip, double seconds, const std::function<void()>& betweenBlocks = [] {}) {
        Channel audio(samplesIn(seconds, hostRateHz));
        for (std::size_t done = 0; done < audio.size(); done += 480) {
            betweenBlocks();
            float* const block = &audio[done];
            player.process(&block, 480, controls, {}, &clip);
        }
        return audio;
    }

    void seek(double seconds) {
        controls.clip.seekSeconds = seconds;
        ++controls.clip.seeks;
    }

    players::Meters meters;
    players::Player player{hostRateHz, 1, Quality::live, meters};
    players::Controls controls;
};

TEST_CASE("pages that are resampled one by one, in any order, join without a seam") {
    const auto [fromHz, toHz] = GENERATE(table<double, double>(
        {{44100, 48000}, {48000, 44100}, {44101, 48000}, {1000, 96000}, {352800, 44100}, {48000, 48000}}));
    CAPTURE(fromHz, toHz);
    const double toneHz = 0.41 * std::min(fromHz, toHz);
    const auto toneAt = [toneHz](std::int64_t sample, double rate) {
        return 0.5 * std::sin(2 * std::numbers::pi * toneHz * static_cast<double>(sample) / rate);
    };
    Channel input(samplesIn(3, fromHz));
    for (std::int64_t sample = 0; sample < std::ssize(input); ++sample)
        input[sample] = static_cast<float>(toneAt(sample, fromHz));
    const plugin::PagedClip clip(std::make_shared<plugin::Recording>(fromHz, Audio{input}), toHz, 0, 0);
    clip.setPatient(true);
    const players::Clip::Reader reader(clip);
    double worst = 0;
    for (std::int64_t sample = samplesIn(2.7, toHz); sample > samplesIn(0.3, toHz); --sample)
        worst = std::max(worst, std::abs(reader.at(sample, 0, 0) - toneAt(sample, toHz)));
    CHECK(worst < 1e-3);
}

TEST_CASE("a page that is not decoded is asked for, plays from its draft, and is replaced in the end") {
    const auto recording = std::make_shared<FedRecording>(100);
    plugin::PagedClip clip(recording, hostRateHz, 0, littleMemoryBytes);
    const auto valueIn = [&](std::int64_t page) {
        return players::Clip::Reader(clip).at(page * samplesInPage, 0, 0);
    };
    clip.expect(players::Clip::Place::jump, 70 * samplesInPage);
    supplyAll(clip);
    CHECK(recording->hurriedPage == 70);
    CHECK(!clip.isReady({70 * samplesInPage, 71 * samplesInPage}));

    for (const int page : {70, 90})
        recording->putDraft(page, FedRecording::pageOf(1));
    supplyAll(clip);
    CHECK((clip.isReady({70 * samplesInPage, 71 * samplesInPage}) && valueIn(70) == 1 && valueIn(90) == 1));

    // The file is shorter than it claimed.
    for (int page = 0; page < 80; ++page)
        recording->appendFinal(FedRecording::pageOf(2), samplesInPage);
    recording->putDraft(70, FedRecording::pageOf(3));
    recording->complete({});
    supplyAll(clip);
    CHECK((clip.samples() == 80 * samplesInPage && valueIn(70) == 2 && valueIn(90) == 0));
}

TEST_CASE_METHOD(Juce, "a seek to a place that is not in memory plays the old one until it is") {
    const Scratch scratch;
    plugin::PagedClip clip(recordingIn(writeLongStaircase(scratch)), hostRateHz, 0, littleMemoryBytes);
    Deck deck;
    deck.controls.reverse = GENERATE(false, true);
    deck.seek(30);
    CHECK(peak(deck.play(clip, 0.2)) == 0);
    CHECK(deck.meters.playheadSeconds == 30);
    deck.play(clip, 0.2, [&] { supplyAll(clip); });

    SECTION("by hand") {
        deck.seek(15 * 60 + 30);
    }
    SECTION("with a new loop") {
        deck.controls.clip.loop = {true, 15 * 60 + 10, 15 * 60 + 50};
        deck.seek(deck.controls.reverse ? 15 * 60 + 50 : 15 * 60 + 10);
    }
    const Channel waiting = deck.play(clip, 1);
    CHECK(pitchHz(waiting, 0, 1) == Approx(200).margin(0.5));
    const Channel arriving = deck.play(clip, 1, [&] { clip.supply(); });
    CHECK(pitchHz(arriving, 0.5, 0.5) == Approx(500).margin(0.5));
    for (int first = 0; first < second; first += 240)
        CHECK(std::min(peak(part(waiting, first, 240)), peak(part(arriving, first, 240))) > 0.1);
}

TEST_CASE_METHOD(Juce, "a loop that is longer than the memory plays at speed 10 as if it were all there") {
    const Scratch scratch;
    const auto recording = recordingIn(writeLongStaircase(scratch));
    plugin::PagedClip paged(recording, hostRateHz, 0, littleMemoryBytes);
    const plugin::PagedClip patient(recording, hostRateHz, 0, 0);
    patient.setPatient(true);
    const bool reverse = GENERATE(false, true);
    const auto played = [&](const players::Clip& clip) {
        Deck deck;
        deck.controls.speed = 10;
        deck.controls.reverse = reverse;
        deck.controls.clip.loop = {true, 500, 650};
        deck.controls.clip.playing = false;
        deck.seek(575);
        deck.play(clip, 0.1, [&] { supplyAll(paged); });
        deck.controls.clip.playing = true;
        return deck.play(clip, 24, [&] { paged.supply(); });
    };
    const Channel output = played(paged);
    CHECK((output == played(patient)));
    CHECK(pitchHz(output, 8, 0.4) == Approx(reverse ? 400 : 360).margin(1));
    CHECK(!paged.isReady({0, paged.samples()}));
}

TEST_CASE_METHOD(Juce, "a bounce of a long clip has each jump on time, and repeats sample for sample") {
    const Scratch scratch;
    const juce::File file = writeLongStaircase(scratch);
    const auto bounced = [&](double placeBeforeSeconds) {
        const auto processor = withClip(file);
        processor->clipSlot().seek(placeBeforeSeconds);
        play(*processor, {Channel(second / 4)});
        processor->setNonRealtime(true);
        Song song;
        const auto jump = [&](int sample) {
            if (sample % (second / 2) == 0)
                song.jumpTo(2 * (60 * (sample / (second / 2) * 7 % 20) + 30));
        };
        return playAligned(*processor, Channel(5 * second), {jump, &song});
    };
    const Channel output = bounced(0);
    for (int jump = 0; jump < 10; ++jump)
        CHECK(pitchHz(output, 0.5 * jump + 0.01, 0.05) == Approx(200 + 20 * (jump * 7 % 20)).margin(3));
    CHECK((output == bounced(870)));
}

TEST_CASE_METHOD(Juce, "a long clip starts at its remembered place, and exports a late loop") {
    const Scratch scratch;
    Processor processor;
    prepare(processor, 1);
    processor.clipSlot().open(writeLongStaircase(scratch).getFullPathName().toStdString(),
                              plugin::ClipMarks{{true, 1070, 1090}, 100, 1085});
    set(processor, Id::source, 1);
    processor.clipSlot().waitUntilLoaded();
    processor.clipSlot().setPlaying(true);
    CHECK(pitchHz(playAligned(processor, Channel(second)), 0.2, 0.5) == Approx(560).margin(0.5));

    processor.exportClip(scratch / "out.wav");
    REQUIRE(eventually([&] { return !processor.exporter().doneShare(); }));
    const auto exported = recordingIn(scratch / "out.wav");
    REQUIRE(exported->seconds() == 20);
    const Channel channel = audioOf(*exported)[0];
    const auto pitchAt = [&, rate = exported->sampleRateHz](double seconds) {
        return frequencyHz(part(channel, samplesIn(seconds, rate), samplesIn(1, rate)), rate);
    };
    CHECK(pitchAt(5) == Approx(540).margin(0.5));
    CHECK(pitchAt(15) == Approx(560).margin(0.5));
}

} // namespace
} // namespace lapse::rig
