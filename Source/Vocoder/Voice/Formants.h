#pragma once

#include "Vocoder/Analysis/SpectralEnvelope.h"

namespace lapse::vocoder {

/// Scales the `gains` of bins 0 to M so that the envelope's frequencies are multiplied by `ratio`.
void moveFormants(const SpectralEnvelope& envelope, double ratio, std::span<float> gains);

} // namespace lapse::vocoder
