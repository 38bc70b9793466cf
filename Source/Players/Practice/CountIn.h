#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

namespace lapse::players {

/// The clicks that lead into a loop. They are added after the stretcher, which would shift and filter them.
class CountIn {
public:
    static constexpr int beats = 4;

    void reset(double sampleRateHz);

    /// Beat 0 is higher than the rest.
    void click(int beat, std::int64_t outputSample) { starts_[beat] = outputSample; }

    void addTo(std::span<float> out, std::int64_t firstSample) const;

private:
    double sampleRateHz_ = 0;
    std::array<std::optional<std::int64_t>, beats> starts_;
};

} // namespace lapse::players
