#include "Cli/Workspace.h"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include <cmath>
#include <complex>
#include <random>

using namespace lapse::clitest;

namespace {

/// A chord with a burst of noise every 0.4 s, earlier on the right, so that the blocks switch.
Sound drumsOverChord(int rateHz, int channels, double seconds = 2) {
    std::mt19937 random(1);
    Sound sound = synthesise(static_cast<int>(seconds * rateHz) + 7, channels, [&](int frame, int channel) {
        const double time = static_cast<double>(frame) / rateHz,
                     sinceHit = std::fmod(time + 0.1 + 0.15 * channel, 0.4);
        const double noise = static_cast<double>(random() % 2001) / 1000 - 1;
        return 0.1 * std::sin(1382 * time) + 0.06 * std::sin(3470 * time + channel) +
               0.03 * std::sin(8290 * time) + noise * (0.002 + 0.5 * std::exp(-sinceHit / 0.012));
    });
    sound.rateHz = rateHz;
    return sound;
}

void encodeAac(Workspace& space, const Sound& sound, const std::string& name, const std::string& flags = "") {
    space.save("source.wav", sound);
    space.succeed("ffmpeg -v error -y -i source.wav -c:a aac -aac_pns 0 " + flags + " " + name);
}

} // namespace

#ifdef LAPSE_HAS_AAC

namespace {

Sound decodedByFfmpeg(Workspace& space, const std::string& name) {
    space.succeed("ffmpeg -v error -y -i " + name + " -c:a pcm_f32le ffmpeg.wav");
    return space.load("ffmpeg.wav");
}

Sound renderedFrom(Workspace& space, const std::string& arguments) {
    space.succeed("lapse render -q " + arguments + " out.wav");
    return space.load("out.wav");
}

Sound excerptOf(Sound sound, double fromSeconds, double toSeconds) {
    const auto at = [&](double seconds) {
        return sound.samples.begin() + std::lround(seconds * sound.rateHz) * sound.channels;
    };
    sound.samples = {at(fromSeconds), at(toSeconds)};
    return sound;
}

/// Between the compressed magnitudes of the first channel, at mapped moments.
double spectralErrorDb(const Sound& input, const Sound& output, double timeRatio) {
    constexpr int size = 512;
    const auto loudness = [](const Sound& sound, double centre, int bin) {
        std::complex<double> sum;
        for (int n = 0; n < size; ++n)
            sum += std::polar(std::pow(std::sin(3.14159265 * n / size), 2), -6.2831853 * bin * n / size) *
                   static_cast<double>(sound.samples[(std::lround(centre) + n - size / 2) * sound.channels]);
        return std::pow(std::abs(sum), 0.6);
    };
    double error = 0, whole = 0;
    for (int centre = 2 * size; centre + 2 * size < input.frames(); centre += 601) {
        for (int bin = 1; bin < 180; bin += 1 + bin / 8) {
            const double wanted = loudness(input, centre, bin);
            error += std::pow(loudness(output, centre * timeRatio, bin) - wanted, 2);
            whole += wanted * wanted;
        }
    }
    return 10 * std::log10(error / whole);
}

} // namespace

TEST_CASE("AAC has ffmpeg's alignment and samples, decoded first or from its MDCT frames") {
    const auto [name, rateHz, channels] = GENERATE(table<std::string, int, int>({{"a.m4a", 44100, 2},
                                                                                 {"a.aac", 48000, 2},
                                                                                 {"a.m4a", 16000, 1},
                                                                                 {"a.aac", 8000, 1},
                                                                                 {"a.aac", 22050, 2},
                                                                                 {"a.m4a", 96000, 1}}));
    CAPTURE(name, rateHz, channels);
    Workspace space;
    encodeAac(space, drumsOverChord(rateHz, channels), name);
    Sound reference = decodedByFfmpeg(space, name);
    if (name == "a.m4a") // FFmpeg 5 plays the encoder's padding too
        reference.samples.resize(space.load("source.wav").samples.size());
    for (const auto& [flags, leastDb] :
         {std::pair{" --taps exact", 100}, {" --from-mdct --taps exact", 100}, {" --from-mdct", 55}}) {
        CAPTURE(flags);
        const Sound sound = renderedFrom(space, name + flags);
        REQUIRE(std::tuple(sound.rateHz, sound.channels, sound.frames()) ==
                std::tuple(rateHz, channels, reference.frames()));
        CHECK(nullDepthDb(reference, sound) > leastDb);
    }
}

TEST_CASE("An M4A that was cut without encoding starts where ffmpeg starts it, and keeps its tags") {
    Workspace space;
    encodeAac(space, drumsOverChord(44100, 2), "a.m4a", "-metadata title='Étude 7'");
    space.succeed("ffmpeg -v error -ss 0.517 -i a.m4a -c copy cut.m4a");
    Sound reference = decodedByFfmpeg(space, "cut.m4a");
    reference.samples.resize(2 * 65400); // the 1483 ms of its edit list
    for (const std::string flags : {"", " --from-mdct"})
        CHECK(nullDepthDb(reference, renderedFrom(space, "cut.m4a" + flags)) > 55);
    CHECK_THAT(space.read("out.wav"), Catch::Contains("Étude 7"));
    CHECK(nullDepthDb(reference, renderedFrom(space, "- < cut.m4a")) > 55);
}

TEST_CASE("AAC from libfaac starts where ffmpeg starts it") {
    Workspace space;
    const std::string name = GENERATE("a.aac", "a.m4a");
    encodeAac(space, drumsOverChord(44100, 2, 0.5), name, name == "a.m4a" ? "-use_editlist 0" : "");
    // ffmpeg's encoder signs its first frame too, one byte earlier.
    std::string bytes = space.read(name);
    space.write(name, bytes.replace(bytes.find("Lavc"), 12, " libfaac 1.3"));
    const Sound reference = decodedByFfmpeg(space, name);
    REQUIRE(reference.frames() == 22 * 1024);
    for (const std::string flags : {"", " --from-mdct"})
        CHECK(nullDepthDb(reference, renderedFrom(space, name + flags)) > 55);
}

TEST_CASE("Only frames near short blocks take the plain method") {
    Workspace space;
    const auto shareOf = [&](const Sound& sound) {
        encodeAac(space, sound, "a.m4a");
        return nlohmann::json::parse(
                   space.succeed("lapse render a.m4a out.wav -t 1.2 --from-mdct --json").out)["direct_share"]
            .get<double>();
    };
    CHECK(shareOf(sines(200000, 2)) > 0.95);
    CHECK(shareOf(drumsOverChord(44100, 2)) == Approx(0.65).margin(0.2));
}

TEST_CASE("Frames that take the plain method do not count in the reported SNR") {
    // Clicks 50 dB above steady noise are most of the energy, and lie in short blocks.
    Workspace space;
    Sound sound = whiteNoise(480000);
    const auto snrOf = [&](int clickSamples) {
        Sound scaled = sound;
        for (int index = 0; index < std::ssize(sound.samples); ++index)
            scaled.samples[index] *= index / 2 % 12000 < clickSamples ? 3.0F : 0.01F;
        encodeAac(space, scaled, "a.m4a");
        return nlohmann::json::parse(
                   space.succeed("lapse render a.m4a out.wav -t 1.2 --from-mdct --taps 10 --json")
                       .out)["snr_db"]
            .get<double>();
    };
    CHECK(snrOf(100) < snrOf(0) + 1); // counting them would add 15 dB
    CHECK_THAT(space.succeed("lapse render a.m4a out.wav --from-mdct").err,
               Catch::Contains("% of frames converted directly"));
}

TEST_CASE("Stretched from its MDCT frames, AAC scores within half a decibel of decoding first") {
    Workspace space;
    encodeAac(space, drumsOverChord(44100, 2, 3), "a.m4a", "-b:a 192k");
    const Sound input = decodedByFfmpeg(space, "a.m4a");
    for (const double timeRatio : {0.7, 1.6}) {
        const std::string flags = "a.m4a -t " + std::to_string(timeRatio);
        const double decodedFirstDb =
            spectralErrorDb(input, renderedFrom(space, flags + " --frame 1024"), timeRatio);
        CHECK(decodedFirstDb < -8);
        CHECK(spectralErrorDb(input, renderedFrom(space, flags + " --from-mdct"), timeRatio) ==
              Approx(decodedFirstDb).margin(0.5));
    }
}

TEST_CASE("What --from-mdct cannot take is decoded first, with a notice") {
    Workspace space;
    const auto [channels, flags, notice] = GENERATE(table<int, std::string, std::string>(
        {{6, "", "6 channels"}, {2, "-profile:a aac_main -aac_pred 0", "profile Main"}}));
    encodeAac(space, drumsOverChord(48000, channels, 0.7), "a.m4a", flags);
    CHECK_THAT(space.succeed("lapse render -q --from-mdct a.m4a out.wav").err, Catch::Contains(notice));
    Sound reference = decodedByFfmpeg(space, "a.m4a");
    reference.samples.resize(space.load("source.wav").samples.size());
    CHECK(nullDepthDb(reference, space.load("out.wav")) > 55);
    CHECK_THAT(space.succeed("lapse render -q --from-mdct source.wav out.wav").err,
               Catch::Contains("not AAC"));
}

TEST_CASE("A stream that is declared as HE-AAC is decoded first, at twice its core's rate") {
    Workspace space;
    Sound tone = sines(24000, 2);
    tone.rateHz = 24000;
    encodeAac(space, tone, "a.m4a");
    // ffmpeg writes no HE-AAC, but it says "no SBR" in as many bytes as "SBR at 48 kHz" takes.
    std::string bytes = space.read("a.m4a");
    const std::size_t config = bytes.rfind(std::string("\x13\x10\x56\xE5\x00", 5));
    REQUIRE(config != std::string::npos);
    bytes[config + 4] = '\x98';
    space.write("he.m4a", bytes);
    CHECK_THAT(space.succeed("lapse render -q --from-mdct he.m4a out.wav").err,
               Catch::Contains("decoded first"));
    const Sound sound = space.load("out.wav");
    CHECK(sound.rateHz == 48000);
    CHECK(sound.frames() == 48000);
    CHECK(frequencyHz(sound, 10000, 20000) == Approx(frequencyHz(tone, 5000, 10000)).epsilon(0.001));
}

TEST_CASE("A damaged frame of AAC gives a warning and a short gap") {
    const std::string name = GENERATE("a.m4a", "a.aac"), flags = GENERATE("", " --from-mdct");
    CAPTURE(name, flags);
    Workspace space;
    encodeAac(space, drumsOverChord(44100, 2, 3), name);
    const Sound whole = renderedFrom(space, name + flags);
    const std::string bytes = space.read(name);
    space.write("bad", std::string(bytes).replace(bytes.size() / 2, 500, 500, '\xAB'));
    CHECK_THAT(space.succeed("lapse render -q bad out.wav" + flags).err, Catch::Contains("damaged frame"));
    const Sound damaged = space.load("out.wav");
    REQUIRE(damaged.frames() == whole.frames());
    CHECK(peakOf(damaged) < 1.5);
    CHECK(nullDepthDb(excerptOf(whole, 0, 1.3), excerptOf(damaged, 0, 1.3)) > 55);
    CHECK(nullDepthDb(excerptOf(whole, 1.8, 3), excerptOf(damaged, 1.8, 3)) > 55);
}

TEST_CASE("AAC that is cut at either end, tagged or scrambled never crashes") {
    Workspace space;
    encodeAac(space, drumsOverChord(44100, 2, 1), "a.aac",
              "-write_id3v2 1 -write_apetag 1 -metadata title=Tagged");
    CHECK(space.succeed("lapse render -q a.aac out.wav").err.empty());
    CHECK_THAT(space.read("out.wav"), Catch::Contains("Tagged"));
    space.write("middle", space.read("a.aac").substr(1000, 9000));
    CHECK_THAT(space.succeed("lapse render -q middle out.wav --from-mdct").err, Catch::Contains("cut short"));

    encodeAac(space, drumsOverChord(44100, 2, 1), "a.m4a", "-movflags faststart");
    space.write("start", space.read("a.m4a").substr(0, 9000));
    CHECK_THAT(space.succeed("lapse render -q start out.wav").err, Catch::Contains("cut short"));

    std::mt19937 random(2);
    for (int round = 0; round < 20; ++round) {
        std::string bytes = space.read(round < 16 ? "a.aac" : "a.m4a");
        for (int hit = 0; hit < 40; ++hit)
            bytes[random() % bytes.size()] = static_cast<char>(random());
        space.write("scrambled", bytes);
        CHECK(space
                  .run(std::string("lapse render -q scrambled out.wav") +
                       (round % 2 == 0 ? "" : " --from-mdct"))
                  .status <= 1);
    }
}

TEST_CASE("A protected or broken MP4 is refused with the cause") {
    Workspace space;
    const std::string key(32, '1');
    encodeAac(space, sines(9000), "locked.m4a",
              "-encryption_scheme cenc-aes-ctr -encryption_key " + key + " -encryption_kid " + key);
    space.succeed(
        "ffmpeg -v error -i source.wav -c:a alac lossless.m4a && head -c 2000 lossless.m4a > broken.m4a");
    space.refuse("lapse render locked.m4a out.wav", 1, "copy-protected");
    space.refuse("lapse render broken.m4a out.wav", 1, "index is missing");
}

#else

TEST_CASE("Built without FAAD2, AAC is decoded first, with a notice") {
    Workspace space;
    const std::string name = GENERATE("a.m4a", "a.aac");
    encodeAac(space, drumsOverChord(44100, 2), name);
    CHECK_THAT(space.succeed("lapse render -q --from-mdct " + name + " out.wav").err,
               Catch::Contains("decoded first"));
}

#endif
