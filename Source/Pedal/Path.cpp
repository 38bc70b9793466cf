#include "Pedal/Path.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lapse::pedal {

Path::Path(const StreamSettings& settings)
    : shifter_(settings), delays_(settings.channels, std::vector<float>(shifter_.latencySamples())) {}

void Path::reset() {
    shifter_.reset();
    for (std::vector<float>& delay : delays_)
        std::ranges::fill(delay, 0.0F);
}

void Path::follow(const Controls& controls, double bendSemitones) {
    shifter_.setPitchSemitones(controls[Control::pitch] + bendSemitones);
    shifter_.setTone(controls.tone());
    shifter_.setVoices(controls.voices());
}

void Path::process(const Piece& input, int samples) {
    const std::array from{input[0].data(), input[1].data()};
    const std::array to{wet[0].data(), wet[1].data()};
    shifter_.process(from.data(), to.data(), samples);

    const int delaySamples = latencySamples();
    for (int index = 0; index < samples; ++index) {
        for (std::size_t channel = 0; channel < delays_.size(); ++channel) {
            const float sample = input[channel][index];
            dry[channel][index] =
                std::exchange(delays_[channel][delaySlot_], std::isfinite(sample) ? sample : 0.0F);
        }
        delaySlot_ = delaySlot_ + 1 == delaySamples ? 0 : delaySlot_ + 1;
    }
}

} // namespace lapse::pedal
