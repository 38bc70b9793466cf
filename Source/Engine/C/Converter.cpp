#include "Engine/C/Boundary.h"
#include "Engine/Require.h"

#include <lapse/Converter.h>
#include <lapse/Windows.h>

#include <algorithm>

static_assert(LAPSE_MDCT_VORBIS == static_cast<int>(lapse::MdctWindow::vorbis) &&
              LAPSE_DFT_RECTANGULAR == static_cast<int>(lapse::DftWindow::rectangular));

// NOLINTBEGIN(readability-identifier-naming): the names are the C header's.

struct lapse_converter {
    explicit lapse_converter(const lapse::ConverterSettings& settings)
        : converter(settings), frameSize(static_cast<int>(settings.mdctWindow.size() / 2)),
          framesUsed(settings.offsetSamples == 0 ? 3 : 4) {}

    lapse::Converter converter;
    int frameSize, framesUsed;
};

namespace {

/// The size must be known to be sane before that much of the caller's memory is touched.
void checkFrameSize(int frameSize) {
    lapse::engine::requireWithin("the frame size", frameSize, 32, 65536);
}

std::vector<float> copyOfWindow(const float* values, int frameSize) {
    checkFrameSize(frameSize);
    return {values, values + 2 * frameSize};
}

template <typename Window>
int writeWindow(int window, int frameSize, float* values) {
    return lapse::c::guarded([&] {
        if (values == nullptr)
            return LAPSE_ERROR_NULL;
        checkFrameSize(frameSize);
        std::ranges::copy(lapse::makeWindow(lapse::c::choice<Window>(window), frameSize), values);
        return LAPSE_OK;
    });
}

} // namespace

int lapse_make_mdct_window(int window, int frame_size, float* values) {
    return writeWindow<lapse::MdctWindow>(window, frame_size, values);
}

int lapse_make_dft_window(int window, int frame_size, float* values) {
    return writeWindow<lapse::DftWindow>(window, frame_size, values);
}

int lapse_converter_create(lapse_converter** converter, int frame_size, const float* mdct_window,
                           const float* dft_window, int taps, int offset_samples, double shift_samples,
                           double shift_bins) {
    return lapse::c::create(converter, mdct_window != nullptr && dft_window != nullptr, [&] {
        return new lapse_converter({copyOfWindow(mdct_window, frame_size),
                                    copyOfWindow(dft_window, frame_size), taps, offset_samples, shift_samples,
                                    shift_bins});
    });
}

int lapse_converter_create_mclt(lapse_converter** converter, int frame_size, const float* mdct_window,
                                int taps) {
    return lapse::c::create(converter, mdct_window != nullptr, [&] {
        return new lapse_converter(lapse::mcltSettings(copyOfWindow(mdct_window, frame_size), taps));
    });
}

void lapse_converter_destroy(lapse_converter* converter) {
    delete converter;
}

// All that Converter::convert would throw for is checked first, since throwing allocates.
int lapse_converter_convert(lapse_converter* converter, const float* const* frames, int first_bin,
                            int bin_count, float* bins) {
    if (converter == nullptr || frames == nullptr || (bins == nullptr && bin_count > 0))
        return LAPSE_ERROR_NULL;
    if (first_bin < 0 || bin_count < 0 || bin_count > converter->frameSize + 1 - first_bin)
        return LAPSE_ERROR_COUNT;
    lapse::MdctFrames spans;
    for (int frame = 0; frame < converter->framesUsed; ++frame) {
        if (frames[frame] == nullptr)
            return LAPSE_ERROR_NULL;
        spans[frame] = std::span(frames[frame], converter->frameSize);
    }
    converter->converter.convert(spans, std::span(reinterpret_cast<std::complex<float>*>(bins), bin_count),
                                 first_bin);
    return LAPSE_OK;
}

// NOLINTEND(readability-identifier-naming)
