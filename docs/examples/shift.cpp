// A real-time pitch shifter. A loop over a file of raw mono floats at 48 kHz stands in for the sound card.
//
//     ffmpeg -i guitar.wav -ac 1 -ar 48000 -f f32le in.raw
//     ./shift in.raw out.raw -5
//     ffplay -f f32le -ar 48000 out.raw

#include <lapse/Realtime.h>

#include <array>
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>

class Pedal {
public:
    /// For any thread. The shifter itself serves only one at a time.
    void turnKnob(double semitones) { semitones_ = semitones; }

    /// The same at every pitch, so a host need be told only once.
    [[nodiscard]] int latencySamples() const { return shifter_.latencySamples(); }

    /// The audio callback: it neither allocates nor locks, and takes blocks of any length.
    void process(float* samples, std::int64_t count) noexcept {
        shifter_.setPitchSemitones(semitones_);
        shifter_.process(&samples, &samples, count); // one pointer for each channel, here in place
    }

private:
    // Construction allocates, so it must not happen on the audio thread.
    lapse::Shifter shifter_{{.sampleRateHz = 48000, .channels = 1, .quality = lapse::Quality::live}};
    std::atomic<double> semitones_ = 0;
};

int fail(const char* subject, const char* reason) {
    std::cerr << subject << ": " << reason << '\n';
    return EXIT_FAILURE;
}

int main(int argc, char** argv) {
    if (argc != 4)
        return fail("Usage", "shift IN.raw OUT.raw SEMITONES");
    char* end = nullptr;
    const double semitones = std::strtod(argv[3], &end);
    if (end == argv[3] || *end != 0 || !(std::abs(semitones) <= lapse::limits::maxShiftSemitones))
        return fail(argv[3], "not a number from -24 to 24");
    std::ifstream input(argv[1], std::ios::binary);
    if (!input)
        return fail(argv[1], "cannot be read");
    if (std::filesystem::exists(argv[2]) && std::filesystem::equivalent(argv[1], argv[2]))
        return fail(argv[2], "is the input");
    std::ofstream output(argv[2], std::ios::binary);

    Pedal pedal;
    pedal.turnKnob(semitones);
    std::cout << "The output is " << pedal.latencySamples() << " samples late\n";

    std::array<float, 128> block{};
    char* const bytes = reinterpret_cast<char*>(block.data());
    while (const std::streamsize byteCount = input.read(bytes, sizeof block).gcount()) {
        pedal.process(block.data(), byteCount / std::streamsize{sizeof(float)});
        output.write(bytes, byteCount);
    }
    return output.flush() ? EXIT_SUCCESS : fail(argv[2], "cannot be written");
}
