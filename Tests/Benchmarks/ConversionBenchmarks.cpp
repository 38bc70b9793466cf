// The direct method against the plain one. An iteration converts one frame, and the next iteration the
// frame after it, so neither side can reuse a result.

#include "ConversionBenchmarks.h"

#include "Conversion/DirectMethod.h"
#include "Conversion/PlainMethod.h"
#include "FusedPlainMethod.h"

#include <lapse/Accuracy.h>
#include <lapse/Windows.h>

#include <benchmark/benchmark.h>

#include <algorithm>
#include <random>

namespace lapse::benchmarks {
namespace {

using transform::BinRange;
using transform::InstructionSet;

// More than the plain method remembers, so that it transforms a new frame every time.
constexpr int cycledFrames = 8;
constexpr int offsetsPerBlock = 16;

const std::vector<std::int64_t> frameSizes{64, 256, 512, 1024, 2048, 4096, 8192};
const std::vector<std::int64_t> tapTotals{5, 10, 15, 20, 32, 48, 64};

int frameSizeOf(const benchmark::State& state) {
    return static_cast<int>(state.range(0));
}

int tapsOf(const benchmark::State& state) {
    return static_cast<int>(state.range(1));
}

transform::FrameRing ringOfNoise(int frameSize) {
    transform::FrameRing ring;
    ring.prepare(1, frameSize, cycledFrames + 3, transform::standardSlopes(frameSize));
    std::mt19937 random(1);
    std::normal_distribution<float> noise;
    for (int frame = 0; frame < cycledFrames + 3; ++frame) {
        std::generate_n(ring.nextFrame(0), frameSize, [&] { return noise(random); });
        ring.push(static_cast<transform::SlopeId>(MdctWindow::kbd));
    }
    return ring;
}

transform::AlignedVector<float> alignedHann(int frameSize) {
    const std::vector<float> window = makeWindow(DftWindow::hann, frameSize);
    return {window.begin(), window.end()};
}

/// Against the product's exact spectra, so that no broken method gets a time.
double checkedSnrDb(conversion::Method& method, const transform::FrameRing& ring,
                    conversion::Request request) {
    const int size = ring.frameSize();
    transform::Spectrum converted(size + 1), exact(size + 1);
    for (int frame = 0; frame < 3; ++frame) {
        request.startSample += size;
        method.convert(ring, request, converted);
    }
    conversion::PlainMethod(1, size).convert(ring, request, exact);
    double signal = 0, error = 0;
    for (int k = request.bins.first; k < request.bins.end; ++k) {
        signal += std::norm(std::complex(exact.real[k], exact.imag[k]));
        error +=
            std::norm(std::complex(exact.real[k] - converted.real[k], exact.imag[k] - converted.imag[k]));
    }
    return 10 * std::log10(signal / error);
}

/// Off the grid, the frames take each of the 15 other offsets in turn.
void timeFrames(benchmark::State& state, conversion::Method& method, bool offGrid, BinRange bins) {
    const int size = frameSizeOf(state);
    const transform::FrameRing ring = ringOfNoise(size);
    const auto window = alignedHann(size);
    const bool direct = dynamic_cast<conversion::DirectMethod*>(&method) != nullptr;
    const double leastSnrDb = direct ? std::min(2 * tapsOf(state), 40) : 110;
    if (!(checkedSnrDb(method, ring, {0, offGrid ? size / 4 : 0, window, bins}) > leastSnrDb)) {
        state.SkipWithError("the spectra are wrong");
        return;
    }
    transform::Spectrum spectrum(size + 1);
    int frame = 0, place = 0;
    const auto convertNext = [&] {
        frame = (frame + 1) % cycledFrames;
        place = offGrid ? place % (offsetsPerBlock - 1) + 1 : 0;
        method.convert(ring, {0, frame * size + place * size / offsetsPerBlock, window, bins}, spectrum);
        benchmark::DoNotOptimize(spectrum.real.data());
        benchmark::ClobberMemory();
    };
    for (int warmUp = 0; warmUp < offsetsPerBlock; ++warmUp)
        convertNext();
    for ([[maybe_unused]] auto iteration : state)
        convertNext();
    state.SetItemsProcessed(state.iterations() * (bins.end - bins.first));
}

/// The multiplications, fused or not, that the kernel does for a frame on the grid.
int multipliesOnGrid(int frameSize, int totalTaps) {
    const auto [centre, plus, minus] =
        AccuracyModel(makeWindow(MdctWindow::kbd, frameSize), alignedHann(frameSize)).predict(totalTaps).taps;
    // Taps go in pairs, for two products. The first of h0 and of h+ goes alone; the phase factor takes four.
    const auto paired = [](int taps) { return (taps + 1) / 2 * 2; };
    const auto centred = [&](int taps) { return taps == 0 ? 0 : 1 + paired(taps - 1); };
    return (centred(centre) + centred(plus) + paired(minus) + 4) * (frameSize + 1);
}

void timeDirect(benchmark::State& state, bool offGrid, InstructionSet set) {
    conversion::DirectMethod method(frameSizeOf(state), offsetsPerBlock, tapsOf(state), set);
    timeFrames(state, method, offGrid, {0, frameSizeOf(state) + 1});
    // Off the grid a tap takes two products, and the phase factor four.
    state.counters["multiplies"] = offGrid ? (2 * tapsOf(state) + 4) * (frameSizeOf(state) + 1)
                                           : multipliesOnGrid(frameSizeOf(state), tapsOf(state));
}

void timeFusedPlain(benchmark::State& state, InstructionSet set) {
    FusedPlainMethod method(frameSizeOf(state), set);
    timeFrames(state, method, false, {0, frameSizeOf(state) + 1});
}

/// What the core can do at best, to set beside the counter `multiplies` of the other cases.
void timePeakRate(benchmark::State& state, InstructionSet set) {
    const auto& kernels = transform::kernelsFor<BenchmarkKernels>(set);
    double multiplies = 0;
    for ([[maybe_unused]] auto iteration : state) {
        float value = 0.5F;
        multiplies = kernels.multiplyAdd(1000, &value);
        benchmark::DoNotOptimize(value);
    }
    state.counters["multiplies"] = multiplies;
}

void timeProductPlain(benchmark::State& state, bool offGrid, InstructionSet set) {
    conversion::PlainMethod method(1, frameSizeOf(state), transform::Planning::fastest, set);
    timeFrames(state, method, offGrid, {0, frameSizeOf(state) + 1});
}

void timeSubband(benchmark::State& state, InstructionSet set) {
    const int size = frameSizeOf(state);
    conversion::DirectMethod method(size, offsetsPerBlock, tapsOf(state), set);
    timeFrames(state, method, false, {size / 4, size / 4 + size / 16});
}

/// What the first frame at a new offset costs: its taps, their split and its phase factors.
void timeDesign(benchmark::State& state, InstructionSet set) {
    conversion::DirectMethod method(frameSizeOf(state), 1, tapsOf(state), set);
    timeFrames(state, method, true, {0, frameSizeOf(state) + 1});
}

void timeConstruction(benchmark::State& state, InstructionSet set) {
    for ([[maybe_unused]] auto iteration : state) {
        conversion::DirectMethod method(frameSizeOf(state), offsetsPerBlock, tapsOf(state), set);
        benchmark::DoNotOptimize(method);
    }
}

} // namespace

void registerConversionCases(InstructionSet widest) {
    using benchmark::RegisterBenchmark;
    RegisterBenchmark("direct", timeDirect, false, widest)->ArgsProduct({frameSizes, tapTotals});
    RegisterBenchmark("plain", timeFusedPlain, widest)->ArgsProduct({frameSizes});
    RegisterBenchmark("exact", timeProductPlain, false, widest)->ArgsProduct({frameSizes});
    RegisterBenchmark("offgrid", timeDirect, true, widest)->ArgsProduct({frameSizes, {20, 32}});
    RegisterBenchmark("offgrid-exact", timeProductPlain, true, widest)->ArgsProduct({frameSizes});
    RegisterBenchmark("subband", timeSubband, widest)->ArgsProduct({frameSizes, {20, 32}});
    RegisterBenchmark("new-offset", timeDesign, widest)->Args({1024, 32});
    RegisterBenchmark("peak", timePeakRate, widest);
    RegisterBenchmark("construct", timeConstruction, widest)->Args({1024, 256});
    for (const auto& [name, set] :
         {std::pair("baseline", InstructionSet::baseline), {"avx2", InstructionSet::avx2}}) {
        if (set >= widest)
            continue;
        RegisterBenchmark((name + std::string("-direct")).c_str(), timeDirect, false, set)->Args({1024, 20});
        RegisterBenchmark((name + std::string("-offgrid")).c_str(), timeDirect, true, set)->Args({1024, 32});
    }
}

} // namespace lapse::benchmarks
