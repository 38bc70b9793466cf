#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace lapse::engine {

/// Joins a rendered loop whose ends are not the input itself. An isolation depends on what lies around each
/// moment, and that differs between the two ends. So the last moments before the end are drawn toward what
/// would lead into the start, and any after it fade back from the start's.
class SeamMender {
public:
    /// The places are the output's.
    SeamMender(std::int64_t startSample, std::int64_t endSample, int channels, double sampleRateHz);

    /// Takes the whole output, in order.
    void mend(std::span<float> interleaved);

private:
    std::int64_t startSample_, endSample_, sample_ = 0;
    int channels_, fadeSamples_, keptSamples_;
    std::vector<float> guide_; ///< the loop's start, and in the end what leads into it before that
};

} // namespace lapse::engine
