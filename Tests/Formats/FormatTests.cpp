#include "Cli/Workspace.h"
#include "Formats/Audio/WavHeader.h"
#include "Formats/WavBytes.h"

#include <catch2/catch.hpp>
#include <sndfile.h>

#include <cmath>

namespace lapse::clitest {
namespace {

using Catch::Contains;

constexpr int floatWav = SF_FORMAT_WAV | SF_FORMAT_FLOAT;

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

TEST_CASE_METHOD(Workspace, "an output that cannot hold the rate is resampled, with a notice") {
    const auto [inputHz, name, outputHz] =
        GENERATE(table<int, std::string, int>({{44100, "out.opus", 48000},
                                               {22050, "out.opus", 24000},
                                               {96000, "out.mp3", 48000},
                                               {384000, "out.ogg", 192000},
                                               {70001, "out.flac", 70010}}));
    CAPTURE(inputHz, name);
    Sound sound = synthesise(
        inputHz / 2, 2, [hz = inputHz](int sample, int) { return 0.4 * std::sin(6283.1853 * sample / hz); });
    sound.rateHz = inputHz;
    save("in.wav", sound);
    CHECK_THAT(succeed("lapse render -q -t 2 in.wav " + name).err,
               Contains("resampled to " + std::to_string(outputHz) + " Hz"));
    const Sound output = load(name);
    CHECK(output.rateHz == outputHz);
    CHECK(output.frames() == Approx(outputHz).margin(1));
    CHECK(frequencyHz(output, outputHz / 4, outputHz / 2) == Approx(1000).margin(0.5));
}

TEST_CASE_METHOD(Workspace, "384 kHz and 64 channels are stretched, each channel with its own tone") {
    const auto [rateHz, channels, name] = GENERATE(table<int, int, std::string>(
        {{384000, 2, "out.flac"}, {48000, 64, "out.wav"}, {48000, 16, "out.caf"}, {48000, 10, "out.ogg"}}));
    CAPTURE(rateHz, channels);
    Sound sound = synthesise(rateHz / 4, channels, [hz = rateHz](int sample, int channel) {
        return 0.4 * std::sin(6.2831853 * (300 + 150 * channel) * sample / hz);
    });
    sound.rateHz = rateHz;
    save("in.wav", sound);
    CHECK(succeed("lapse render -q -t 2 -f 1.5 in.wav " + name + " && lapse render -q " + name + " back.wav")
              .err.empty());
    const Sound output = load("back.wav");
    REQUIRE(std::tuple(output.rateHz, output.channels, output.frames()) ==
            std::tuple(rateHz, channels, rateHz / 2));
    for (int channel = 0; channel < channels; ++channel)
        CHECK(frequencyHz(output, rateHz / 8, rateHz / 4, channel) ==
              Approx(450 + 225 * channel).epsilon(0.002));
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
