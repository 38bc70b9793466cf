#include "Cli/Workspace.h"
#include "Formats/Audio/InputFile.h"
#include "Formats/Metadata/Id3.h"
#include "Formats/Metadata/MusicalKey.h"
#include "Formats/WavBytes.h"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <sndfile.h>

#include <utility>

namespace lapse::clitest {
namespace {

using Catch::Contains;

struct Marks {
    std::vector<int> cueFrames;
    int loopStartFrame = 0, loopEndFrame = 0, rootNote = 0;
};

Marks marksIn(const std::filesystem::path& path) {
    SF_INFO info{};
    SNDFILE* file = sf_open(path.c_str(), SFM_READ, &info);
    SF_CUES cues{};
    SF_INSTRUMENT instrument{};
    sf_command(file, SFC_GET_CUE, &cues, sizeof cues);
    sf_command(file, SFC_GET_INSTRUMENT, &instrument, sizeof instrument);
    sf_close(file);
    Marks marks{{},
                static_cast<int>(instrument.loops[0].start),
                static_cast<int>(instrument.loops[0].end),
                instrument.basenote};
    for (unsigned cue = 0; cue < cues.cue_count; ++cue)
        marks.cueFrames.push_back(static_cast<int>(cues.cue_points[cue].sample_offset));
    return marks;
}

std::string acidBody(int flags, int rootNote, float tempoBpm) {
    return littleEndian<4>(flags) + littleEndian<2>(rootNote, 0x8000) + littleEndian<4>(0, 6) +
           littleEndian<2>(4, 3) + littleEndian<4>(std::bit_cast<std::uint32_t>(tempoBpm));
}

formats::Metadata metadataIn(const std::filesystem::path& path) {
    return formats::InputFile(path).open()->info().metadata;
}

} // namespace

TEST_CASE_METHOD(Workspace, "text tags pass from each format to the next") {
    const std::string lyrics(70000, 'a'); // more than an Ogg page holds
    save("plain.wav", sines(6000, 2));
    std::string last = GENERATE("in.flac", "in.mp3");
    succeed("ffmpeg -i plain.wav -id3v2_version 3 -metadata title='Ночь <&> 🎵' -metadata artist=Björk "
            "-metadata album_artist=Many -metadata FEEL=calm -metadata WORDS=" +
            lyrics + " " + last);
    const std::string first = last;
    for (const std::string name : {"a.ogg", "b.aiff", "c.wav", "d.mp3", "e.flac"}) {
        INFO(name);
        CHECK(succeed("lapse render -q " + std::exchange(last, name) + " " + name).err.empty());
        if (first == "in.mp3")
            continue; // the first pass has shown that others read each format
        const Outcome probe = succeed("ffprobe -v error -show_format -show_streams " + name);
        CHECK(probe.err.empty());
        CHECK_THAT(probe.out, Contains("=Ночь <&> 🎵\n") && Contains("=Björk\n"));
        if (name != "c.wav") // where ffprobe reads only the INFO chunk
            CHECK_THAT(probe.out, Contains("FEEL=calm\n"));
    }
    CHECK_THAT(read(last), Contains("TITLE=Ночь <&> 🎵") && Contains("ALBUMARTIST=Many") && Contains(lyrics));
    CHECK_THAT(succeed("lapse render -q e.flac g.caf").err, Contains("left out of caf: ALBUMARTIST, FEEL"));
    CHECK(succeed("lapse render -q e.flac f.opus").err.empty());
    CHECK_THAT(succeed("ffprobe -v error -show_streams f.opus").out,
               Contains("FEEL=calm\n") && Contains(lyrics));
    CHECK_THAT(read("g.caf"), Contains("Björk"));
}

TEST_CASE_METHOD(Workspace, "old and unusual ID3 tags are read") {
    using namespace std::string_literals;
    const std::string mp3 =
        succeed("lapse demo a.wav && ffmpeg -t 0.3 -i a.wav -id3v2_version 0 -f mp3 -").out;
    std::string version1 = "TAGCaf\xE9  ";
    version1.resize(128);
    const std::string version22 = "ID3\2\0\0\0\0\0\x0BTT2\0\0\5\0Caf\xE9"s;
    const std::string unsynchronised = "ID3\3\0\x80\0\0\0\x16TIT2\0\0\0\x0B\0\0\1\xFF\0\xFE"
                                       "C\0a\0f\0\xE9\0"s;
    for (const std::string& bytes : {mp3 + version1, version22 + mp3, unsynchronised + mp3}) {
        write("in.mp3", bytes);
        CHECK(metadataIn(path("in.mp3")).tags["TITLE"].at(0) == "Café");
    }

    write("in.mp3", "ID3\3\0\0\0\0\0\x1A"s + "ETCO\0\0\0\6\0\0\2\3\0\0\0\x10"s + std::string(10, '\0') + mp3);
    CHECK_THAT(succeed("lapse render -q in.mp3 out.mp3").err, Contains("not carried over: ID3 ETCO"));
}

TEST_CASE_METHOD(Workspace, "cover art passes from each format to the next, byte for byte") {
    save("plain.wav", sines(6000, 2));
    std::string last = GENERATE("in.m4a", "in.flac");
    succeed("ffmpeg -f lavfi -i 'color=s=400x300,noise=alls=90' -frames 1 cover.png && "
            "ffmpeg -i plain.wav -i cover.png -c:v copy -disposition:v attached_pic " +
            last);
    REQUIRE(read("cover.png").size() > 100000); // more than an Ogg page holds
    for (const std::string name : {"a.ogg", "b.aiff", "c.wav", "d.opus", "e.mp3", "f.flac"}) {
        INFO(name);
        CHECK(succeed("lapse render -q " + std::exchange(last, name) + " " + name).err.empty());
        CHECK((succeed("ffmpeg -i " + name + " -map 0:v -c copy -f image2pipe -").out == read("cover.png")));
        CHECK(succeed("ffmpeg -i " + name + " -vn -f null -").err.empty());
    }
    CHECK_THAT(succeed("lapse render -q f.flac g.caf").err, Contains("pictures and chapters are left out"));
}

TEST_CASE_METHOD(Workspace, "a picture that is too large is left out with a warning, and the audio stays") {
    save("plain.wav", sines(6000, 2));
    succeed("ffmpeg -i plain.wav -id3v2_version 0 -write_xing 0 bare.mp3 -metadata title=Kept in.flac && "
            "head -c 9437184 /dev/zero >cover &&"
            "metaflac --import-picture-from='3|image/png||1x1x24|cover' in.flac");
    formats::Metadata large;
    large.tags["TITLE"] = {"Kept"};
    large.pictures.push_back({.role = 3,
                              .mimeType = "image/png",
                              .description = "",
                              .bytes = std::make_shared<std::string>(read("cover"))});
    write("in.mp3", formats::makeId3(large) + read("bare.mp3"));
    const std::string name = GENERATE("in.mp3", "in.flac");
    CHECK_THAT(succeed("lapse render -q " + name + " out.wav").err, Contains("past the first 8 MB"));
    CHECK(load("out.wav").frames() ==
          Approx(6000).margin(name == "in.mp3" ? 2400 : 0)); // the encoder's delay
    CHECK((read("out.wav").find("Kept") != std::string::npos));
}

TEST_CASE_METHOD(Workspace, "chapters follow the stretch from each format to the next") {
    save("plain.wav", sines(48000));
    write("chapters.txt", ";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/1000\nSTART=0\nEND=400\ntitle=Früh\n"
                          "[CHAPTER]\nTIMEBASE=1/1000\nSTART=400\nEND=1000\ntitle=Spät\n");
    std::string last = GENERATE("in.m4a", "in.mka");
    succeed("ffmpeg -i plain.wav -i chapters.txt -map_metadata 1 " + last);
    double expectedSeconds = 0.4;
    for (const std::string name : {"a.mp3", "b.flac", "c.wav", "d.opus", "e.aiff"}) {
        INFO(name);
        succeed("lapse render -t 1.25 " + std::exchange(last, name) + " " + name);
        const auto chapters = nlohmann::json::parse(
            succeed("ffprobe -v error -of json -show_chapters " + name).out)["chapters"];
        REQUIRE(chapters.size() == 2);
        expectedSeconds *= 1.25;
        CHECK(std::stod(chapters[1]["start_time"].get<std::string>()) ==
              Approx(expectedSeconds).margin(0.01));
        CHECK(chapters[1]["tags"]["title"].get<std::string>() == "Spät");
    }
}

TEST_CASE_METHOD(Workspace, "a loop's acid chunk gets its new tempo and key, and keeps its beats") {
    save("plain.wav", sines(6000));
    write("in.wav", withChunks(read("plain.wav"), riffChunk("acid", acidBody(2, 57, 120))));
    CHECK(metadataIn(path("in.wav")).tempoBpm() == 120);
    CHECK(succeed("lapse render -q in.wav out.wav --tempo 120:90 --pitch -2").err.empty());
    CHECK(chunkIn(read("out.wav"), "acid") == acidBody(2, 55, 90));
    CHECK_THAT(succeed("lapse render -q in.wav out.flac --tempo 120:90").err,
               Contains("left out of flac: acid"));
    CHECK_THAT(read("out.flac"), Contains("BPM=90"));

    write("in.wav", withChunks(read("plain.wav"), riffChunk("acid", acidBody(1, 57, 120))));
    CHECK(!metadataIn(path("in.wav")).tempoBpm()); // a one-shot has none
}

TEST_CASE_METHOD(Workspace, "an Apple Loop's tempo is that of its beats") {
    using formats::bigEndian;
    save("plain.aiff", sines(60000), SF_FORMAT_AIFF | SF_FORMAT_PCM_16);
    const std::string chunks = read("plain.aiff").substr(8) + "basc" + bigEndian<4>(84, 1, 2) +
                               bigEndian<2>(57, 1, 4, 4, 0) + std::string(66, '\0');
    write("in.aiff", "FORM" + bigEndian<4>(chunks.size()) + chunks);
    CHECK(metadataIn(path("in.aiff")).tempoBpm() == 96);
}

TEST_CASE_METHOD(Workspace, "tempo and key tags follow the stretch") {
    save("plain.wav", sines(6000));
    const std::string input =
                          GENERATE("-metadata TBPM=120 -metadata TKEY=Am in.mp3", "-metadata tmpo=120 in.m4a",
                                   "-metadata bpm=120,0 -metadata initialkey=Am in.ogg"),
                      name = input.substr(input.find(" in.") + 1);
    succeed("ffmpeg -i plain.wav " + input + " && lapse render " + name + " out.flac -t 1.28 -p 3");
    CHECK(metadataIn(path(name)).tempoBpm() == 120);
    CHECK_THAT(read("out.flac"), Contains("BPM=93.75"));
    if (name != "in.m4a")
        CHECK_THAT(read("out.flac"), Contains("INITIALKEY=Cm"));
}

TEST_CASE("a key is transposed in its own notation") {
    const auto [key, semitones, expected] =
        GENERATE(table<std::string, int, std::string>({{"C", -1, "B"},
                                                       {"Bb major", 3, "Db major"},
                                                       {"F#m", 14, "G#m"},
                                                       {"E♭ min", 1, "E min"},
                                                       {"8A", 1, "3A"},
                                                       {"01B", -7, "12B"},
                                                       {"12d", 2, "2d"},
                                                       {"Chorus", 2, "Chorus"},
                                                       {"o", 2, "o"},
                                                       {"13A", 2, "13A"},
                                                       {"", 2, ""}}));
    CHECK(formats::transposedKey(key, semitones) == expected);
}

TEST_CASE_METHOD(Workspace, "a studio's chunks stay in WAV with their times moved, and are named elsewhere") {
    const auto cartWith = [](int timer) {
        return std::string(684, 'c') + "SEG1" + littleEndian<4>(timer) + std::string(1356, '\0');
    };
    const auto ixmlWith = [](const std::string& sample, const std::string& length) {
        return "<BWFXML><SCENE>4000</SCENE><SYNC_POINT_LIST><SYNC_POINT_COUNT>1</"
               "SYNC_POINT_COUNT><SYNC_POINT>"
               "<SYNC_POINT_TYPE>RELATIVE</SYNC_POINT_TYPE><SYNC_POINT_LOW>" +
               sample +
               "</SYNC_POINT_LOW><SYNC_POINT_HIGH>0</SYNC_POINT_HIGH>"
               "<SYNC_POINT_EVENT_DURATION>" +
               length + "</SYNC_POINT_EVENT_DURATION></SYNC_POINT></SYNC_POINT_LIST></BWFXML>";
    };
    const std::string bext(602, 'b'), axml = "<ebuCoreMain/>";
    save("plain.wav", sines(20000));
    write("in.wav", withChunks(read("plain.wav"),
                               riffChunk("bext", bext) + riffChunk("cart", cartWith(8000)) +
                                   riffChunk("axml", axml) + riffChunk("iXML", ixmlWith("4000", "100")) +
                                   riffChunk("inst", littleEndian<1>(57, -10, -3, 50, 62, 20, 99)) +
                                   riffChunk("strc", "slices")));

    CHECK(succeed("lapse render -q in.wav out.wav -t 3 -p 2").err ==
          "lapse: warning: out.wav: this metadata is not carried over: the 'strc' chunk\n");
    const std::string wav = read("out.wav");
    CHECK((chunkIn(wav, "bext") == bext && chunkIn(wav, "axml") == axml &&
           chunkIn(wav, "cart") == cartWith(24000)));
    CHECK(chunkIn(wav, "iXML") == ixmlWith("12000", "300"));
    CHECK(chunkIn(wav, "inst") == littleEndian<1>(59, -10, -3, 50, 62, 20, 99));

    CHECK_THAT(succeed("lapse render -q in.wav out.flac").err,
               Contains("left out of flac: bext, cart, axml, iXML") && Contains("inst"));
    succeed("lapse render out.wav out.aiff && lapse render out.aiff back.wav");
    CHECK(chunkIn(read("back.wav"), "inst") == chunkIn(wav, "inst"));
}

TEST_CASE_METHOD(Workspace, "CAF's markers are named in a warning") {
    save("plain.caf", sines(6000), SF_FORMAT_CAF | SF_FORMAT_PCM_16);
    write("in.caf", read("plain.caf") + "mark" + formats::bigEndian<8>(8, 0));
    CHECK_THAT(succeed("lapse render -q in.caf out.wav").err,
               Contains("not carried over: the 'mark' chunk\n"));
    CHECK(load("out.wav").frames() == 6000);
}

TEST_CASE_METHOD(Workspace, "cue and loop points move with the stretch") {
    save("plain.wav", sines(20000));
    const WavParts parts(read("plain.wav"));
    const std::string cue = littleEndian<4>(1, 7, 4000) + "data" + littleEndian<4>(0, 0, 4000);
    write("in.wav",
          wavOf(parts.format + parts.data + riffChunk("cue ", cue) + samplerChunkOf(57, 8000, 16000) +
                riffChunk("LIST", "adtl" + riffChunk("labl", littleEndian<4>(7) + "Verse" + '\0'))));

    succeed("lapse render in.wav out.wav -t 1.5 -p 3");
    Marks marks = marksIn(path("out.wav"));
    CHECK(marks.cueFrames == std::vector{6000});
    CHECK(marks.loopStartFrame == 12000);
    CHECK(marks.loopEndFrame == 24000);
    CHECK(marks.rootNote == 60);

    write("map.txt", "8000 4000\n");
    succeed("lapse render in.wav out.aiff -M map.txt && lapse render out.aiff back.wav");
    CHECK(marksIn(path("out.aiff")).loopEndFrame == 12000);
    marks = marksIn(path("back.wav"));
    CHECK(marks.cueFrames == std::vector{2000});
    CHECK(marks.loopStartFrame == 4000);
    CHECK_THAT(read("back.wav"), Contains("Verse"));
    CHECK_THAT(succeed("lapse render in.wav out.flac -q").err, Contains("cue and loop points are left out"));

    succeed("ffmpeg -i plain.wav -metadata LOOPSTART=8000 -metadata LOOPLENGTH=6000 game.ogg &&"
            "lapse render game.ogg out.ogg -t 1.5");
    CHECK_THAT(read("out.ogg"), Contains("LOOPSTART=12000") && Contains("LOOPLENGTH=9000"));
}

} // namespace lapse::clitest
