#pragma once

#include <array>
#include <complex>
#include <memory>
#include <span>
#include <vector>

namespace lapse {

/// MDCT frame t is X(l) = sqrt(2/M) sum_n mdctWindow(n) x(tM + n) cos(pi/M (n + 1/2 + M/2)(l + 1/2)).
/// A converter gives, for k = 0 .. M,
/// Z(k) = sum_n dftWindow(n) x(tM + offsetSamples + n) exp(-j pi/M (n + shiftSamples)(k + shiftBins)).
struct ConverterSettings {
    std::vector<float> mdctWindow; ///< 2M samples that reconstruct; M is a multiple of 16 from 32 to 65536
    std::vector<float> dftWindow;  ///< any 2M samples
    int taps = 20;                 ///< m_tot; with 4M the result is exact
    int offsetSamples = 0;         ///< 0 to M - 1
    double shiftSamples = 0;
    double shiftBins = 0; ///< -1 to 1; unless it is 0, the converter takes two passes of `taps` each
};

/// Settings for the MCLT of frame t. Its real part is the MDCT, and its imaginary part is minus the MDST.
[[nodiscard]] ConverterSettings mcltSettings(std::span<const float> mdctWindow, int taps);

/// Frames t-1, t, t+1 and t+2, of M coefficients each. At offset 0 the last is not used and may be empty.
using MdctFrames = std::array<std::span<const float>, 4>;

/// Turns MDCT frames into a DFT frame directly, with a few FIR taps (Zhang and Girin, 2013).
/// It remembers no frames, so one serves any number of channels, on one thread at a time.
class Converter {
public:
    /// Throws std::invalid_argument, with the reason, for settings that are not as described above.
    explicit Converter(const ConverterSettings& settings);
    Converter(Converter&&) noexcept;
    Converter& operator=(Converter&&) noexcept;
    ~Converter();

    /// Fills `bins` with Z(firstBin) onward, in time proportional to their number and without allocating.
    /// Throws std::invalid_argument for a frame of the wrong size or a bin outside 0 .. M.
    void convert(const MdctFrames& frames, std::span<std::complex<float>> bins, int firstBin = 0);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace lapse
