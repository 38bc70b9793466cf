#pragma once

#include "Cli/Errors.h"
#include "Cli/Snr/SnrRow.h"
#include "Formats/Audio/AudioReader.h"

#include <functional>

namespace lapse::cli {

/// Fills in each row's `measuredDb`, in one pass: every frame on the MDCT grid of every channel is
/// converted, and compared with the FFT of the same samples. `showProgress` is given the fraction done.
void measureSnr(AudioReader& input, const Tone& tone, int frameSize, std::span<SnrRow> rows,
                const std::function<void(double)>& showProgress);

} // namespace lapse::cli
