#include "Editor/App/DeviceBridge.h"

namespace lapse::editor {

DeviceBridge::DeviceBridge(plugin::Processor& processor) : processor_(processor) {
    events_.ensureSize(sizeof arrivals_);
}

void DeviceBridge::audioDeviceAboutToStart(juce::AudioIODevice* device) {
    const int channels =
        std::clamp(device->getActiveOutputChannels().countNumberOfSetBits(), 1, players::maxChannels);
    const double rateHz = device->getCurrentSampleRate();
    const int blockSamples = device->getCurrentBufferSizeSamples();
    processor_.setPlayConfigDetails(channels, channels, rateHz, blockSamples);
    processor_.prepareToPlay(rateHz, blockSamples);
    // What came while nothing played is stale.
    queue_.finishedRead(queue_.getNumReady());
}

// The next start would send the clip back to the place that was last sought.
void DeviceBridge::audioDeviceStopped() {
    if (hasPlayed_.exchange(false))
        processor_.keepClipPlace();
}

void DeviceBridge::audioDeviceError(const juce::String& message) {
    if (hasError_)
        return;
    message.copyToUTF8(error_.data(), error_.size());
    hasError_ = true;
}

std::optional<juce::String> DeviceBridge::takeError() {
    if (!hasError_)
        return std::nullopt;
    const juce::String error = juce::String::fromUTF8(error_.data());
    hasError_ = false;
    return error;
}

void DeviceBridge::audioDeviceIOCallbackWithContext(const float* const* inputs, int inputCount,
                                                    float* const* outputs, int outputCount, int samples,
                                                    const juce::AudioIODeviceCallbackContext& /*context*/) {
    wasCalled_ = true;
    if (outputCount == 0 || samples == 0)
        return;
    for (int channel = 0; channel < outputCount; ++channel)
        std::fill_n(outputs[channel], samples, 0.0F);
    juce::AudioBuffer<float> audio(outputs, std::min(outputCount, players::maxChannels), samples);
    // One input goes to both sides, and two inputs share one output.
    for (int side = 0; side < players::maxChannels && inputCount > 0; ++side)
        audio.addFrom(side % audio.getNumChannels(), 0, inputs[side % inputCount], samples,
                      static_cast<float>(audio.getNumChannels()) / players::maxChannels);
    gatherMidi(samples);
    processor_.processBlock(audio, events_);
    hasPlayed_ = true;
}

void DeviceBridge::handleIncomingMidiMessage(juce::MidiInput* /*port*/, const juce::MidiMessage& message) {
    const std::span bytes(message.getRawData(), static_cast<std::size_t>(message.getRawDataSize()));
    if (!plugin::midi::readMessage(bytes))
        return;
    queue_.write(1).forEach([&](int slot) {
        std::ranges::copy(bytes, arrivals_[slot].bytes.begin());
        arrivals_[slot].size = message.getRawDataSize();
        arrivals_[slot].seconds = message.getTimeStamp();
    });
}

// The block's end stands for now, as it does for the audio that came in with it.
void DeviceBridge::gatherMidi(int samples) {
    const double nowSeconds = juce::Time::getMillisecondCounterHiRes() / 1000;
    double sample = 0;
    queue_.read(queue_.getNumReady()).forEach([&](int slot) {
        const Arrival& arrival = arrivals_[slot];
        const double ageSamples = (nowSeconds - arrival.seconds) * processor_.sampleRateHz();
        sample = std::clamp(samples - ageSamples, sample, samples - 1.0);
        events_.addEvent(arrival.bytes.data(), arrival.size, static_cast<int>(sample));
    });
}

} // namespace lapse::editor
