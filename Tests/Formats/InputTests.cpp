#include "Cli/Workspace.h"
#include "Formats/Audio/InputFile.h"
#include "Formats/Mutagen.h"
#include "Formats/WavBytes.h"

#include <catch2/catch.hpp>

#include <algorithm>
#include <cmath>

namespace lapse::clitest {
namespace {

/// What our readers make of a file, in which they must find nothing wrong.
Sound decodedByLapse(const std::filesystem::path& path) {
    formats::InputFile file(path);
    const auto reader = file.open();
    Sound sound{reader->info().sampleRateHz, reader->info().channels, {}};
    std::vector<float> block(std::size_t{1000} * sound.channels);
    while (const auto samples = static_cast<std::ptrdiff_t>(reader->read(block)))
        sound.samples.insert(sound.samples.end(), block.begin(), block.begin() + samples * sound.channels);
    CHECK_THAT(reader->warnings(), Catch::Equals(formats::Warnings()));
    return sound;
}

double levelOf(const Sound& sound, double fromSeconds, int channel) {
    constexpr int samples = 6000;
    double energy = 0;
    for (int sample = 0; sample < samples; ++sample)
        energy += std::pow(
            sound.samples.at((std::lround(fromSeconds * sound.rateHz) + sample) * sound.channels + channel),
            2);
    return std::sqrt(2 * energy / samples);
}

const std::string withVideo = "-f lavfi -i color=s=32x32:d=3 -c:v mpeg4 ";

} // namespace

TEST_CASE_METHOD(Workspace, "lossless audio in any container gives the very samples") {
    const std::string encoding = GENERATE(
        as<std::string>{}, "-c:a alac -f ipod", "-c:a alac -f caf", "-c:a pcm_f32le -f w64",
        "-c:a pcm_f64le -f w64", "-c:a pcm_s32le -f w64", "-c:a flac -f oga", "-c:a flac -f matroska",
        "-f wv", "-f sox", "-c:a pcm_s16le -f voc", "-f tta", withVideo + "-c:a pcm_s24be -f mov",
        withVideo + "-c:a pcm_s16le -f avi", withVideo + "-c:a pcm_f32le -f matroska");
    const int channels = encoding.find("alac") != std::string::npos ? GENERATE(2, 6) : 2;
    CAPTURE(encoding, channels);
    save("in.wav", sines(12345, channels));
    succeed("ffmpeg -i in.wav " + encoding + " encoded");
    CHECK((decodedByLapse(path("encoded")).samples == load("in.wav").samples));
}

TEST_CASE_METHOD(Workspace, "lossy audio in any container gives ffmpeg's samples") {
    const std::string encoding =
        GENERATE(as<std::string>{}, "-c:a libopus -f webm", "-c:a libvorbis -f webm",
                 withVideo + "-c:a aac -f matroska", withVideo + "-c:a ac3 -f mpegts",
                 withVideo + "-c:a mp3 -f mp4", "-c:a aac -f flv", "-f asf", "-f eac3");
    INFO(encoding);
    save("in.wav", sines(24000, 2));
    succeed("ffmpeg -i in.wav " + encoding + " encoded && ffmpeg -i encoded -c:a pcm_f32le decoded.wav");
    Sound expected = load("decoded.wav");
    if (encoding.ends_with("mp4")) // FFmpeg 5 plays on past the edit list
        expected.samples.resize(2 * 24000);
    CHECK(nullDepthDb(expected, decodedByLapse(path("encoded"))) > 120);
}

TEST_CASE_METHOD(Workspace, "FLAC of any depth gives the very samples") {
    const int bits = GENERATE(8, 12, 20, 32), bytes = (bits + 7) / 8;
    INFO(bits);
    std::string data;
    std::vector<float> expected;
    for (int sample = 0; sample < 6000; ++sample) {
        const std::int64_t steps = std::llround(std::ldexp(0.9 * std::sin(0.05 * sample), bits - 1));
        expected.push_back(std::ldexp(static_cast<float>(steps), 1 - bits));
        data += littleEndian<4>((steps << (8 * bytes - bits)) + (bits == 8 ? 128 : 0)).substr(0, bytes);
    }
    const std::string format = littleEndian<2>(0xFFFE, 1) + littleEndian<4>(48000, 48000 * bytes) +
                               littleEndian<2>(bytes, 8 * bytes, 22, bits) +
                               littleEndian<4>(4, 1, 0x100000, 0xAA000080, 0x719B3800);
    write("in.wav", wavOf(riffChunk("fmt ", format) + riffChunk("data", data)));
    succeed(
        "flac -s --lax in.wav -o a.flac && flac -s --lax --ogg in.wav -o a.oga && printf TAG%125s >>a.flac");
    CHECK((decodedByLapse(path("a.flac")).samples == expected));
    CHECK((decodedByLapse(path("a.oga")).samples == expected));
}

TEST_CASE_METHOD(Workspace, "24 bits in 4 bytes are found at either end") {
    const auto [shift, mask] =
        GENERATE(table<int, std::uint32_t>({{0, 0xFFFFFFFF}, {0, 0xFFFFFF}, {8, 0xFFFFFFFF}}));
    CAPTURE(shift, mask);
    std::string data(100000, '\0'); // a silent start gives nothing away
    std::vector<float> expected(data.size() / 4);
    for (int sample = 0; sample < 30000; ++sample) {
        const long steps = std::lround(0x1p22 * std::sin(0.05 * sample));
        expected.push_back(static_cast<float>(steps) * 0x1p-23F);
        data += littleEndian<4>(steps << shift & mask);
    }
    write("in.wav", wavOf(riffChunk("fmt ", littleEndian<2>(1, 1) + littleEndian<4>(48000, 192000) +
                                                littleEndian<2>(4, 24)) +
                          riffChunk("data", data)));
    CHECK((decodedByLapse(path("in.wav")).samples == expected));
}

TEST_CASE_METHOD(Workspace, "every channel of surround sound comes out on its own speaker") {
    const auto [layout, channels, encoding] =
        GENERATE(table<std::string, int, std::string>({{"5.1(side)", 6, "-f ipod"},
                                                       {"5.1(side)", 6, "-f adts"},
                                                       {"6.1", 7, "-f ipod"},
                                                       {"7.1", 8, "-f ipod"},
                                                       {"quad", 4, "-f adts"},
                                                       {"5.1(side)", 6, "-f ac3"},
                                                       {"5.1", 6, "-mapping_family 255 -f opus"}}));
    CAPTURE(layout, encoding);
    // Low enough for the LFE channel to carry.
    save("in.wav", synthesise(48000, channels, [](int sample, int channel) {
             return 0.3 * std::sin(6.2831853 * (40 + 10 * channel) * sample / 48000);
         }));
    succeed("ffmpeg -channel_layout '" + layout + "' -i in.wav " + encoding + " encoded");
    const Sound sound = decodedByLapse(path("encoded"));
    REQUIRE(sound.channels == channels);
    for (int channel = 0; channel < channels; ++channel)
        CHECK(frequencyHz(sound, 10000, 30000, channel) == Approx(40 + 10 * channel).margin(2));
}

TEST_CASE_METHOD(Workspace, "of several audio tracks the default one is taken") {
    const std::string encoding = GENERATE("-c:a aac -f mp4", "-c:a alac -f mp4", "-c:a flac -f matroska");
    save("in.wav", sines(24000));
    succeed("ffmpeg -f lavfi -i sine=1000:d=0.5 -i in.wav -map 0 -map 1 -map 0 -disposition:a:0 0 "
            "-disposition:a:1 default " +
            encoding + " encoded");
    CHECK(frequencyHz(decodedByLapse(path("encoded")), 5000, 10000) == Approx(440).margin(1));
}

TEST_CASE_METHOD(Workspace, "a short mono intro does not narrow the streams that are joined to it") {
    const std::string encoding =
        GENERATE("-f mp3", "-f adts", "-f ogg", "-f opus", "-f flac", "-c:a ac3 -f mpegts");
    INFO(encoding);
    Sound song = synthesise(48000, 2, [](int sample, int channel) {
        return 0.4 * std::sin(6.2831853 * (channel == 0 ? 1000 : 13000) * sample / 48000);
    });
    save("song.wav", song);
    succeed("ffmpeg -f lavfi -i aevalsrc=0.4*sin\\(3000*t\\):s=24000:d=0.5 " + encoding +
            " intro && ffmpeg -i song.wav -b:a 192k " + encoding + " song && cat intro song intro >joined");
    const bool isBroadcast = encoding.ends_with("mpegts"); // whose packet counters jump at a join
    succeed("lapse render joined out.wav");
    const Sound sound = isBroadcast ? load("out.wav") : decodedByLapse(path("joined"));
    REQUIRE(std::pair(sound.rateHz, sound.channels) == std::pair(48000, 2));
    CHECK(sound.frames() == Approx(96000).margin(9000));
    for (const int channel : {0, 1}) {
        CHECK(frequencyHz(sound, 8000, 8000, channel) == Approx(477.5).margin(1));
        CHECK(frequencyHz(sound, 40000, 8000, channel) == Approx(channel == 0 ? 1000 : 13000).margin(2));
        CHECK(frequencyHz(sound, sound.frames() - 16000, 8000, channel) == Approx(477.5).margin(1));
        for (const double seconds : {0.2, 1.0})
            CHECK(levelOf(sound, seconds, channel) == Approx(0.4).margin(0.04));
    }
}

TEST_CASE_METHOD(Workspace, "an MP3 may start anywhere in a frame") {
    save("in.wav", sines(48000, 2));
    const std::string mp3 = succeed("ffmpeg -i in.wav -id3v2_version 0 -f mp3 -").out;
    for (std::size_t cut = 1000; cut < 1384; cut += 37) {
        write("ripped", mp3.substr(cut));
        const Sound sound = decodedByLapse(path("ripped"));
        CHECK(sound.frames() == Approx(45500).margin(1200));
        CHECK(frequencyHz(sound, 10000, 10000, 1) == Approx(880).margin(1));
    }
}

TEST_CASE_METHOD(Workspace, "a container that is cut short gives what is there, with a warning") {
    const std::string encoding =
        GENERATE("-c:a alac -movflags faststart -f ipod", "-c:a libopus -f webm", "-c:a flac -f oga");
    INFO(encoding);
    save("in.wav", whiteNoise(192000));
    succeed("ffmpeg -i in.wav " + encoding + " whole");
    write("cut", read("whole").substr(0, read("whole").size() / 2));
    CHECK_THAT(succeed("lapse render -q cut out.wav").err, Catch::Contains("cut short"));
    CHECK(load("out.wav").frames() == Approx(70000).margin(40000));
}

TEST_CASE_METHOD(Workspace, "Ogg gives the samples of opusdec and oggdec, and no warning") {
    const auto [encoding, box] =
        GENERATE(table<std::string, std::string>({{"libopus -frame_duration 2.5", "mkv"},
                                                  {"libopus", "webm"},
                                                  {"libopus -ar 16000", "ogg"},
                                                  {"libvorbis", "webm"}}));
    CAPTURE(encoding, box);
    save("in.wav", whiteNoise(100077));
    const bool isOpus = encoding != "libvorbis";
    succeed(
        "ffmpeg -i in.wav -c:a " + encoding + " box." + box + " && ffmpeg -i box." + box +
        " -c copy copy.ogg && " +
        (isOpus ? "opusdec --float --rate 48000 copy.ogg expected.wav" : "oggdec copy.ogg -o expected.wav"));
    CHECK(nullDepthDb(load("expected.wav"), decodedByLapse(path("copy.ogg"))) >
          (isOpus ? 120 : 80)); // oggdec has 16 bits
}

TEST_CASE_METHOD(Workspace, "Opus that names no input rate, or marks no last page, plays whole at 48 kHz") {
    const std::string family = GENERATE("0", "255");
    save("in.wav", sines(24000, 2));
    succeed("ffmpeg -i in.wav -mapping_family " + family +
            " a.opus && ffmpeg -c:a libopus -i a.opus -c:a pcm_f32le expected.wav");
    withMutagen(*this, "a.opus", R"(from mutagen.ogg import OggPage
file = open('a.opus', 'r+b')
pages = []
while not pages or not pages[-1].last: pages.append(OggPage(file))
pages[0].packets[0] = pages[0].packets[0][:12] + bytes(4) + pages[0].packets[0][16:]
open('rateless.opus', 'wb').write(b''.join(page.write() for page in pages))
pages[-1].last = False
open('endless.opus', 'wb').write(b''.join(page.write() for page in pages)))");
    CHECK(nullDepthDb(load("expected.wav"), decodedByLapse(path("rateless.opus"))) > 60);
    CHECK(decodedByLapse(path("endless.opus")).frames() == Approx(24480).margin(480));
#ifdef __linux__ // elsewhere Lapse also looks for FFmpeg outside the PATH
    succeed("PATH= \"$(command -v lapse)\" render rateless.opus alone.wav --taps exact");
    CHECK(nullDepthDb(load("expected.wav"), load("alone.wav")) > 60);
#endif
}

TEST_CASE_METHOD(Workspace, "Ogg streams of different codecs play one after the other") {
    save("in.wav", sines(24000, 2));
    succeed("ffmpeg -i in.wav a.ogg a.opus a.oga && cat a.ogg a.opus a.oga >joined");
    CHECK(decodedByLapse(path("joined")).frames() == 72000);
}

TEST_CASE_METHOD(Workspace,
                 "FLAC frames that change their rate and channels under one header keep their pitch") {
    save("song.wav", sines(48000, 2));
    succeed("ffmpeg -i song.wav -ar 16000 -af pan=mono\\|c0=c1 -f flac - >intro && ffmpeg -i song.wav -f "
            "flac - >song");
    write("joined", read("intro") + read("song").substr(read("song").find("\xFF\xF8")));
    const Sound sound = decodedByLapse(path("joined"));
    REQUIRE(std::tuple(sound.rateHz, sound.channels, sound.frames()) == std::tuple(48000, 2, 96000));
    CHECK(frequencyHz(sound, 10000, 20000) == Approx(880).margin(1));
    CHECK(std::ranges::equal(std::span(sound.samples).last(96000), load("song.wav").samples));
}

TEST_CASE_METHOD(Workspace, "an MP3 with a VBRI header starts where ffmpeg starts it") {
    save("in.wav", whiteNoise(24000));
    const std::string mp3 = succeed("ffmpeg -i in.wav -id3v2_version 0 -write_xing 0 -b:a 128k -f mp3 -").out;
    std::string table = mp3.substr(0, 4) + std::string(32, '\0') + "VBRI" +
                        formats::bigEndian<2>(1, 1105, 75) +
                        formats::bigEndian<4>(mp3.size() + 384, mp3.size() / 384);
    table.resize(384);
    write("a.mp3", table + mp3);
    succeed("ffmpeg -i a.mp3 -c:a pcm_f32le expected.wav");
    CHECK(nullDepthDb(load("expected.wav"), decodedByLapse(path("a.mp3"))) > 100);
}

TEST_CASE_METHOD(Workspace, "an M4A ends where its edit list or its gapless tag says") {
    const int channels = GENERATE(2, 6); // which go to different decoders
    save("in.wav", sines(20007, channels));
    succeed("ffmpeg -i in.wav edited.m4a -use_editlist 0 tagged.m4a");
    const Sound edited = decodedByLapse(path("edited.m4a"));
    CHECK(edited.frames() == 20007);
    const auto withTag = [&](const std::string& length) {
        withMutagen(*this, "tagged.m4a",
                    "f['----:com.apple.iTunes:iTunSMPB'] = b' 00000000 00000400 000001D9 " + length +
                        "'; f.save()");
        return decodedByLapse(path("tagged.m4a"));
    };
    CHECK(nullDepthDb(edited, withTag("0000000000004E27")) > 100);
    CHECK(withTag("0000000000000100").frames() >= 20007); // a tag that was copied from another file
}

TEST_CASE_METHOD(Workspace, "DTS and AC-3 that pass for samples are refused by name") {
    const auto [encoding, codec] =
        GENERATE(table<std::string, std::string>({{"-c:a ac3 -f spdif", "AC-3"},
                                                  {"-f ac3", "AC-3"},
                                                  {"-c:a dca -strict -2 -b:a 768k -f spdif", "DTS"},
                                                  {"-strict -2 -f dts", "DTS"}}));
    CAPTURE(encoding);
    save("in.wav", whiteNoise(24000));
    succeed("{ head -c 200000 /dev/zero; ffmpeg -i in.wav " + encoding +
            " -; } >coded && "
            "ffmpeg -f s16le -ar 48000 -ac 2 -i coded coded.wav coded.flac");
    for (const std::string name : {"coded.wav", "coded.flac"})
        refuse("lapse render " + name + " out.wav", 1, "it holds " + codec);
}

TEST_CASE_METHOD(Workspace,
                 "a DTS CD's track is refused even from mid-frame, and samples that resemble it are not") {
    save("in.wav", whiteNoise(24000));
    const std::string dts = succeed("ffmpeg -i in.wav -strict -2 -b:a 768k -f dts -").out;
    const auto wordOf14Bits = [&](int index, int channel) {
        const int bit = 14 * (2 * index + channel + 100);
        return (static_cast<std::int32_t>(formats::bigEndianAt(dts, bit / 8, 4) << bit % 8) >> 18) / 32768.0;
    };
    // Seven frames of 1024 bytes fill a whole number of words.
    save("cd.wav", synthesise(20000, 2, wordOf14Bits));
    refuse("lapse render cd.wav out.wav", 1, "it holds DTS");

    constexpr std::array<int, 8> steps{0, 100, 32766, -32767, 32000, -385, 384, 0x0B77};
    save("music.wav",
         synthesise(8000, 1, [&](int index, int) { return steps[index % steps.size()] / 32768.0; }));
    CHECK(decodedByLapse(path("music.wav")).frames() == 8000);
}

TEST_CASE_METHOD(Workspace, "a video without sound, and a playlist, are refused") {
    save("in.wav", sines(6000));
    succeed("ffmpeg " + withVideo + "mute.mkv && ffmpeg -i in.wav part.ts");
    write("list.txt", "ffconcat version 1.0\nfile in.wav\n");
    write("list.m3u8",
          "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n" + path("part.ts").string() + "\n#EXT-X-ENDLIST\n");
    REQUIRE(run("ffmpeg -i list.txt -f null - && ffmpeg -i list.m3u8 -f null -").status == 0);
    refuse("lapse render mute.mkv out.wav", 1, "no audio track");
    refuse("lapse render list.txt out.wav", 1, "list.txt: it is a playlist");
    refuse("lapse render list.m3u8 out.wav", 1, "list.m3u8: it is ");
}

TEST_CASE_METHOD(Workspace, "a name stays a name on its way to FFmpeg") {
    save("in.wav", sines(6000));
    succeed("ffmpeg -i in.wav -c:a alac a.m4a");
    for (const std::string name :
         {"-i x.m4a", "concat:a.m4a|a.m4a", "pipe:0", "$(touch x) `y` \"z\";\n%d.png", "caf\xC3\xA9.m3u8"}) {
        INFO(name);
        write(name, read("a.m4a"));
        succeed("lapse render --taps exact -- '" + name + "' out.wav");
        CHECK((load("out.wav").samples == load("in.wav").samples));
    }
}

#ifdef __linux__
TEST_CASE_METHOD(Workspace, "without FFmpeg the first choices still open, and the rest say what to install") {
    save("in.wav", sines(6000, 2));
    // A program in the current folder does not count.
    succeed("ffmpeg -i in.wav a.m4a a.webm a.flac a.mp3 a.ogg a.opus a.aiff && touch ffmpeg ffprobe");
    const std::string render = "PATH=.: \"$(command -v lapse)\" render ";
    for (const std::string name : {"a.flac", "a.mp3", "a.ogg", "a.opus", "a.aiff"})
        succeed(render + name + " out.wav");
    for (const std::string name : {"a.m4a", "a.webm"})
        refuse(render + name + " out.wav", 1, "apt install ffmpeg");
    write("stub.wav", read("in.wav").substr(0, 30));
    refuse(render + "stub.wav out.wav", 1, "header is damaged");
    refuse(render + "in.wav out.m4a", 1, "apt install ffmpeg");
    write("ffprobe", "#!/bin/sh\necho a library is missing >&2; exit 127");
    succeed("chmod +x ffprobe");
    refuse("PATH=$PWD \"$(command -v lapse)\" render a.m4a out.wav", 1,
           "does not run (a library is missing)");
}
#endif

} // namespace lapse::clitest
