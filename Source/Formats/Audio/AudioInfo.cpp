#include "Formats/Audio/AudioInfo.h"

#include "Formats/System/Text.h"

#include <lapse/Settings.h>

namespace lapse::formats {

void requireWithinLimits(int sampleRateHz, int channels, const std::string& fileName) {
    if (channels < 1 || channels > limits::maxChannels)
        throw FileError(fileName, "it has " + std::to_string(channels) + " channels; Lapse takes 1 to " +
                                      std::to_string(limits::maxChannels));
    if (sampleRateHz < lowestRateHz || sampleRateHz > highestRateHz)
        requireStretchableRate(sampleRateHz, fileName);
}

void requireStretchableRate(int sampleRateHz, const std::string& fileName) {
    if (sampleRateHz < limits::minSampleRateHz || sampleRateHz > limits::maxSampleRateHz)
        throw FileError(fileName, "its sample rate is " + std::to_string(sampleRateHz) + " Hz; Lapse takes " +
                                      shortNumber(limits::minSampleRateHz) + " to " +
                                      shortNumber(limits::maxSampleRateHz) + " Hz");
}

} // namespace lapse::formats
