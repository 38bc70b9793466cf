#pragma once

#include "Engine/Tape/CodedFrames.h"
#include "Engine/Tape/Track.h"
#include "Vocoder/Onsets/OnsetDetector.h"

#include <memory>

namespace lapse::engine {

using Tracks = std::vector<std::unique_ptr<Track>>;

/// Records a decoder's frames. Channels switch windows on their own, so each has a track. The onset detector
/// needs samples, so it alone gets an inverse MDCT.
class CodedRecorder {
public:
    CodedRecorder(int channels, int frameSize);

    void record(std::span<const MdctFrame> channels, const Tracks& tracks, vocoder::OnsetDetector& onsets);

private:
    FrameImporter importer_;
    std::vector<std::unique_ptr<transform::Synthesiser>> synthesisers_;
};

} // namespace lapse::engine
