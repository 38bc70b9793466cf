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

void requireBitrateWithin(int lowestKbps, int highestKbps, const AudioInfo& info,
                          const std::string& fileName) {
    if (info.bitrateKbps && (info.bitrateKbps < lowestKbps || info.bitrateKbps > highestKbps))
        throw FileError(fileName, "with " + std::to_string(info.channels) +
                                      (info.channels == 1 ? " channel at " : " channels at ") +
                                      std::to_string(info.sampleRateHz) +
                                      " Hz, this format takes a bitrate of " + std::to_string(lowestKbps) +
                                      " to " + std::to_string(highestKbps) + " kbit/s, not " +
                                      std::to_string(*info.bitrateKbps));
}

} // namespace lapse::formats
