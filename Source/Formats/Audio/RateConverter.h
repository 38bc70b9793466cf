#pragma once

#include <span>
#include <string>
#include <vector>

struct soxr; // NOLINT(readability-identifier-naming): the library's

namespace lapse::formats {

/// Changes the sample rate of interleaved audio with soxr. The output is aligned with the input.
class RateConverter {
public:
    /// `fileName` is for errors.
    RateConverter(double fromHz, double toHz, int channels, std::string fileName);
    ~RateConverter();
    RateConverter(const RateConverter&) = delete;
    RateConverter& operator=(const RateConverter&) = delete;

    /// Appends to `output`. No input means the end, and gives up what the filter still holds.
    void convert(std::span<const float> input, std::vector<float>& output);

private:
    struct Library;

    void check(const char* error) const;

    std::string fileName_;
    const Library& library_;
    std::size_t channels_;
    soxr* handle_ = nullptr;
};

} // namespace lapse::formats
