#pragma once

#include "Formats/Audio/AudioReader.h"
#include "Formats/Audio/Sndfile.h"
#include "Formats/Audio/WavHeader.h"

namespace lapse::formats {

/// Reads every format that libsndfile knows.
class SndfileReader final : public AudioReader {
public:
    /// `wav` is the header of a compressed WAV file, which says more than libsndfile passes on.
    SndfileReader(File& file, const std::optional<WavHeader>& wav);

    /// If not, the file is for another reader, and this one is of no use.
    [[nodiscard]] bool readsCorrectly();

    /// Why libsndfile refuses a file whose format it knows.
    [[nodiscard]] std::optional<std::string> complaint() const;

    [[nodiscard]] const AudioInfo& info() const override { return info_; }
    [[nodiscard]] Warnings warnings() const override;
    std::size_t read(std::span<float> interleaved) override;
    bool seek(std::int64_t sample) override;

private:
    void readLayout(File& file);
    void readMetadata(File& file);
    [[nodiscard]] int codec() const { return format_.format & SF_FORMAT_SUBMASK; }
    [[nodiscard]] bool isAlac() const { return codec() >= SF_FORMAT_ALAC_16 && codec() <= SF_FORMAT_ALAC_32; }
    [[nodiscard]] int container() const { return format_.format & SF_FORMAT_TYPEMASK; }

    SF_INFO format_{};
    bool isDamaged_ = false;
    Sndfile sndfile_;
    AudioInfo info_;
    Speakers fileOrder_, wavOrder_;
    Warnings warnings_;
    std::int64_t samplesRead_ = 0;
};

} // namespace lapse::formats
