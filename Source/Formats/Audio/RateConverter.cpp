#include "Formats/Audio/RateConverter.h"

#include "Formats/System/SharedLibrary.h"

#include <soxr.h>

#include <mutex>

namespace lapse::formats {
namespace {

// soxr keeps its FFT tables in globals, which not every build of it guards.
std::mutex soxrTablesMutex;

} // namespace

struct RateConverter::Library {
    SharedLibrary library{"soxr", 0};
    LAPSE_IMPORT(soxr_create);
    LAPSE_IMPORT(soxr_process);
    LAPSE_IMPORT(soxr_delete);
};

RateConverter::RateConverter(double fromHz, double toHz, int channels, std::string fileName)
    : fileName_(std::move(fileName)), library_(importFor<Library>(fileName_)), channels_(channels) {
    const std::scoped_lock lock(soxrTablesMutex);
    soxr_error_t error = nullptr;
    handle_ = library_.soxr_create(fromHz, toHz, channels, &error, nullptr, nullptr, nullptr);
    check(error);
}

RateConverter::~RateConverter() {
    const std::scoped_lock lock(soxrTablesMutex);
    library_.soxr_delete(handle_);
}

void RateConverter::convert(std::span<const float> input, std::vector<float>& output) {
    constexpr std::size_t roomSamples = 2048;
    const std::scoped_lock lock(soxrTablesMutex);
    const bool isEnd = input.empty();
    for (std::size_t taken = 0, made = 1; isEnd ? made > 0 : !input.empty();) {
        const std::size_t filled = output.size();
        output.resize(filled + roomSamples * channels_);
        check(library_.soxr_process(handle_, isEnd ? nullptr : input.data(), input.size() / channels_, &taken,
                                    &output[filled], roomSamples, &made));
        output.resize(filled + made * channels_);
        input = input.subspan(taken * channels_);
    }
}

void RateConverter::check(const char* error) const {
    if (error != nullptr)
        throw FileError(fileName_, std::string("it could not be resampled: ") + error);
}

} // namespace lapse::formats
