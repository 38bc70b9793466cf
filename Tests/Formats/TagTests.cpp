#include "Formats/Metadata/Retiming.h"
#include "Formats/Mutagen.h"
#include "Formats/WavBytes.h"

#include <catch2/catch.hpp>

#include <utility>

namespace lapse::clitest {

using Catch::Contains;

TEST_CASE_METHOD(Workspace, "several values stay several from each format to the next") {
    save("plain.wav", sines(6000));
    succeed("flac -s plain.wav -o in.flac -T 'ARTIST=One; and all' -T ARTIST=Two");
    std::string last = "in.flac";
    for (const auto& [name, key] : {std::pair<std::string, std::string>{"a.mp3", "TPE1"},
                                    {"b.opus", "artist"},
                                    {"c.wav", "TPE1"},
                                    {"d.ogg", "artist"},
                                    {"e.aiff", "TPE1"},
                                    {"f.m4a", "©ART"},
                                    {"g.flac", "artist"}}) {
        INFO(name);
        succeed("lapse render " + std::exchange(last, name) + " " + name);
        CHECK(withMutagen(*this, name, "print(*f['" + key + "'], sep='|')") == "One; and all|Two\n");
    }
}

TEST_CASE_METHOD(Workspace, "the input's loudness figures are dropped") {
    save("plain.wav", sines(6000));
    succeed("flac -s plain.wav -o in.flac --replay-gain -T R128_TRACK_GAIN=-512 -T TITLE=Kept && ffmpeg -i "
            "plain.wav in.mp3");
    withMutagen(
        *this, "in.mp3",
        "f.tags.clear(); f.tags.add(id3.TIT2(text='Kept')); f.tags.add(id3.RVA2(desc='track', gain=-3))\n"
        "f.tags.add(id3.COMM(desc='iTunNORM', text=' 00000A'))\n"
        "f.tags.add(id3.TXXX(desc='replaygain_album_gain', text='-3 dB')); f.save()");
    for (const std::string name : {"in.flac", "in.mp3"}) {
        CHECK(succeed("lapse render -q " + name + " out.flac").err.empty());
        CHECK(succeed("metaflac --export-tags-to=- out.flac").out == "TITLE=Kept\n");
    }

    const auto bextWith = [](int figure) {
        return std::string(346, 'b') + littleEndian<2>(2) + std::string(64, 'u') +
               littleEndian<2>(figure, figure, figure, figure, figure) + std::string(180, '\0');
    };
    write(
        "in.wav",
        withChunks(
            read("plain.wav"),
            riffChunk("bext", bextWith(-2300)) +
                riffChunk("iXML", "<A><NOTE>LOUDNESS "
                                  "ok</NOTE><LOUDNESS><LOUDNESS_VALUE>-23</LOUDNESS_VALUE></LOUDNESS></A>") +
                riffChunk("axml", "<a><e:loudnessMetadata x='1'><b>-23</b></e:loudnessMetadata></a>")));
    succeed("lapse render in.wav out.wav");
    CHECK((chunkIn(read("out.wav"), "bext") == bextWith(0x7FFF)));
    CHECK(chunkIn(read("out.wav"), "iXML") == "<A><NOTE>LOUDNESS ok</NOTE></A>");
    CHECK(chunkIn(read("out.wav"), "axml") == "<a></a>");
}

TEST_CASE("the times in LRC lyrics move, and the words stay") {
    const auto [before, after] = GENERATE(table<std::string, std::string>(
        {{"[00:01.00]la\r\n[00:40.00][59:59.98]li", "[00:01.50]la\r\n[01:00.00][89:59.97]li"},
         {"[00:02.002]<00:02.50>a <00:03>b", "[00:03.003]<00:03.75>a <00:04.50>b"},
         {"[00:02:50]a[00:02,50]b[1:00:00.00]c", "[00:03.75]a[00:03.75]b[90:00.00]c"},
         {"[ti:9:30][length: 02:00][offset:+500][00:01.50]a", "[ti:9:30][length:03:00][00:01.50]a"},
         {"[Chorus] at 10:30 <3 [2] [:] [00:01", "[Chorus] at 10:30 <3 [2] [:] [00:01"}}));
    formats::Metadata metadata;
    metadata.tags = {{"UNSYNCEDLYRICS", {before}}, {"COMMENT", {before}}};
    metadata = retime(metadata, {48000, 48000, [](std::int64_t sample) { return sample * 3 / 2; }, 1 / 1.5});
    CHECK(metadata.tags["UNSYNCEDLYRICS"].at(0) == after);
    CHECK(metadata.tags["COMMENT"].at(0) == before);
}

TEST_CASE_METHOD(Workspace, "ID3's timed lyrics move, and its tempo is a whole number") {
    save("plain.wav", sines(48000));
    succeed("ffmpeg -i plain.wav -metadata TBPM=120 in.mp3");
    withMutagen(*this, "in.mp3",
                "f.tags.add(id3.SYLT(encoding=1, lang='deu', format=2, type=1, desc='Lied', "
                "text=[('Früh', 250), ('spät', 500)])); f.save()");
    for (const std::string name : {"out.mp3", "out.wav"}) {
        CHECK(succeed("lapse render -q -t 1.28 in.mp3 " + name).err.empty());
        CHECK(withMutagen(*this, name, "print(f['TBPM'], f['SYLT:Lied:deu'].text)") ==
              "94 [('Früh', 320), ('spät', 640)]\n");
    }
    succeed("lapse render -t 1.28 in.mp3 out.flac");
    CHECK_THAT(read("out.flac"), Contains("LYRICS=[00:00.32]Früh\n[00:00.64]spät\n"));
}

} // namespace lapse::clitest
