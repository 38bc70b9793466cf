#include "AacFrames.h"

#include <stdexcept>

namespace lapse::reproduction {

AacFrames::AacFrames(formats::InputFile& file) : reader_(file.open()) {
    if (reader_->mdctFrames() == nullptr)
        throw std::invalid_argument(file.name() + " is " + reader_->kind());
    const auto size = static_cast<std::size_t>(source().frameSize());
    coefficients_.resize(info().channels * size);
    for (int channel = 0; channel < info().channels; ++channel)
        channels_.push_back({std::span(coefficients_).subspan(channel * size, size)});
}

std::span<const MdctFrame> AacFrames::next() {
    return std::span(channels_).first(source().readFrame(channels_) > 0 ? channels_.size() : 0);
}

} // namespace lapse::reproduction
