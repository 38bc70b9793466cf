#pragma once

#include "Conversion/DirectMethod.h"
#include "Conversion/PlainMethod.h"
#include "Engine/Geometry.h"
#include "Transform/Analyser.h"
#include "Transform/WindowBank.h"
#include "Vocoder/FramePlan.h"
#include "Vocoder/OnsetDetector.h"

#include <memory>

namespace lapse::engine {

/// The recording, as a ring of MDCT frames at each resolution and a list of its onsets, and the
/// converters that read it.
class Tape final : public vocoder::SpectrumSource {
public:
    void prepare(const Setup& setup, const Geometry& geometry, std::int64_t capacitySamples);
    void reset();

    void setTone(const Tone& tone);

    /// The probe sees the next frame of each channel at the main resolution.
    void setProbe(ConversionProbe* probe) { probe_ = probe; }

    void record(const float* const* input, int samples);

    void convert(vocoder::Resolution resolution, int channel, std::int64_t centreSample,
                 transform::Spectrum& spectrum) override;

    [[nodiscard]] std::int64_t recordedSamples() const { return recordedSamples_; }
    [[nodiscard]] const vocoder::OnsetDetector& onsets() const { return onsets_; }
    [[nodiscard]] double directShare() const;

private:
    struct Track {
        Track(int channels, int frameSize, std::int64_t capacitySamples);

        transform::FrameRing ring;
        transform::Analyser analyser;
        transform::WindowBank windows;
        conversion::DirectMethod direct;
        conversion::PlainMethod plain;
    };

    Tone tone_;
    int channels_ = 0;
    std::vector<std::unique_ptr<Track>> tracks_;
    vocoder::OnsetDetector onsets_;
    std::vector<float> cleaned_;
    std::int64_t recordedSamples_ = 0, directFrames_ = 0, plainFrames_ = 0;

    ConversionProbe* probe_ = nullptr;
    transform::Spectrum exact_;
};

} // namespace lapse::engine
