#include "Editor/App/DeviceStrip.h"
#include "Editor/App/SystemDevices.h"
#include "Editor/Launch.h"
#include "Editor/Window.h"

#include <list>

namespace lapse::rig {
namespace {

using editor::AudioRoute;

/// A laptop with its own speakers and microphone, which are the default, an interface, and a sound server.
struct Studio : Juce {
    void launch() {
        app.reset();
        app.emplace(settings, std::vector{&cards, &server});
    }

    /// As Audio settings does it.
    void choose(const juce::String& output, const juce::String& input) {
        app->devices.closeAudioDevice();
        app->devices.setCurrentAudioDeviceType(output == "system" ? "JACK" : "Fake", true);
        app->devices.setAudioDeviceSetup({.outputDeviceName = output,
                                          .inputDeviceName = input,
                                          .sampleRate = 44100,
                                          .bufferSize = 960,
                                          .inputChannels = 0,
                                          .useDefaultInputChannels = false,
                                          .outputChannels = 0},
                                         true);
        app->pass(1);
    }

    /// Returns what then runs.
    AudioRoute playThrough(const juce::String& output, const juce::String& input) {
        launch();
        choose(output, input);
        set(app->session->processor(), Id::source, 0);
        app->session->setInputChannels(0b10);
        app->session->setInputOpen(true);
        app->pass(1);
        REQUIRE((running().name() == output && running().setup.inputChannels == 0b10));
        return running();
    }

    void unplug(bool isAnnounced) {
        cards.outputs.removeString("Interface");
        cards.inputs.removeString("Interface");
        cards.stalled.add("Interface");
        if (isAnnounced)
            dynamic_cast<FakeDriver&>(*app->devices.getAvailableDeviceTypes()[0]).announceChange();
    }

    void plugIn() { cards = allCards; }

    [[nodiscard]] AudioRoute running() const { return AudioRoute::runningOn(app->devices); }

    /// The strip's line, and then the status bar's latency.
    [[nodiscard]] std::string shown() const {
        editor::StatusBar bar(app->session->processor());
        editor::LearnOverlay learning(*app->session, bar);
        const editor::DeviceStrip strip(*app->session, learning);
        bar.poll();
        return (strip.getDescription() + " | " + namedIn<juce::Label>(bar, "Latency").getText())
            .toStdString();
    }

    const Rack allCards{.outputs = {"Laptop", "Interface"}, .inputs = {"Laptop", "Interface"}};
    Rack cards = allCards, server{.driver = "JACK", .outputs = {"system"}, .inputs = {"system"}};
    juce::PropertySet settings;
    std::optional<Launch> app;
};

TEST_CASE_METHOD(Studio, "a device that goes is reported, shows no latency, and comes back as it was") {
    const AudioRoute before = playThrough("Interface", "Interface");
    const std::string shownBefore = shown();
    const juce::String saved = settings.getValue("devices");
    const std::string how = GENERATE("reports an error", "closes itself", "stops calling", "leaves the list");
    CAPTURE(how);
    if (how == "reports an error")
        app->card()->report("Cable pulled.");
    if (how == "closes itself")
        app->card()->close();
    if (how == "leaves the list")
        cards.refusing.add("Laptop");
    unplug(how == "leaves the list");
    app->pass(how == "stops calling" ? 2 : 0.25);
    for (const int seconds : {0, 10}) {
        app->pass(seconds);
        CHECK_THAT(app->notice(),
                   Catch::StartsWith("The audio device Interface") && Catch::EndsWith("is back."));
        CHECK((app->notice().find("Cable pulled. L") != std::string::npos) == (how == "reports an error"));
        CHECK(shown() == "No sound: waiting for Interface | No audio device");
    }
    plugIn();
    app->pass(3);
    CHECK(app->notice() == "The audio device Interface is ready.");
    REQUIRE(running() == before);
    CHECK(shown() == shownBefore);
    CHECK(app->speakerPeak() > 0.4);
    CHECK(settings.getValue("devices") == saved);
}

TEST_CASE_METHOD(Studio, "a device that opens but never plays is not called ready") {
    playThrough("Interface", "Interface");
    cards.stalled.add("Interface");
    app->pass(2);
    app->session->processor().notice().clear();
    for (int poll = 0; poll < 40; ++poll) {
        app->pass(0.25);
        REQUIRE(app->notice() + shown() == "No sound: waiting for Interface | No audio device");
    }
    plugIn();
    app->pass(3);
    CHECK(app->notice() == "The audio device Interface is ready.");
}

TEST_CASE_METHOD(Studio, "a JACK server that hangs is reported and waited for, but not called") {
    const AudioRoute before = playThrough("system", "system");
    const int openings = server.openings;
    server.stalled.add("system");
    app->pass(10);
    CHECK(shown() == "No sound: waiting for JACK (system) | No audio device");
    server.stalled.clear();
    app->pass(0.25);
    CHECK(app->notice() == "The audio device JACK (system) is ready.");
    CHECK((running() == before && server.openings == openings));
}

TEST_CASE_METHOD(Studio, "a clip plays on from where it was when its device went") {
    launch();
    Processor& processor = app->session->processor();
    processor.clipSlot().setPlaying(true);
    for (int seconds = 0; seconds < 3; ++seconds)
        REQUIRE(app->speakerPeak() > 0.1);
    app->card()->close();
    app->pass(1);
    const bool seeksMeanwhile = GENERATE(false, true);
    if (seeksMeanwhile)
        processor.clipSlot().seek(7);
    app->pass(2);
    CHECK(app->speakerPeak() > 0.1);
    CHECK(processor.meters().playheadSeconds.load() == Approx(seeksMeanwhile ? 8 : 4).margin(0.3));
}

TEST_CASE_METHOD(Studio, "a device that stands in has its microphone closed, and is not saved") {
    const AudioRoute before = playThrough("Interface", "Interface");
    const juce::String saved = settings.getValue("devices");
    unplug(true);
    REQUIRE(running().hearsInput()); // the manager's doing
    REQUIRE(eventually([&] { return !running().hearsInput(); }));
    app->pass(10);
    CHECK_THAT(shown(), Catch::StartsWith("Waiting for Interface, and playing on Laptop | Latency"));
    CHECK(settings.getValue("devices") == saved);
    plugIn();
    app->pass(3);
    CHECK(running() == before);
}

TEST_CASE_METHOD(Studio, "a device that is absent at the start stays the choice, and is used when it comes") {
    const juce::String name = GENERATE("Interface", "system");
    const AudioRoute before = playThrough(name, name);
    const juce::String saved = settings.getValue("devices");
    const Rack runningServer = server;
    server.outputs = server.inputs = juce::StringArray();
    unplug(false);
    launch();
    CHECK(running().name() == "Laptop");
    CHECK_THAT(app->notice(), Catch::Contains(name.toStdString()) && Catch::Contains("could not be opened"));
    // The laptop's microphone is asked for, and makes the manager write the laptop down.
    app->session->setInputOpen(true);
    CHECK(app->session->inputOpen());
    const int openings = cards.openings;
    app->pass(10);
    CHECK(cards.openings == openings);
    CHECK(settings.getValue("devices") == saved);

    plugIn();
    server = runningServer;
    app->pass(3);
    CHECK(running() == before.withInputs(0));
    CHECK_FALSE(app->session->processor().notice().latest().isProblem);
}

TEST_CASE_METHOD(Studio, "a device that is listed but will not open seldom breaks the stand-in's sound") {
    playThrough("system", "system");
    server.outputs = server.inputs = juce::StringArray();
    launch();
    server.outputs = server.inputs = server.refusing = juce::StringArray("system");
    app->pass(3);
    const int openings = cards.openings;
    app->pass(30);
    CHECK((running().name() == "Laptop" && cards.openings == openings));
    server.refusing.clear();
    app->pass(31);
    CHECK(running().name() == "system");
}

TEST_CASE_METHOD(Studio, "with only its input gone the app plays on, and hears no other input") {
    const AudioRoute before = playThrough("Laptop", "Interface");
    app->card()->report("Read failed");
    unplug(false);
    app->pass(5);
    CHECK(running() == before.withoutInputDevice());
    CHECK_THAT(shown(), Catch::StartsWith("Waiting for Interface, and playing on Laptop"));
    plugIn();
    app->pass(3);
    CHECK(running() == before);
}

TEST_CASE_METHOD(Studio, "an input that is turned off while its device is away stays off") {
    playThrough("Interface", "Interface");
    unplug(false);
    app->pass(3);
    CHECK(app->session->inputOpen());
    app->session->setInputOpen(false);
    plugIn();
    app->pass(3);
    CHECK((running().name() == "Interface" && !running().hearsInput()));
    CHECK(app->session->inputChannels() == 0b10);
}

TEST_CASE_METHOD(Studio, "another device that is chosen ends the wait, with its input closed") {
    playThrough("Interface", "Interface");
    unplug(false);
    app->pass(3);
    app->devices.setCurrentAudioDeviceType("JACK", true);
    plugIn();
    app->pass(5);
    CHECK((running().name() == "system" && !running().hearsInput() && app->notice().empty()));
    launch();
    CHECK(running().name() == "system");
}

TEST_CASE_METHOD(Studio, "no device, once it is chosen, is not taken for a loss") {
    launch();
    choose("", "");
    app->pass(5);
    CHECK(app->notice() + shown() == "No audio device | No audio device");
}

TEST_CASE_METHOD(Studio, "an app that started with no device at all takes the first that comes") {
    const Rack runningServer = server;
    cards.outputs = cards.inputs = server.outputs = server.inputs = juce::StringArray();
    launch();
    app->pass(5);
    CHECK(shown() == "No audio device | No audio device");
    server = runningServer;
    app->pass(3);
    CHECK((running().name() == "system" && !running().hearsInput()));
    CHECK(app->notice() == "The audio device JACK (system) is ready.");
    CHECK_FALSE(settings.containsKey("devices"));
}

TEST_CASE_METHOD(Studio, "the strip says that the input is off, to play through or to play along") {
    launch();
    CHECK_THAT(shown(), Catch::StartsWith("Laptop, 48 kHz"));
    const auto [id, value] = GENERATE(table<Id, double>({{Id::source, 0}, {Id::inputLevel, -20}}));
    set(app->session->processor(), id, value);
    CHECK_THAT(shown(), Catch::StartsWith("The input is off."));
    app->session->setInputOpen(true);
    CHECK_THAT(shown(), Catch::StartsWith("Laptop, 48 kHz"));
}

TEST_CASE_METHOD(Studio, "a driver that scans only once is made to see a new card, and to keep a busy one") {
    std::list<Rack> sights;
    editor::RescanningDriver driver("Fake", [&] { return new FakeDriver(sights.emplace_back(cards)); });
    cards.outputs = juce::StringArray("Laptop");
    driver.scanForDevices();
    CHECK(driver.getDeviceNames(false) == allCards.outputs);
    cards.outputs.add("Headset");
    driver.scanForDevices();
    CHECK(driver.getDeviceNames(false) == cards.outputs);
}

} // namespace
} // namespace lapse::rig
