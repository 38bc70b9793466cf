#include "Editor/App/DeviceStrip.h"
#include "Editor/Launch.h"
#include "Editor/Window.h"

namespace lapse::rig {
namespace {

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

TEST_CASE_METHOD(Juce, "one input is heard in the middle, two on their sides, and the choice is kept") {
    juce::PropertySet settings;
    const auto [choice, leftHz, rightHz] = GENERATE(table<std::string, double, double>(
        {{"Input 1", 440, 440}, {"Input 2", 660, 660}, {"Inputs 1 + 2", 440, 660}}));
    const bool whileOpen = GENERATE(true, false);
    for (const bool chooses : {true, false}) {
        const Launch app(settings);
        Editor view(app.session->processor(), Scratch().folder);
        editor::LearnOverlay learning(*app.session, view);
        editor::DeviceStrip strip(*app.session, learning);
        auto& menu = namedIn<juce::ComboBox>(strip, "Input channels");
        set(app.session->processor(), Id::source, 0);
        if (chooses) {
            CHECK(menu.getText() == "Input 1");
            app.session->setInputOpen(whileOpen);
            for (int index = 0; index < menu.getNumItems(); ++index)
                if (menu.getItemText(index).toStdString() == choice)
                    menu.setSelectedItemIndex(index, juce::sendNotificationSync);
            CHECK(app.session->inputOpen() == whileOpen);
        }
        app.session->setInputOpen(true);
        const Audio heard = app.speakers();
        CHECK(menu.getText().toStdString() == choice);
        CHECK(amplitudeAt(middleHalf(heard[0]), leftHz, hostRateHz) == Approx(0.5).margin(0.01));
        CHECK(amplitudeAt(middleHalf(heard[1]), rightHz, hostRateHz) == Approx(0.5).margin(0.01));
        CHECK((heard[0] == heard[1]) == (leftHz == rightHz));
    }
}

TEST_CASE_METHOD(Juce, "a card with one input is heard in the middle, and says that it has no second") {
    juce::PropertySet settings;
    const Launch app(settings, true, 1);
    set(app.session->processor(), Id::source, 0);
    app.session->setInputChannels(0b11);
    app.session->setInputOpen(true);
    app.session->setInputChannels(0b10);
    CHECK_THAT(app.session->processor().notice().latest().text, Catch::Contains("Input 2 could not"));
    const Audio heard = app.speakers();
    CHECK((heard[0] == heard[1] && peak(heard[0]) > 0.45));
}

TEST_CASE_METHOD(Juce, "a card with one output plays both inputs on it") {
    juce::PropertySet settings;
    Launch app(settings);
    set(app.session->processor(), Id::source, 0);
    juce::AudioDeviceManager::AudioDeviceSetup setup = app.devices.getAudioDeviceSetup();
    setup.useDefaultOutputChannels = false;
    setup.outputChannels = 1;
    app.devices.setAudioDeviceSetup(setup, true);
    app.session->setInputChannels(0b11);
    app.session->setInputOpen(true);
    const Audio heard = app.speakers();
    REQUIRE(heard.size() == 1);
    for (const double hz : {440, 660})
        CHECK(amplitudeAt(middleHalf(heard[0]), hz, hostRateHz) == Approx(0.25).margin(0.01));
}

TEST_CASE_METHOD(Juce, "a new app has its limiter on") {
    juce::PropertySet settings;
    const Launch app(settings);
    set(app.session->processor(), Id::source, 0);
    set(app.session->processor(), Id::gain, 12);
    app.session->setInputOpen(true);
    CHECK(app.speakerPeak() == Approx(0.95).margin(0.05));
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
