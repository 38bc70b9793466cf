#pragma once

#include "Engine/Geometry.h"
#include "Engine/Tape/CodedRecorder.h"
#include "Engine/Tape/ConversionProbe.h"
#include "Transform/Analyser.h"
#include "Vocoder/Analysis/Analyser.h"
#include "Vocoder/Forecast/Forecast.h"
#include "Vocoder/Onsets/OnsetDetector.h"

#include <memory>

namespace lapse::engine {

/// The recording, as a ring of MDCT frames at each resolution and a list of its onsets, and the
/// converters that read it.
class Tape final : public vocoder::SpectrumSource, private vocoder::ShortFrameSource {
public:
    void prepare(const Setup& setup, const Geometry& geometry, std::int64_t capacitySamples);
    void reset();

    /// Uses only enough of the capacity for `samples`, and returns how far back the tape reaches by now.
    std::int64_t keep(std::int64_t samples);

    /// As FrameRing::commit.
    void commit(std::int64_t samples);

    void setTone(const Tone& tone);

    /// The probe sees the next frame of each channel from the main track, the one that covers the whole band.
    void setProbe(ConversionProbe* probe) { probe_ = probe; }

    void record(const float* const* input, int samples);
    void record(std::span<const MdctFrame> channels);

    /// The conversions that follow use only this much of the tape.
    void limitTo(std::int64_t recordedSamples) { usableSamples_ = recordedSamples; }

    void aim(std::int64_t tapeSample, bool keepsCentre) override;
    void convert(vocoder::Resolution resolution, int channel, std::int64_t centreSample,
                 transform::Spectrum& spectrum) override;

    [[nodiscard]] std::int64_t recordedSamples() const { return recordedSamples_; }
    [[nodiscard]] const vocoder::OnsetDetector& onsets() const { return onsets_; }
    [[nodiscard]] double directShare() const;

private:
    void convertShort(int channel, std::int64_t frame, transform::Spectrum& spectrum) override;
    void convertTrack(std::size_t index, int channel, std::int64_t centreSample,
                      transform::Spectrum& spectrum);

    Geometry geometry_;
    Tone tone_;
    int channels_ = 0;
    Tracks tracks_; ///< the main track, then any other; with a coded recorder, one for each channel
    std::vector<std::unique_ptr<transform::Analyser>> analysers_;
    std::optional<CodedRecorder> codedRecorder_;
    std::optional<vocoder::Forecast> forecast_; ///< reads the last track
    vocoder::OnsetDetector onsets_;
    std::vector<float> cleaned_;
    std::int64_t recordedSamples_ = 0, usableSamples_ = 0, directFrames_ = 0, plainFrames_ = 0;

    ConversionProbe* probe_ = nullptr;
    transform::Spectrum exact_;
};

} // namespace lapse::engine
