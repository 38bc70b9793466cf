#include "Editor/AppSession.h"
#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

/// A sound card with a loud microphone, which runs only when the test says.
class FakeCard final : public juce::AudioIODevice {
public:
    FakeCard() : AudioIODevice("Card", "Fake") {}

    float peakOverASecond() {
        const Channel microphone = sine(440, 0.01);
        Audio speakers(2, Channel(blockSamples));
        const std::array inputs{microphone.data(), microphone.data()};
        const std::array outputs{speakers[0].data(), speakers[1].data()};
        double loudest = 0;
        for (int block = 0; block < second / blockSamples; ++block) {
            callback_->audioDeviceIOCallbackWithContext(inputs.data(), inputs_.countNumberOfSetBits(),
                                                        outputs.data(), 2, blockSamples, {});
            loudest = std::max(loudest, peak(speakers[0]));
        }
        return static_cast<float>(loudest);
    }

    juce::String open(const juce::BigInteger& inputs, const juce::BigInteger& outputs, double /*rateHz*/,
                      int /*samples*/) override {
        inputs_ = inputs;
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
    juce::BigInteger inputs_, outputs_;
    juce::AudioIODeviceCallback* callback_ = nullptr;
};

class FakeDriver final : public juce::AudioIODeviceType {
public:
    explicit FakeDriver(bool hasCard) : AudioIODeviceType("Fake"), hasCard_(hasCard) {}

    void scanForDevices() override {}
    [[nodiscard]] juce::StringArray getDeviceNames(bool /*inputs*/) const override {
        return hasCard_ ? juce::StringArray{"Card"} : juce::StringArray();
    }
    [[nodiscard]] int getDefaultDeviceIndex(bool /*input*/) const override { return 0; }
    int getIndexOfDevice(juce::AudioIODevice* /*device*/, bool /*input*/) const override { return 0; }
    [[nodiscard]] bool hasSeparateInputsAndOutputs() const override { return true; }
    juce::AudioIODevice* createDevice(const juce::String& /*output*/,
                                      const juce::String& /*input*/) override {
        return new FakeCard();
    }

private:
    bool hasCard_;
};

/// One run of the app.
struct Launch {
    explicit Launch(juce::PropertySet& settings, bool hasCard = true) {
        devices.addAudioDeviceType(std::make_unique<FakeDriver>(hasCard));
        session = std::make_unique<editor::AppSession>(settings, devices);
        session->processor().clipSlot().waitUntilLoaded();
    }

    [[nodiscard]] float speakerPeak() const {
        return dynamic_cast<FakeCard&>(*devices.getCurrentAudioDevice()).peakOverASecond();
    }

    juce::AudioDeviceManager devices;
    std::unique_ptr<editor::AppSession> session;
};

TEST_CASE_METHOD(Juce, "the app starts silent, and makes sound at the first press of Play") {
    juce::PropertySet settings;
    const Launch app(settings);
    CHECK(app.speakerPeak() == 0);
    app.session->processor().clipSlot().setPlaying(true);
    CHECK(app.speakerPeak() > 0.3);
}

TEST_CASE_METHOD(Juce, "the app remembers its settings, but never that the microphone was on") {
    juce::PropertySet settings;
    {
        const Launch app(settings);
        set(app.session->processor(), Id::source, 0);
        set(app.session->processor(), Id::pitch, 3);
        app.session->setInputOpen(true);
        CHECK(app.speakerPeak() > 0.2);
    }
    const Launch app(settings);
    const plugin::Values values = app.session->processor().values();
    CHECK((values[Id::source] == 0 && values[Id::pitch] == 3));
    CHECK_FALSE(app.session->inputOpen());
    CHECK(app.speakerPeak() == 0);
}

TEST_CASE_METHOD(Juce, "the app counts a buffer each way, or what the device reports if that is more") {
    juce::PropertySet settings;
    const Launch app(settings);
    CHECK(app.session->processor().deviceLatencySamples() == 480 + 960);
}

TEST_CASE_METHOD(Juce, "Bypass on a clip plays the original in the app, and the input in a host") {
    const Scratch scratch;
    Channel clip = noise(2 * second, 0.1, 1), input = sine(440, 1);
    constexpr int mark = second / 4;
    clip[mark] = input[mark] = 0.9F;
    juce::PropertySet settings;
    const Launch app(settings);
    Processor hosted;
    const bool inApp = GENERATE(true, false);
    Processor& processor = inApp ? app.session->processor() : hosted;
    prepare(processor, 1);
    processor.openClip(scratch.write("noise.wav", {clip}));
    processor.clipSlot().waitUntilLoaded();
    processor.clipSlot().setPlaying(true);
    for (const Id id : {Id::bypass, Id::pitch, Id::reverse, Id::taps, Id::gain, Id::mix})
        set(processor, id, 1);
    set(processor, Id::speed, 0.5);
    const Channel output = playAligned(processor, input);
    // Play takes effect at the next frame, so the two are lined up by the mark.
    CHECK(std::abs(nullDepthDb(part(inApp ? clip : input, mark, second / 2),
                               part(output, peakSample(output, 0, second / 2), second / 2))) > 80);
}

TEST_CASE_METHOD(Juce, "with no sound card the app says so, and still has a clip to export") {
    juce::PropertySet settings;
    const Launch app(settings, false);
    CHECK_THAT(app.session->processor().notice().latest().text, Catch::Contains("No audio device"));
    CHECK(app.session->processor().clipSlot().status().clip != nullptr);
}

} // namespace
} // namespace lapse::rig
