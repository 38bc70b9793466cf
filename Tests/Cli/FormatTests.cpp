#include "Cli/Workspace.h"
#include "Formats/Audio/WavHeader.h"
#include "Formats/Metadata/Id3.h"
#include "Formats/System/Bytes.h"

#include <catch2/catch.hpp>
#include <sndfile.h>

#include <cmath>
#include <utility>

namespace lapse::clitest {
namespace {

using Catch::Contains;
using formats::littleEndian;
using formats::riffChunk;

constexpr int floatWav = SF_FORMAT_WAV | SF_FORMAT_FLOAT;

std::string wavOf(const std::string& chunks) {
    return riffChunk("RIFF", "WAVE" + chunks);
}

/// The two chunks of a plain 16-bit file.
struct WavParts {
    explicit WavParts(const std::string& wav) : format(wav.substr(12, 24)), data(wav.substr(36)) {}
    std::string format, data;
};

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

} // namespace

TEST_CASE_METHOD(Workspace, "every input format gives the result of the same samples in a clean WAV") {
    const int format = GENERATE(
        SF_FORMAT_WAV | SF_FORMAT_PCM_U8, SF_FORMAT_WAV | SF_FORMAT_PCM_16, SF_FORMAT_WAV | SF_FORMAT_PCM_24,
        SF_FORMAT_WAV | SF_FORMAT_PCM_32, SF_FORMAT_WAV | SF_FORMAT_DOUBLE, SF_FORMAT_WAV | SF_FORMAT_ULAW,
        SF_FORMAT_WAV | SF_FORMAT_IMA_ADPCM, SF_FORMAT_WAV | SF_FORMAT_MS_ADPCM,
        SF_FORMAT_WAVEX | SF_FORMAT_PCM_24, SF_FORMAT_WAVEX | SF_FORMAT_FLOAT,
        SF_FORMAT_RF64 | SF_FORMAT_PCM_16, SF_FORMAT_AIFF | SF_FORMAT_PCM_24,
        SF_FORMAT_AIFF | SF_FORMAT_FLOAT, SF_FORMAT_AIFF | SF_FORMAT_PCM_16 | SF_ENDIAN_LITTLE,
        SF_FORMAT_CAF | SF_FORMAT_PCM_16, SF_FORMAT_FLAC | SF_FORMAT_PCM_24, SF_FORMAT_OGG | SF_FORMAT_VORBIS,
        SF_FORMAT_OGG | SF_FORMAT_OPUS, SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III);
    INFO("libsndfile's format 0x" << std::hex << format);
    // Whole blocks of ADPCM, because libsndfile would read the padding as audio.
    const int subtype = format & SF_FORMAT_SUBMASK;
    save("wrong name.WAV", sines(subtype == SF_FORMAT_IMA_ADPCM ? 3 * 2041 : 3 * 2036, 2), format);
    save("clean.wav", load("wrong name.WAV"), floatWav);
    const Outcome outcome = succeed("lapse render 'wrong name.WAV' a.wav -q -t 1.3 --bits float &&"
                                    "lapse render clean.wav b.wav -q -t 1.3");
    CHECK(outcome.err.empty());
    CHECK(nullDepthDb(load("b.wav"), load("a.wav")) > 110);
}

TEST_CASE_METHOD(Workspace, "odd chunks and unknown lengths in a WAV change nothing") {
    save("clean.wav", sines(6000, 2));
    succeed("lapse render clean.wav expected.wav -t 1.3");
    const WavParts parts(read("clean.wav"));
    const auto withLengths = [&](std::uint32_t size) {
        return "RIFF" + littleEndian<4>(size) + "WAVE" + parts.format + "data" + littleEndian<4>(size) +
               parts.data.substr(8);
    };
    const std::string odd = riffChunk("odd ", "abc"),
                      unpaddedChunks = parts.format + odd.substr(0, odd.size() - 1) + parts.data;
    const std::string extraChunks =
        odd + parts.format + riffChunk("JUNK", std::string(70000, 'x')) + parts.data + odd;
    for (const std::string& wav :
         {wavOf(extraChunks), wavOf(unpaddedChunks), wavOf(parts.data + parts.format), withLengths(0),
          withLengths(0xFFFFFFFF), withLengths(0x7FFFF000)}) {
        INFO(wav.substr(0, 48));
        write("in.wav", wav);
        CHECK(succeed("lapse render in.wav a.wav -q -t 1.3 && cat in.wav | lapse render - b.wav -q -t 1.3")
                  .err.empty());
        CHECK((read("a.wav") == read("expected.wav")));
        CHECK((read("b.wav") == read("expected.wav")));
    }
}

TEST_CASE_METHOD(Workspace, "what ffmpeg sends down a pipe renders like a file") {
    save("in.wav", sines(30000, 2));
    succeed("lapse render in.wav expected.wav -D 0.7");
    for (const std::string format : {"wav", "flac", "aiff", "caf"}) {
        INFO(format);
        CHECK(succeed("ffmpeg -i in.wav -f " + format + " - | lapse render - - -q -D 0.7 | cat >piped.wav")
                  .err.empty());
        CHECK((load("piped.wav").samples == load("expected.wav").samples));
    }
}

TEST_CASE_METHOD(Workspace, "the output follows its extension and keeps the depth where it can") {
    const auto [inputDepth, flags, expected] = GENERATE(table<int, std::string, int>({
        {SF_FORMAT_PCM_U8, "out.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_U8},
        {SF_FORMAT_PCM_16, "out.WAV", SF_FORMAT_WAV | SF_FORMAT_PCM_16},
        {SF_FORMAT_PCM_24, "out.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_24},
        {SF_FORMAT_PCM_32, "out.caf", SF_FORMAT_CAF | SF_FORMAT_PCM_32},
        {SF_FORMAT_DOUBLE, "out.wav", SF_FORMAT_WAV | SF_FORMAT_DOUBLE},
        {SF_FORMAT_PCM_24, "out.aif", SF_FORMAT_AIFF | SF_FORMAT_PCM_24},
        {SF_FORMAT_PCM_16, "out.flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_16},
        {SF_FORMAT_FLOAT, "out.flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_24},
        {SF_FORMAT_FLOAT, "out.wav --bits 32", SF_FORMAT_WAV | SF_FORMAT_PCM_32},
        {SF_FORMAT_PCM_16, "out.wav --bits float", floatWav},
        {SF_FORMAT_PCM_16, "out --format flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_16},
        {SF_FORMAT_PCM_16, "out.ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
        {SF_FORMAT_PCM_16, "out.opus", SF_FORMAT_OGG | SF_FORMAT_OPUS},
        {SF_FORMAT_PCM_16, "out.mp3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III},
    }));
    INFO(flags);
    save("in.wav", sines(9001, 2), SF_FORMAT_WAV | inputDepth);
    succeed("lapse render in.wav --taps exact " + flags);
    const Sound output = load(flags.substr(0, flags.find(' ')));
    CHECK(output.format == expected);
    CHECK(nullDepthDb(load("in.wav"), output) > ((expected & SF_FORMAT_SUBMASK) < SF_FORMAT_ULAW ? 85 : 20));
}

TEST_CASE_METHOD(Workspace, "16-bit output is dithered, repeatably, and silence stays silent") {
    // Plain rounding would turn a sine of 0.4 steps into silence.
    constexpr double step = 1.0 / 32768;
    const Sound faint = synthesise(48000, 2, [](int frame, int channel) {
        return channel == 0 ? 0.4 * step * std::sin(0.05 * frame) : 0;
    });
    save("in.wav", faint, floatWav);
    succeed("lapse render in.wav a.wav --bits 16 && lapse render in.wav b.wav --bits 16");
    CHECK((read("a.wav") == read("b.wav")));
    const Sound output = load("a.wav");
    double product = 0, energy = 0, errorEnergy = 0, rightEnergy = 0;
    for (std::size_t left = 0; left < faint.samples.size(); left += 2) {
        product += output.samples[left] * faint.samples[left];
        energy += std::pow(faint.samples[left], 2);
        errorEnergy += std::pow(output.samples[left] - faint.samples[left], 2);
        rightEnergy += std::pow(output.samples[left + 1], 2);
    }
    CHECK(product / energy == Approx(1).margin(0.05));
    CHECK(std::sqrt(errorEnergy / 48000) / step == Approx(0.5).margin(0.02)); // triangular dither's level
    CHECK(rightEnergy == 0);
}

TEST_CASE_METHOD(Workspace, "samples over full scale stay in float and are turned down in integers") {
    // The quiet start is written before the first over is met.
    save("saw.wav", synthesise(40000, 1, [](int frame, int) {
             return (frame % 240 / 120.0 - 1) * (frame < 15000 ? 0.3 : 1);
         }));
    CHECK(succeed("lapse render saw.wav float.wav -q -t 1.4 -p 3 --bits float").err.empty());
    Sound expected = load("float.wav");
    const double peak = peakOf(expected);
    REQUIRE(peak > 1.02);
    for (float& sample : expected.samples)
        sample /= static_cast<float>(peak);

    for (const std::string output : {"out.wav", "out.flac", "- >out.wav"}) {
        const std::string message = succeed("cat saw.wav | lapse render -q -t 1.4 -p 3 - " + output).err;
        REQUIRE_THAT(message, Contains("turned down by "));
        CHECK(std::stod(message.substr(message.find(" by ") + 4)) ==
              Approx(20 * std::log10(peak)).margin(0.01));
        CHECK(nullDepthDb(expected, load(output.substr(output.find("out")))) > 75);
    }
}

TEST_CASE_METHOD(Workspace, "text tags pass from each format to the next") {
    const std::string lyrics(70000, 'a'); // more than an Ogg page holds
    save("plain.wav", sines(6000, 2));
    std::string last = GENERATE("in.flac", "in.mp3");
    succeed("ffmpeg -i plain.wav -id3v2_version 3 -metadata title='Ночь <&> 🎵' -metadata artist=Björk "
            "-metadata album_artist=Many -metadata MOOD=calm -metadata WORDS=" +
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
            CHECK_THAT(probe.out, Contains("MOOD=calm\n"));
    }
    CHECK_THAT(read(last), Contains("TITLE=Ночь <&> 🎵") && Contains("ALBUMARTIST=Many") && Contains(lyrics));
    CHECK_THAT(succeed("lapse render -q e.flac g.caf").err, Contains("left out of caf: ALBUMARTIST, MOOD"));
    CHECK_THAT(succeed("lapse render -q e.flac f.opus").err, Contains("left out of opus: WORDS\n"));
    CHECK_THAT(succeed("ffprobe -v error -show_streams f.opus").out, Contains("MOOD=calm\n"));
    CHECK_THAT(read("g.caf"), Contains("Björk"));
}

TEST_CASE("old and unusual ID3 tags are read") {
    using namespace std::string_literals;
    std::string version1 = "TAGCaf\xE9  ";
    version1.resize(formats::id3v1Bytes);
    const std::string version22 = "ID3\2\0\0\0\0\0\x0BTT2\0\0\5\0Caf\xE9"s;
    const std::string unsynchronised = "ID3\3\0\x80\0\0\0\x16TIT2\0\0\0\x0B\0\0\1\xFF\0\xFE"
                                       "C\0a\0f\0\xE9\0"s;
    for (const std::string& tag : {version1, version22, unsynchronised})
        CHECK(formats::readId3(tag) == formats::Tags{{"TITLE", "Café"}});

    const formats::Tags foundByFuzzing{{"TXXI", "only TXXX has a description"}};
    CHECK(formats::readId3(formats::makeId3(foundByFuzzing)) == foundByFuzzing);
}

TEST_CASE_METHOD(Workspace, "an MP3 that does not state its length is read to its end") {
    // A loud start, then silence: the first frame's bit rate suggests a much shorter file.
    Sound sound = whiteNoise(96000);
    std::fill(sound.samples.begin() + 10000, sound.samples.end(), 0.0F);
    save("in.wav", sound);
    const std::string container = GENERATE("mp3", "wav");
    CHECK(succeed("ffmpeg -i in.wav -c:a mp3 -q:a 2 -f " + container + " - | lapse render - out.wav -q")
              .err.empty());
    CHECK(load("out.wav").frames() == Approx(97500).margin(1500));
}

TEST_CASE_METHOD(Workspace, "joined Ogg streams get a warning") {
    save("one.ogg", sines(6000), SF_FORMAT_OGG | SF_FORMAT_VORBIS);
    CHECK_THAT(succeed("cat one.ogg one.ogg | lapse render - out.wav -q").err, Contains("only the first"));
}

TEST_CASE_METHOD(Workspace, "the speaker layout survives each format") {
    save("six.wav", sines(12000, 6));
    succeed("ffmpeg -i six.wav -af channelmap=channel_layout=6.0 in.wav && lapse render in.wav rare.flac && "
            "lapse render "
            "rare.flac rare.wav");
    CHECK_THAT(succeed("ffprobe -v error -show_streams rare.wav").out, Contains("channel_layout=6.0\n"));

    succeed("ffmpeg -channel_layout 5.1 -i six.wav -y in.wav");
    for (const std::string name : {"out.caf", "out.ogg"}) {
        INFO(name);
        succeed("lapse render in.wav " + name + " -t 1.1");
        succeed("lapse render " + name + " back.wav");
        CHECK_THAT(succeed("ffprobe -v error -show_streams back.wav").out, Contains("channel_layout=5.1"));
        succeed("ffmpeg -y -i " + name + " decoded.wav");
        for (const Sound& sound : {load("decoded.wav"), load("back.wav")})
            for (const int channel : {0, 1, 2, 4, 5}) // Vorbis filters channel 3, the LFE
                CHECK(frequencyHz(sound, 3000, 6000, channel) == Approx(440 * (channel + 1)).margin(5));
    }
}

TEST_CASE_METHOD(Workspace, "cue and loop points move with the stretch") {
    save("plain.wav", sines(20000));
    const WavParts parts(read("plain.wav"));
    const std::string cue = littleEndian<4>(1, 7, 4000) + "data" + littleEndian<4>(0, 0, 4000);
    const std::string loop = littleEndian<4>(0, 0, 20833, 57, 0, 0, 0, 1, 0, 0, 0, 8000, 15999, 0, 0);
    write("in.wav",
          wavOf(parts.format + parts.data + riffChunk("cue ", cue) + riffChunk("smpl", loop) +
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

    succeed("ffmpeg -i plain.wav -metadata LOOPSTART=8000 -metadata LOOPLENGTH=2000 game.ogg &&"
            "lapse render game.ogg out.ogg -t 1.5");
    CHECK_THAT(read("out.ogg"), Contains("LOOPSTART=12000") && Contains("LOOPLENGTH=3000"));
}

TEST_CASE_METHOD(Workspace, "a truncated file renders what is there, with a warning") {
    const int format = GENERATE(0, SF_FORMAT_WAV | SF_FORMAT_ULAW, SF_FORMAT_AIFF | SF_FORMAT_PCM_16,
                                SF_FORMAT_CAF | SF_FORMAT_PCM_16, SF_FORMAT_FLAC | SF_FORMAT_PCM_16,
                                SF_FORMAT_OGG | SF_FORMAT_VORBIS, SF_FORMAT_OGG | SF_FORMAT_OPUS,
                                SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III);
    INFO("libsndfile's format 0x" << std::hex << format);
    save("whole", whiteNoise(144000), format);
    const std::string whole = read("whole");
    write("cut", whole.substr(0, whole.size() * 3 / 4 + 1));
    CHECK(succeed("lapse render cut out.wav -q").err ==
          "lapse: warning: cut: the file is cut short or damaged; using the audio that is there\n");
    CHECK(load("out.wav").frames() == Approx(84000).margin(40000));
}

TEST_CASE_METHOD(Workspace, "files of no, one and a hundred frames get the right length") {
    for (const int frames : {0, 1, 100})
        for (const std::string name : {"out.wav", "out.flac"}) {
            save("in.wav", sines(frames, 2));
            succeed("lapse render in.wav " + name + " -t 2.5");
            CHECK(load(name).frames() == std::lround(frames * 2.5));
        }
}

TEST_CASE_METHOD(Workspace, "a WAV that outgrows 4 GB becomes RF64 with a header of the same size") {
    formats::AudioInfo info;
    info.sampleRateHz = 48000;
    info.channels = 2;
    info.sampleFormat = formats::SampleFormat::int16;
    const std::size_t headerBytes = formats::makeWavHeader(info, "", {}, true).size();
    for (const auto& [frames, container] :
         {std::pair{(1 << 30) - 100, SF_FORMAT_WAV}, std::pair{(1 << 30) - 10, SF_FORMAT_RF64}}) {
        const std::string header = formats::makeWavHeader(info, "", frames, true);
        CHECK(header.size() == headerBytes);
        write("huge.wav", header);
        std::filesystem::resize_file(path("huge.wav"), headerBytes + std::int64_t{4} * frames); // sparse
        SF_INFO found{};
        sf_close(sf_open(path("huge.wav").c_str(), SFM_READ, &found));
        CHECK(found.format == (container | SF_FORMAT_PCM_16));
        CHECK(found.frames == frames);
    }
}

} // namespace lapse::clitest
