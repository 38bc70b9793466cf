#pragma once

#include "Formats/Audio/Container.h"
#include "Formats/Audio/Quantiser.h"
#include "Formats/Audio/Sndfile.h"

namespace lapse::formats {

/// Writes AIFF, CAF, FLAC and MP3.
class SndfileWriter final : public AudioWriter {
public:
    SndfileWriter(Container container, File& file, AudioInfo info);

    void write(std::span<const float> interleaved) override;
    Warnings finish() override;

private:
    void writeLayout();
    void writeTags();
    void setMp3Bitrate();

    Container container_;
    File& file_;
    AudioInfo info_;
    SF_INFO format_;
    Sndfile sndfile_;
    std::optional<Quantiser> quantiser_;
    bool isEmpty_ = true;
    Warnings warnings_;
};

} // namespace lapse::formats
