#include "ConversionBenchmarks.h"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <iostream>
#include <string>
#include <string_view>

namespace {

using lapse::transform::InstructionSet;

constexpr std::string_view setFlag = "--instruction-set=";
constexpr std::array<std::string_view, 3> setNames{"baseline", "avx2", "avx512"};

InstructionSet chosenSet = InstructionSet::baseline;

void printHelp() {
    benchmark::PrintDefaultHelp();
    std::cout << "          [" << setFlag << "{baseline|avx2|avx512}]\n";
}

} // namespace

/// FFTW has no switch for its instruction sets. This takes the place of its own test in a static FFTW.
extern "C" int fftwf_have_simd_avx512() { // NOLINT(readability-identifier-naming)
    return chosenSet == InstructionSet::avx512 ? 1 : 0;
}

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv, printHelp);
    chosenSet = lapse::transform::bestInstructionSet();
    for (int index = 1; index < argc; ++index) {
        const std::string_view argument = argv[index];
        if (!argument.starts_with(setFlag)) {
            std::cerr << "lapse-bench: unknown argument '" << argument << "'; try --help\n";
            return 1;
        }
        const std::string_view name = argument.substr(setFlag.size());
        const auto place = std::ranges::find(setNames, name) - setNames.begin();
        if (place == std::ssize(setNames)) {
            std::cerr << "lapse-bench: the instruction set must be baseline, avx2 or avx512, not '" << name
                      << "'\n";
            return 1;
        }
        chosenSet = static_cast<InstructionSet>(place);
        if (chosenSet > lapse::transform::bestInstructionSet()) {
            std::cerr << "lapse-bench: this processor cannot run " << name << '\n';
            return 1;
        }
    }
    benchmark::AddCustomContext("instruction_set", std::string(setNames[static_cast<int>(chosenSet)]));
    lapse::benchmarks::registerConversionCases(chosenSet);
    benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
}
