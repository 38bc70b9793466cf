// The measurements behind the paper's figures, for reproduce.py, as rows of words that end in a value.
//   lapse-reproduce          what depends only on the windows
//   lapse-reproduce RATE_HZ  what is measured on the mono 32-bit floats on standard input

#include "Conversion/DirectMethod.h"
#include "Conversion/PlainMethod.h"
#include "Recording.h"
#include "TableTwo.h"

#include <lapse/Accuracy.h>

#include <cstdio>
#include <iostream>
#include <string>

namespace lapse::reproduction {
namespace {

constexpr int paperFrameSize = 1024, mostPlottedTaps = 64;
constexpr std::array paperWindows{MdctWindow::kbd, MdctWindow::sine};

template <typename... Words>
void printRow(const Words&... words) {
    ((std::cout << words << ' '), ...) << '\n';
}

std::string_view nameOf(MdctWindow window) {
    return mdctWindowNames[static_cast<std::size_t>(window)];
}

void printTaps() {
    const std::vector<float> window = makeWindow(MdctWindow::kbd, paperFrameSize);
    conversion::TapDesigner designer(paperFrameSize);
    const conversion::Taps& taps =
        designer.design({window.data(), window.data(), window.data()},
                        makeWindow(DftWindow::hann, paperFrameSize), 0, paperFrameSize);
    for (const auto& [name, filter] : {std::pair("h0", 1), {"h+", 0}, {"h-", 2}})
        for (int l = 0; l < paperFrameSize; ++l)
            printRow("energy", name, l, taps.energy(filter, l));
}

void printPredictions() {
    for (const MdctWindow window : paperWindows) {
        for (int size = 64; size <= 8192; size *= 2) {
            const AccuracyModel model(makeWindow(window, size), makeWindow(DftWindow::hann, size));
            for (int taps = 1; taps <= mostPlottedTaps; ++taps) {
                const Accuracy accuracy = model.predict(taps);
                printRow("weighted", nameOf(window), size, taps, accuracy.snrDb);
                printRow("paper", nameOf(window), size, taps, accuracy.paperSnrDb);
            }
        }
    }
}

void printConversionSnrs(std::span<const float> audio) {
    const std::vector<float> hann = makeWindow(DftWindow::hann, paperFrameSize);
    for (const MdctWindow window : paperWindows) {
        const transform::FrameRing frames = record(audio, paperFrameSize, window);
        conversion::DirectMethod direct(paperFrameSize, 1, mostPlottedTaps);
        for (int taps = 1; taps <= mostPlottedTaps; ++taps) {
            direct.setTaps(taps);
            printRow("measured", nameOf(window), taps, conversionSnrDb(frames, direct, hann, 0));
            if (window == MdctWindow::kbd && (taps == 20 || taps == 32 || taps == 64))
                for (int eighths = 0; eighths <= 4; ++eighths)
                    printRow("offset", eighths, taps,
                             conversionSnrDb(frames, direct, hann, eighths * paperFrameSize / 8));
        }
    }
}

void printTableTwo(const transform::FrameRing& frames, double sampleRateHz) {
    const int size = frames.frameSize();
    const std::vector<float> hann = makeWindow(DftWindow::hann, size), audio = playBack(frames);
    for (const double speed : tableTwoSpeeds) {
        conversion::PlainMethod plain(1, size);
        const std::vector<float> classicExact = classicVocoder(frames, plain, hann, speed);
        const std::vector<float> productExact = productVocoder(audio, sampleRateHz, std::nullopt, speed);
        for (const int taps : tableTwoTaps) {
            conversion::DirectMethod direct(size, 1, taps);
            printRow("classic", speed, taps,
                     waveformSnrDb(classicVocoder(frames, direct, hann, speed), classicExact));
            printRow("product", speed, taps,
                     waveformSnrDb(productVocoder(audio, sampleRateHz, taps, speed), productExact));
        }
    }
}

std::vector<float> readStandardInput() {
    std::vector<float> audio, block(4096);
    while (const std::size_t count = std::fread(block.data(), sizeof(float), block.size(), stdin))
        audio.insert(audio.end(), block.data(), block.data() + count);
    return audio;
}

} // namespace
} // namespace lapse::reproduction

int main(int argc, char** argv) try {
    using namespace lapse::reproduction;
    if (argc < 2) {
        printTaps();
        printPredictions();
        return 0;
    }
    const double sampleRateHz = std::stod(argv[1]);
    const std::vector<float> audio = readStandardInput();
    printTableTwo(record(audio, paperFrameSize, lapse::MdctWindow::kbd), sampleRateHz);
    printConversionSnrs(audio);
    return 0;
} catch (const std::exception& error) {
    std::cerr << "lapse-reproduce: " << error.what() << '\n';
    return 1;
}
