#pragma once

#include "Editor/App/AppSession.h"
#include "Plugin/Rig.h"

namespace lapse::rig {

/// A sound card with a loud tone on each input, 440 Hz and then 660 Hz. It runs only when the test says.
class FakeCard final : public juce::AudioIODevice {
public:
    explicit FakeCard(int inputCount) : AudioIODevice("Card", "Fake"), inputCount_(inputCount) {}

    Audio runForASecond() {
        const Audio sockets{sine(440, 1), sine(660, 1)};
        Audio speakers(outputs_.countNumberOfSetBits(), Channel(second, 1));
        for (int done = 0; done < second; done += blockSamples) {
            std::vector<const float*> inputs;
            for (const int socket : {0, 1})
                if (inputs_[socket])
                    inputs.push_back(&sockets[socket][done]);
            const std::array outputs{&speakers.front()[done], &speakers.back()[done]};
            callback_->audioDeviceIOCallbackWithContext(inputs.data(), static_cast<int>(inputs.size()),
                                                        outputs.data(), static_cast<int>(speakers.size()),
                                                        blockSamples, {});
        }
        return speakers;
    }

    juce::String open(const juce::BigInteger& inputs, const juce::BigInteger& outputs, double /*rateHz*/,
                      int /*samples*/) override {
        inputs_ = inputs.getBitRange(0, inputCount_);
        outputs_ = outputs;
        return {};
    }
    void start(juce::AudioIODeviceCallback* callback) override {
        (callback_ = callback)->audioDeviceAboutToStart(this);
    }
    void stop() override {
        if (callback_ != nullptr)
            std::exchange(callback_, nullptr)->audioDeviceStopped();
    }
    void close() override { stop(); }
    bool isOpen() override { return true; }
    bool isPlaying() override { return callback_ != nullptr; }
    juce::StringArray getOutputChannelNames() override { return {"L", "R"}; }
    juce::StringArray getInputChannelNames() override { return {"L", "R"}; }
    juce::Array<double> getAvailableSampleRates() override { return {hostRateHz}; }
    juce::Array<int> getAvailableBufferSizes() override { return {blockSamples}; }
    int getDefaultBufferSize() override { return blockSamples; }
    juce::String getLastError() override { return {}; }
    int getCurrentBufferSizeSamples() override { return blockSamples; }
    double getCurrentSampleRate() override { return hostRateHz; }
    int getCurrentBitDepth() override { return 32; }
    [[nodiscard]] juce::BigInteger getActiveOutputChannels() const override { return outputs_; }
    [[nodiscard]] juce::BigInteger getActiveInputChannels() const override { return inputs_; }
    int getOutputLatencyInSamples() override { return 2 * blockSamples; }
    int getInputLatencyInSamples() override { return 0; }

private:
    static constexpr int blockSamples = 480;
    int inputCount_;
    juce::BigInteger inputs_, outputs_;
    juce::AudioIODeviceCallback* callback_ = nullptr;
};

class FakeDriver final : public juce::AudioIODeviceType {
public:
    FakeDriver(bool hasCard, int inputCount)
        : AudioIODeviceType("Fake"), hasCard_(hasCard), inputCount_(inputCount) {}

    void scanForDevices() override {}
    [[nodiscard]] juce::StringArray getDeviceNames(bool /*inputs*/) const override {
        return hasCard_ ? juce::StringArray{"Card"} : juce::StringArray();
    }
    [[nodiscard]] int getDefaultDeviceIndex(bool /*input*/) const override { return 0; }
    int getIndexOfDevice(juce::AudioIODevice* /*device*/, bool /*input*/) const override { return 0; }
    [[nodiscard]] bool hasSeparateInputsAndOutputs() const override { return true; }
    juce::AudioIODevice* createDevice(const juce::String& /*output*/,
                                      const juce::String& /*input*/) override {
        return new FakeCard(inputCount_);
    }

private:
    bool hasCard_;
    int inputCount_;
};

/// One run of the app.
struct Launch {
    explicit Launch(juce::PropertySet& settings, bool hasCard = true, int inputCount = 2) {
        devices.addAudioDeviceType(std::make_unique<FakeDriver>(hasCard, inputCount));
        session = std::make_unique<editor::AppSession>(settings, devices);
        session->processor().clipSlot().waitUntilLoaded();
    }

    [[nodiscard]] Audio speakers() const {
        return dynamic_cast<FakeCard&>(*devices.getCurrentAudioDevice()).runForASecond();
    }
    [[nodiscard]] double speakerPeak() const { return peak(speakers().front()); }

    juce::AudioDeviceManager devices;
    std::unique_ptr<editor::AppSession> session;
};

} // namespace lapse::rig
