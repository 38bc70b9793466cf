#include "Plugin/Practice/RecentSongs.h"
#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

/// An instance with the list of songs, and no window.
struct Student {
    explicit Student(const juce::File& list) : songs(processor, list) { prepare(processor, 1); }

    void open(const juce::File& file) {
        songs.open(file);
        settle();
    }

    void settle() {
        processor.clipSlot().waitUntilLoaded();
        songs.keepUp();
        play(processor, {Channel(second / 5)});
        processor.keepUp();
    }

    void mark(const players::Mark& mark) {
        players::Marks marks = processor.practice().marks();
        marks.put(mark);
        processor.practice().setMarks(marks);
    }

    [[nodiscard]] double operator[](Id id) const { return processor.values()[id]; }
    [[nodiscard]] std::vector<players::Mark> marks() { return processor.practice().marks().all(); }

    Processor processor;
    plugin::RecentSongs songs;
};

struct Shelf : Juce {
    Scratch scratch;
    juce::File list = scratch / "settings/recent-clips.json";
    juce::File blues = scratch.write("blues.wav", {noise(20000, 0.2, 1)}, 2000);
    juce::File waltz = scratch.write("waltz.wav", {noise(16000, 0.2, 2)}, 2000);
};

TEST_CASE_METHOD(Shelf, "a song comes back with its own settings, and a new one starts plain") {
    const players::Mark solo{"\"سولو\" \\a \n<b>🎸 ${x}", 2, 4.5, 0.6};
    plugin::SongSettings left;
    {
        Student student(list);
        student.open(blues);
        for (const Id id : plugin::songIds)
            set(student.processor, id, id == Id::speed ? 0.6 : plugin::specOf(id).fromNormalised(0.7));
        set(student.processor, Id::followTempo, 0);
        student.processor.clipSlot().setLoop({true, 2, 4.5});
        student.processor.clipSlot().seek(3);
        student.mark(solo);
        student.settle();
        left = student.processor.songs().present();

        student.open(waltz);
        CHECK(student.processor.songs().present().values == plugin::Values());
        CHECK((student.marks().empty() && student.processor.practice().placeSeconds() == 0));
        set(student.processor, Id::pitch, -3);
    }
    Student later(list);
    later.open(blues);
    CHECK(later.processor.songs().present() == left);
    CHECK((later[Id::speed] == 0.6 && later.processor.practice().placeSeconds() == 3 &&
           later.marks() == std::vector{solo}));
    later.open(waltz);
    CHECK((later[Id::speed] == 1 && later[Id::pitch] == -3));

    later.open(scratch / "nothing.wav");
    CHECK((later[Id::pitch] == -3 && later.songs.files() == juce::Array{waltz, blues}));
}

TEST_CASE_METHOD(Shelf, "playing through and practising leave each other's settings alone") {
    Student student(list);
    Processor& processor = student.processor;
    processor.applyPreset(presetNamed("Octave Organ"));
    const plugin::Values pedal = processor.values();
    student.open(blues);
    CHECK((processor.values().controls().voices == Voices() &&
           processor.values().quality() == Quality::balanced));
    set(processor, Id::speed, 0.7);
    set(processor, Id::part, 1);
    const plugin::Values song = processor.values();

    SECTION("by the switch, also after the session is reopened") {
        Processor reopened;
        restore(reopened, stateOf(processor));
        reopened.sources().switchTo(players::Source::live);
        CHECK(reopened.values() == pedal.with(std::array{Id::clipTempo}, song));
        reopened.sources().switchTo(players::Source::clip);
        CHECK(reopened.values() == song);
    }
    SECTION("by a preset") {
        processor.applyPreset(presetNamed("Add Octave Below"));
        student.songs.save();
        processor.sources().switchTo(players::Source::clip);
        CHECK(processor.values() == song);
        processor.applyPreset(presetNamed("Whole Step Down"));
        student.open(waltz);
        student.open(blues);
        CHECK(processor.values() == song);
    }
    SECTION("by a footswitch") {
        processor.keepUp();
        processor.midiReceiver().bindings().read("source cc 80 channel 1 follow 1");
        play(processor, {Channel(64)}, {.midi = timed({{0, controller(80, 0)}})});
        processor.keepUp();
        CHECK(processor.values() == pedal.with(std::array{Id::clipTempo}, song));
    }
}

TEST_CASE_METHOD(Shelf, "a song is known again after it is moved or retagged") {
    Student student(list);
    student.open(blues);
    set(student.processor, Id::speed, 0.6);
    student.mark({"Turnaround", 1, 2});
    student.open(waltz);
    juce::File again = scratch / "moved/blues.wav";
    if (GENERATE(false, true)) {
        REQUIRE((again.getParentDirectory().createDirectory() && blues.moveFileTo(again)));
    } else {
        juce::StringPairArray tags;
        tags.set(juce::WavAudioFormat::riffInfoTitle, "Blues");
        const juce::int64 bytes = blues.getSize();
        blues.deleteFile();
        again = scratch.write("blues.wav", {noise(20000, 0.2, 1)}, 2000, tags);
        REQUIRE(again.getSize() != bytes);
    }
    student.open(again);
    CHECK((student[Id::speed] == 0.6 && student.marks().size() == 1));
}

TEST_CASE_METHOD(Shelf,
                 "a missing song that is found keeps the session's settings, and a mere namesake does not") {
    Student student(list), reopened(list);
    student.open(blues);
    set(student.processor, Id::pitch, 2);
    student.processor.clipSlot().setLoop({true, 1, 2});
    const std::string session = stateOf(student.processor);
    const juce::File namesake = scratch / "album/blues.wav";
    REQUIRE((namesake.getParentDirectory().createDirectory() && waltz.copyFileTo(namesake)));
    const bool isMissing = GENERATE(false, true);
    if (isMissing)
        blues.deleteFile();
    restore(reopened.processor, session);
    if (isMissing)
        reopened.settle();
    reopened.open(namesake);
    CHECK((reopened[Id::pitch] == (isMissing ? 2 : 0) &&
           reopened.processor.clipSlot().loop().endSeconds == (isMissing ? 2 : 0)));
}

TEST_CASE_METHOD(Shelf, "a file's cues are its first markers, and one that is deleted stays deleted") {
    juce::StringPairArray cues;
    for (const auto& [key, value] : {std::pair("NumCuePoints", "2"),
                                     {"Cue0Identifier", "1"},
                                     {"Cue0Offset", "2000"},
                                     {"Cue1Identifier", "2"},
                                     {"Cue1Offset", "5000"},
                                     {"NumCueLabels", "1"},
                                     {"CueLabel0Identifier", "2"},
                                     {"CueLabel0Text", "Chorus"}})
        cues.set(key, value);
    const juce::File lesson = scratch.write("lesson.wav", {noise(8000, 0.2, 1)}, 2000, cues);
    Student student(list);
    student.open(lesson);
    CHECK(student.marks() == std::vector<players::Mark>{{"Marker 1", 1, 1}, {"Chorus", 2.5, 2.5}});
    student.processor.practice().remove(0);
    student.open(waltz);
    student.open(lesson);
    CHECK(student.marks() == std::vector<players::Mark>{{"Chorus", 2.5, 2.5}});
}

TEST_CASE_METHOD(Shelf, "two instances with one song open keep each other's changes") {
    {
        Student first(list);
        first.open(blues);
        first.mark({"Old", 1, 1});
        first.mark({"Shared", 2, 3});
    }
    {
        Student one(list), other(list);
        one.open(blues);
        other.open(blues);
        set(one.processor, Id::pitch, 2);
        one.mark({"Renamed", 2, 3});
        one.processor.practice().remove(0);
        one.mark({"One's", 5, 5});
        set(other.processor, Id::gap, 4);
        other.mark({"Shared", 2, 3, 0.5});
        other.mark({"Other's", 6, 7});
    }
    Student later(list);
    later.open(blues);
    CHECK((later[Id::pitch] == 2 && later[Id::gap] == 4));
    CHECK(later.marks() ==
          std::vector<players::Mark>{{"Renamed", 2, 3, 0.5}, {"One's", 5, 5}, {"Other's", 6, 7}});
}

TEST_CASE_METHOD(Shelf, "a host's session does not overwrite a song, and the app's resumes it") {
    const bool isApp = GENERATE(false, true);
    Student student(list), restarted(list);
    student.open(blues);
    const std::string session = stateOf(student.processor);
    set(student.processor, Id::speed, 0.6);
    student.processor.clipSlot().seek(7);
    student.settle();
    student.open(waltz);

    restarted.processor.setIsApp(isApp);
    restore(restarted.processor, session);
    restarted.settle();
    restarted.songs.save();
    CHECK((restarted[Id::speed] == 1 && restarted.processor.practice().placeSeconds() == (isApp ? 7 : 0)));
    student.open(blues);
    CHECK((student[Id::speed] == 0.6 && student.processor.practice().placeSeconds() == 7));
}

TEST_CASE("the list of clips of version 2 opens whole, and stays whole when it is written") {
    namespace songs = plugin::song_list;
    std::string list = juce::File(LAPSE_TESTS_FOLDER "/Plugin/States/version-2-recent-clips.json")
                           .loadFileAsString()
                           .toStdString();
    const plugin::SongFile drums{"/music/ドラム 🎸 \"a\\b\"\a.flac", 5000000000},
        solo{"/music/solo.mp3", 4321};
    CHECK(songs::paths(list) == std::vector{drums.path, solo.path});
    if (GENERATE(false, true))
        list = songs::with(list, {"/music/new.wav", 1}, {}, {});
    CHECK(songs::find(list, drums) ==
          plugin::SongSettings{.loop = {false, 1.5, 4.250021}, .beatsPerMinute = 87.5});
    CHECK(songs::find(list, solo) == plugin::SongSettings{.loop = {true, 62.35, 64}, .beatsPerMinute = 120});
}

TEST_CASE("songs with marks never drop off the list, and keys of a later Lapse stay") {
    namespace songs = plugin::song_list;
    const plugin::SongFile old{"/old.wav", 1};
    std::string list =
        R"([{"path": "/old.wav", "bytes": 1, "capo": 3, "marks": [{"name": "A", "start": 1}]})";
    for (int song = 0; song < 250; ++song)
        list.insert(1, R"({"path": "/)" + std::to_string(song) + "\"},");
    list = songs::with(list + "]", {"/new.wav", 1}, {}, {});
    CHECK(songs::paths(list).size() == 201);
    CHECK(songs::paths(songs::onlyMarked(list)) == std::vector{old.path});
    CHECK_THAT(songs::with(list, old, {}, {}), Catch::Contains("\"capo\": 3"));
}

TEST_CASE_METHOD(Shelf, "a damaged list of songs is set aside, and started again") {
    const auto [text, isList] = GENERATE(table<std::string, bool>({{R"([{"path": 3}, 7, null])", true},
                                                                   {R"([{"pa\)", false},
                                                                   {"{}", false},
                                                                   {std::string(100000, '['), false}}));
    REQUIRE((list.create() && list.replaceWithText(text)));
    Student student(list);
    CHECK(student.songs.files().isEmpty());
    student.open(blues);
    CHECK(student.songs.files() == juce::Array{blues});
    CHECK(list.withFileExtension("damaged").loadFileAsString().toStdString() == (isList ? "" : text));
}

} // namespace
} // namespace lapse::rig
