#pragma once

#include "Conversion/ErrorSum.h"
#include "Engine/Tape/ConversionProbe.h"

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>

namespace lapse::players {

/// One frame's converted spectrum, set against the exact DFT of the same frame.
struct SnrReading {
    static constexpr int bandCount = 160;
    static constexpr double lowestHz = 30, highestHz = 20000; ///< the bands are spaced evenly in octaves

    conversion::ErrorSum powers{};
    int offsetSamples = 0; ///< of the frame, from the MDCT grid

    /// The strongest bin in each band. A full-scale sine under a Hann window reads about 1.
    std::array<float, bandCount> convertedPower{}, bandErrorPower{};

    [[nodiscard]] bool silent() const;

    /// Empty for silence, and for a conversion without error.
    [[nodiscard]] std::optional<double> snrDb() const;
};

/// Carries readings from the audio thread to one reader. With no reader it asks for no frames.
class SnrMeter final : public engine::ConversionProbe {
public:
    static constexpr double readingsPerSecond = 30;

    // For the audio thread.
    void setFormat(double sampleRateHz, int channels);
    bool wantsFrame(double outputSample) override;
    void setOffset(int offsetSamples) override { offsetSamples_ = offsetSamples; }
    void measure(int channel, const transform::Spectrum& converted,
                 const transform::Spectrum& exact) override;

    // For the reader.
    void setWatched(bool watched);
    [[nodiscard]] std::optional<SnrReading> pop();

private:
    double sampleRateHz_ = 48000;
    int channels_ = 1, offsetSamples_ = 0;
    double lastSample_ = 0;
    SnrReading gathering_;

    std::atomic<bool> watched_ = false;
    std::array<SnrReading, 16> queue_;
    std::atomic<std::uint32_t> pushed_ = 0, popped_ = 0;
};

} // namespace lapse::players
