#pragma once

#include "Editor/App/AppSession.h"
#include "Plugin/Rig.h"

namespace lapse::rig {

/// The cards of one driver. They outlast it, and a test may change them at any time.
struct Rack {
    juce::String driver = "Fake";
    juce::StringArray outputs{"Card"}, inputs{"Card"};
    int inputCount = 2;
    juce::StringArray stalled{}, refusing{}; ///< outputs that ask for no audio, and that do not open
    int openings = 0;
};

/// A sound card with a loud tone on each input, 440 Hz and then 660 Hz. It plays only when the test says, and
/// otherwise shows that it is alive with empty blocks.
class FakeCard final : public juce::AudioIODevice, private juce::Timer {
public:
    FakeCard(const juce::String& cardName, Rack& rack) : AudioIODevice(cardName, rack.driver), rack_(rack) {
        startTimer(100);
    }

    void showLife() {
        if (callback_ != nullptr && !rack_.stalled.contains(getName()))
            callback_->audioDeviceIOCallbackWithContext(nullptr, 0, nullptr, 0, 0, {});
    }

    void report(const juce::String& error) { callback_->audioDeviceError(error); }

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

    juce::String open(const juce::BigInteger& inputs, const juce::BigInteger& outputs, double rateHz,
                      int samples) override {
        ++rack_.openings;
        inputs_ = inputs.getBitRange(0, rack_.inputCount);
        outputs_ = outputs;
        rateHz_ = rateHz;
        bufferSamples_ = samples;
        isOpen_ = !rack_.refusing.contains(getName());
        return isOpen_ ? "" : "Busy";
    }
    void start(juce::AudioIODeviceCallback* callback) override {
        (callback_ = callback)->audioDeviceAboutToStart(this);
    }
    void stop() override {
        if (callback_ != nullptr)
            std::exchange(callback_, nullptr)->audioDeviceStopped();
    }
    void close() override {
        stop();
        isOpen_ = false;
    }
    bool isOpen() override { return isOpen_; }
    bool isPlaying() override { return callback_ != nullptr; }
    juce::StringArray getOutputChannelNames() override { return {"L", "R"}; }
    juce::StringArray getInputChannelNames() override { return {"L", "R"}; }
    juce::Array<double> getAvailableSampleRates() override { return {44100, hostRateHz}; }
    juce::Array<int> getAvailableBufferSizes() override { return {blockSamples, 2 * blockSamples}; }
    int getDefaultBufferSize() override { return blockSamples; }
    juce::String getLastError() override { return {}; }
    int getCurrentBufferSizeSamples() override { return bufferSamples_; }
    double getCurrentSampleRate() override { return rateHz_; }
    int getCurrentBitDepth() override { return 32; }
    [[nodiscard]] juce::BigInteger getActiveOutputChannels() const override { return outputs_; }
    [[nodiscard]] juce::BigInteger getActiveInputChannels() const override { return inputs_; }
    int getOutputLatencyInSamples() override { return 2 * blockSamples; }
    int getInputLatencyInSamples() override { return 0; }

private:
    void timerCallback() override { showLife(); }

    static constexpr int blockSamples = 480;
    Rack& rack_;
    bool isOpen_ = false;
    double rateHz_ = hostRateHz;
    int bufferSamples_ = blockSamples;
    juce::BigInteger inputs_, outputs_;
    juce::AudioIODeviceCallback* callback_ = nullptr;
};

class FakeDriver final : public juce::AudioIODeviceType {
public:
    explicit FakeDriver(Rack& rack) : AudioIODeviceType(rack.driver), rack_(rack) {}

    /// As the drivers of macOS and Windows do, and those of Linux do not.
    void announceChange() {
        scanForDevices();
        callDeviceChangeListeners();
    }

    void scanForDevices() override { scanned_ = rack_; }
    [[nodiscard]] juce::StringArray getDeviceNames(bool inputs) const override {
        return inputs ? scanned_.inputs : scanned_.outputs;
    }
    [[nodiscard]] int getDefaultDeviceIndex(bool /*input*/) const override { return 0; }
    int getIndexOfDevice(juce::AudioIODevice* /*device*/, bool /*input*/) const override { return 0; }
    [[nodiscard]] bool hasSeparateInputsAndOutputs() const override { return true; }
    juce::AudioIODevice* createDevice(const juce::String& output, const juce::String& input) override {
        const bool arePresent = (output.isEmpty() || rack_.outputs.contains(output)) &&
                                (input.isEmpty() || rack_.inputs.contains(input));
        return arePresent ? new FakeCard(output.isEmpty() ? input : output, rack_) : nullptr;
    }

private:
    Rack& rack_;
    Rack scanned_;
};

/// One run of the app. Its settings are a juce::PropertySet or an editor::SettingsFile.
struct Launch {
    explicit Launch(auto& settings, bool hasCard = true, int inputCount = 2) {
        ownRack.inputCount = inputCount;
        if (!hasCard)
            ownRack.outputs = ownRack.inputs = juce::StringArray();
        start(settings, {&ownRack});
    }

    Launch(auto& settings, const std::vector<Rack*>& racks) { start(settings, racks); }

    void start(auto& settings, const std::vector<Rack*>& racks) {
        for (Rack* const rack : racks)
            devices.addAudioDeviceType(std::make_unique<FakeDriver>(*rack));
        session = std::make_unique<editor::AppSession>(settings, devices);
        session->processor().clipSlot().waitUntilLoaded();
    }

    /// Null while none is open.
    [[nodiscard]] FakeCard* card() const { return dynamic_cast<FakeCard*>(devices.getCurrentAudioDevice()); }

    /// Does what the timers would do in that time, without waiting for them.
    void pass(double seconds) const {
        for (int poll = 0; poll < seconds * editor::DeviceKeeper::pollsPerSecond; ++poll) {
            if (card() != nullptr)
                card()->showLife();
            session->poll();
        }
    }

    [[nodiscard]] std::string notice() const { return session->processor().notice().latest().text; }
    [[nodiscard]] Audio speakers() const {
        return dynamic_cast<FakeCard&>(*devices.getCurrentAudioDevice()).runForASecond();
    }
    [[nodiscard]] double speakerPeak() const { return peak(speakers().front()); }

    Rack ownRack;
    juce::AudioDeviceManager devices;
    std::unique_ptr<editor::AppSession> session;
};

} // namespace lapse::rig
