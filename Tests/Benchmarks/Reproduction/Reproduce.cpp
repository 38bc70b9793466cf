// The measurements behind the paper's figures, for reproduce.py, as rows of words that end in a value.
//   lapse-reproduce model   what depends only on the windows
//   lapse-reproduce signal  what is measured on the mono 32-bit floats on standard input

#include "Conversion/DirectMethod.h"
#include "Recording.h"

#include <lapse/Accuracy.h>

#include <cstdio>
#include <iostream>
#include <string_view>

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
    const std::string_view study = argc == 2 ? argv[1] : "";
    if (study == "model") {
        printTaps();
        printPredictions();
    } else if (study == "signal") {
        printConversionSnrs(readStandardInput());
    } else {
        throw std::invalid_argument("it takes 'model' or 'signal'");
    }
    return 0;
} catch (const std::exception& error) {
    std::cerr << "lapse-reproduce: " << error.what() << '\n';
    return 1;
}
