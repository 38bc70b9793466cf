#pragma once

#include "Engine/CodedRecorder.h"
#include "Engine/Geometry.h"
#include "Transform/Analyser.h"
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

    /// Uses only enough of the capacity for `samples`, and returns how far back the tape reaches by now.
    std::int64_t keep(std::int64_t samples);

    void setTone(const Tone& tone);

    /// The probe sees the next frame of each channel at the main resolution.
    void setProbe(ConversionProbe* probe) { probe_ = probe; }

    void record(const float* const* input, int samples);
    void record(std::span<const MdctFrame> channels);

    void convert(vocoder::Resolution resolution, int channel, std::int64_t centreSample,
                 transform::Spectrum& spectrum) override;

    [[nodiscard]] std::int64_t recordedSamples() const { return recordedSamples_; }
    [[nodiscard]] const vocoder::OnsetDetector& onsets() const { return onsets_; }
    [[nodiscard]] double directShare() const;

private:
    Tone tone_;
    int channels_ = 0;
    Tracks tracks_; ///< one for each resolution, or with a coded recorder for each channel
    std::vector<std::unique_ptr<transform::Analyser>> analysers_;
    std::optional<CodedRecorder> codedRecorder_;
    vocoder::OnsetDetector onsets_;
    std::vector<float> cleaned_;
    std::int64_t recordedSamples_ = 0, directFrames_ = 0, plainFrames_ = 0;

    ConversionProbe* probe_ = nullptr;
    transform::Spectrum exact_;
};

} // namespace lapse::engine
