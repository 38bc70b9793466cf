#include "Formats/Mutagen.h"

#include <catch2/catch.hpp>

#include <cmath>

namespace lapse::clitest {

using Catch::Contains;

TEST_CASE_METHOD(Workspace, "an audiobook stays an audiobook, with its tags, cover and chapters") {
    save("plain.wav", sines(48007));
    write("chapters.txt",
          ";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/1000\nSTART=0\nEND=400\ntitle=Früh\n"
          "[CHAPTER]\nTIMEBASE=1/1000\nSTART=400\nEND=1000\ntitle=a\\=b\\; \\#2 \\\\ [CHAPTER]\n");
    succeed("ffmpeg -f lavfi -i testsrc=s=64x64 -frames 1 cover.jpg && ffmpeg -i plain.wav -i chapters.txt "
            "-map_metadata 1 book.m4b");
    withMutagen(
        *this, "book.m4b",
        R"(f.update({'©nam': 'Ночь', '©ART': ['One', 'Two'], '©nrt': 'Reader', 'desc': 'About', 'stik': [2],
    'trkn': [(3, 12)], 'tmpo': [100], 'sonm': 'Noch', '©lyr': '[00:00.50]la', 'covr': [open('cover.jpg', 'rb').read()],
    '----:com.apple.iTunes:SERIES': b'Nights', '----:com.apple.iTunes:iTunNORM': b' 0000'}); f.save())");
    CHECK(succeed("lapse render -q book.m4b --out-dir slow -t 1.5").err.empty());

    CHECK(withMutagen(*this, "slow/book.m4b", R"(f.pop('©too', None)
print(f.pop('covr') == [open('cover.jpg', 'rb').read()], f.info.codec)
for key in sorted(f): print(key, *(bytes(each) if key[0] == '-' else each for each in f[key])))") ==
          "True mp4a.40.2\n----:com.apple.iTunes:SERIES b'Nights'\ndesc About\nsonm Noch\nstik 2\ntmpo "
          "67\ntrkn (3, 12)\n"
          "©ART One Two\n©lyr [00:00.75]la\n©nam Ночь\n©nrt Reader\n");
    CHECK(read("slow/book.m4b").substr(4, 8) == "ftypM4B ");
    CHECK_THAT(succeed("ffprobe -v error -show_chapters slow/book.m4b").out,
               Contains("start_time=0.600000\n") && Contains("title=Früh\n") &&
                   Contains("title=a=b; #2 \\ [CHAPTER]\n"));
    succeed("lapse render slow/book.m4b back.wav && ffmpeg -i slow/book.m4b decoded.wav");
    CHECK(load("back.wav").frames() == 72011);
    CHECK(frequencyHz(load("decoded.wav"), 10000, 50000) == Approx(440).margin(0.5));
}

TEST_CASE_METHOD(Workspace, "Apple Lossless stays lossless unless a bitrate is asked") {
    const int channels = GENERATE(2, 8);
    Sound sound = sines(9001, channels);
    sound.rateHz = channels == 2 ? 192000 : 48000;
    save("in.wav", sound);
    succeed("lapse render in.wav first.m4a --bits 16 --taps exact && lapse render first.m4a - --format m4a "
            "--taps exact >second.m4a &&"
            "ffmpeg -i second.m4a back.wav && lapse render first.m4a lossy.m4a --bitrate 256");
    CHECK((load("back.wav").samples == load("in.wav").samples));
    CHECK(withMutagen(*this, "lossy.m4a", "print(f.info.codec)") == "mp4a.40.2\n");
}

TEST_CASE_METHOD(Workspace, "a bitrate sets every lossy format") {
    const std::string name = GENERATE("out.mp3", "out.ogg", "out.opus", "out.m4a");
    save("in.wav", whiteNoise(4 * 48000));
    for (const int kbps : {64, 150}) {
        CAPTURE(name, kbps);
        succeed("lapse render --quality balanced in.wav " + name + " --bitrate " + std::to_string(kbps));
        const std::string packetBytes =
            succeed("ffmpeg -i " + name + " -map 0:a -c copy -f data - | wc -c").out;
        CHECK(std::stod(packetBytes) * 8 / 4000 == Approx(kbps).epsilon(0.1));
    }
    refuse("lapse render in.wav " + name + " --bitrate 2000k", 1,
           "2 channels at 48000 Hz, this format takes a bitrate of");
}

TEST_CASE_METHOD(Workspace, "Vorbis at 96 kHz is resampled to take a bitrate") {
    Sound sound = sines(9600);
    sound.rateHz = 96000;
    save("in.wav", sound);
    CHECK_THAT(succeed("lapse render in.wav out.ogg --bitrate 96").err, Contains("resampled to 48000 Hz"));
    CHECK(load("out.ogg").frames() == 4800);
}

TEST_CASE_METHOD(Workspace, "Opus has its input's length, and one sample for none") {
    for (const int frames : {0, 1, 648, 960, 9001}) {
        save("in.wav", sines(frames, 2));
        succeed("lapse render in.wav out.opus && opusdec out.opus back.wav");
        CHECK(load("back.wav").frames() == std::max(frames, 1));
    }
}

TEST_CASE_METHOD(Workspace, "a chapter in M4A keeps a late start, and ends with the audio") {
    save("in.wav", sines(24000));
    write("chapters.txt", ";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/1000\nSTART=200\nEND=9000\ntitle=Late\n");
    succeed("ffmpeg -i in.wav -i chapters.txt -map_metadata 1 in.mp3 && lapse render in.mp3 out.m4a -t 2");
    CHECK_THAT(succeed("ffprobe -v error -show_chapters -of csv out.m4a").out,
               Contains(",0.400000,1000,1.000000,Late"));
}

TEST_CASE_METHOD(Workspace, "a bitrate that makes no sense is refused") {
    save("in.wav", sines(2000));
    refuse("lapse render in.wav out.flac --bitrate 128", 1, "flac is lossless");
    refuse("lapse render in.wav out.m4a --bitrate 128 --bits 16", 1, "m4a with --bits is lossless");
    refuse("lapse render in.wav out.mp3 --bitrate 128000", 2, "kbit/s, such as 128");
}

TEST_CASE_METHOD(Workspace, "channels with no layout all survive a lossy format, in their order") {
    const std::string name = GENERATE("out.opus", "out.ogg", "out.m4a");
    const int channels = GENERATE(4, 6, 7, 8);
    CAPTURE(name, channels);
    save("in.wav", sines(24000, channels));
    CHECK(succeed("lapse render -q in.wav " + name + " && ffmpeg -i " + name +
                  " decoded.wav && lapse render -q " + name + " back.wav")
              .err.empty());
    for (const Sound& sound : {load("decoded.wav"), load("back.wav")})
        for (int channel = 0; channel < channels; ++channel) {
            CAPTURE(channel);
            double energy = 0;
            for (int sample = 6000; sample < 18000; ++sample)
                energy += std::pow(sound.samples.at(sample * channels + channel), 2);
            REQUIRE(std::sqrt(energy / 6000) == Approx(0.4).margin(0.04));
            CHECK(frequencyHz(sound, 6000, 12000, channel) == Approx(440 * (channel + 1)).margin(5));
        }
}

} // namespace lapse::clitest
