#include "Editor/Converter/OffsetPrediction.h"

#include "Conversion/OffsetAccuracy.h"

namespace lapse::editor {

void OffsetPrediction::setUp(const Tone& tone, int frameSize) {
    if (frameSize != frameSize_)
        offsets_.clear();
    if (frameSize != frameSize_ || tone.taps != tone_.taps || tone.mdctWindow != tone_.mdctWindow ||
        tone.dftWindow != tone_.dftWindow)
        snrDbAtOffset_.clear();
    tone_ = tone;
    frameSize_ = frameSize;
}

void OffsetPrediction::note(int offsetSamples) {
    // Just after a change of quality, a reading may still be of the old frame size.
    if (offsetSamples >= frameSize_)
        return;
    constexpr std::size_t keptFrames = 48;
    offsets_.push_back(offsetSamples);
    if (offsets_.size() > keptFrames)
        offsets_.pop_front();
}

std::optional<double> OffsetPrediction::snrDb() {
    if (offsets_.empty())
        return std::nullopt;
    double sumDb = 0;
    for (const int offset : offsets_) {
        const auto [known, isNew] = snrDbAtOffset_.try_emplace(offset);
        if (isNew)
            known->second =
                conversion::predictSnrDb(makeWindow(tone_.mdctWindow, frameSize_),
                                         makeWindow(tone_.dftWindow, frameSize_), offset, tone_.taps);
        sumDb += known->second;
    }
    return sumDb / static_cast<double>(offsets_.size());
}

} // namespace lapse::editor
