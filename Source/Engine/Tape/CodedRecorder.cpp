#include "Engine/Tape/CodedRecorder.h"

namespace lapse::engine {

CodedRecorder::CodedRecorder(int channels, int frameSize) : importer_(frameSize) {
    for (int channel = 0; channel < channels; ++channel)
        synthesisers_.push_back(std::make_unique<transform::Synthesiser>(1, frameSize));
}

void CodedRecorder::record(std::span<const MdctFrame> channels, const Tracks& tracks,
                           vocoder::OnsetDetector& onsets) {
    for (std::size_t channel = 0; channel < channels.size(); ++channel)
        importer_.append(channels[channel], tracks[channel]->ring());

    const transform::FrameRing& ring = tracks.front()->ring();
    const std::int64_t block = ring.endFrame() - 1;
    if (block < 0)
        return;
    std::array<const float*, limits::maxChannels> samples{};
    for (std::size_t channel = 0; channel < channels.size(); ++channel)
        samples[channel] = synthesisers_[channel]->block(tracks[channel]->ring(), 0, block);
    onsets.process(samples.data(), ring.frameSize());
}

} // namespace lapse::engine
