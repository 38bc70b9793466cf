#include "Editor/App/SettingsMerge.h"
#include "Editor/Launch.h"

#include <thread>

namespace lapse::rig {
namespace {

using editor::SettingsFile;

/// One run of the app, on a file of settings.
struct Run {
    explicit Run(const juce::File& file) : settings(file) {}

    Rack rack{.driver = "ALSA",
              .outputs = {"Card", "Default ALSA Output"},
              .inputs = {"Card", "Default ALSA Input"}};
    SettingsFile settings;
    Launch app{settings, std::vector{&rack}};
    Processor& processor = app.session->processor();
    plugin::midi::Bindings& bindings = processor.midiReceiver().bindings();
};

struct Config : Juce {
    Scratch scratch;
    juce::File file = scratch / "Lapse.settings";
    juce::File released{LAPSE_TESTS_FOLDER "/Editor/version-2.settings"};
    plugin::Notice notice;
};

TEST_CASE_METHOD(Config, "the first release's settings open whole, with nothing new switched on") {
    REQUIRE(released.copyFileTo(file));
    plugin::Values expected;
    expected[Id::quality] = 0;
    expected[Id::pitch] = -2;
    // The second run reads what the first has merged into them.
    for (const double mix : {50, 100}) {
        Run run(file);
        CHECK(run.processor.values() == expected);
        CHECK(run.processor.midiReceiver().hearsWheel());
        CHECK(run.processor.presetLabel().index == presetNamed("Whole Step Down"));
        CHECK((run.app.session->inputChannels() == 0b11 && !run.app.session->inputOpen()));
        const juce::AudioDeviceManager::AudioDeviceSetup setup = run.app.devices.getAudioDeviceSetup();
        CHECK((setup.outputDeviceName == "Default ALSA Output" &&
               setup.inputDeviceName == "Default ALSA Input"));
        CHECK(setup.sampleRate == 44100);
        CHECK(run.app.notice().empty());
        set(run.processor, Id::mix, expected[Id::mix] = mix);
    }
}

TEST_CASE_METHOD(Config, "two apps keep each other's changes, whichever closes last") {
    if (GENERATE(false, true))
        REQUIRE(released.copyFileTo(file));
    {
        std::optional<Run> one(file), other(file), idle(file);
        set(one->processor, Id::pitch, 3);
        one->bindings.read("bend cc 11 channel 1 follow 0");
        one->app.session->setInputChannels(0b10);
        set(other->processor, Id::mix, 40);
        other->bindings.read("play cc 80 channel 1 toggle 1");
        juce::AudioDeviceManager::AudioDeviceSetup setup = other->app.devices.getAudioDeviceSetup();
        setup.bufferSize = 960;
        other->app.devices.setAudioDeviceSetup(setup, true);
        (GENERATE(false, true) ? one : other).reset();
        (one ? one : other).reset();
    }
    const Run next(file);
    CHECK((next.processor.values()[Id::pitch] == 3 && next.processor.values()[Id::mix] == 40));
    CHECK_THAT(next.bindings.write(), Catch::Contains("bend cc 11") && Catch::Contains("play cc 80"));
    CHECK(next.app.session->inputChannels() == 0b10);
    CHECK(next.app.devices.getAudioDeviceSetup().bufferSize == 960);
}

TEST_CASE_METHOD(Config, "settings that are saved at the same moment all arrive") {
    constexpr int count = 10;
    const auto learn = [this](const juce::String& prefix) {
        SettingsFile settings(file);
        for (int index = 0; index < count; ++index) {
            settings.setValue("midi", settings.getValue("midi") + prefix + juce::String(index) + " cc 1\n");
            settings.save(notice);
        }
    };
    std::thread other(learn, "theirs");
    learn("ours");
    other.join();
    CHECK(juce::StringArray::fromLines(SettingsFile(file).getValue("midi").trim()).size() == 2 * count);
}

std::string mergedSetting(const char* name, const std::array<juce::String, 3>& beforeOursTheirs) {
    std::array<juce::StringPairArray, 3> sets;
    for (std::size_t index = 0; index < sets.size(); ++index)
        sets[index].set(name, beforeOursTheirs[index]);
    return editor::mergeSettings(sets[0], sets[1], sets[2])[name].toStdString();
}

TEST_CASE("what one app has forgotten stays forgotten, and what it has learnt again is there once") {
    CHECK(mergedSetting("midi", {"a cc 1\nb cc 2\nc cc 3\n", "b cc 2\nc cc 9\n",
                                 "a cc 1\nc cc 3\nd cc 4\n"}) == "c cc 9\nd cc 4\n");
    CHECK(mergedSetting("midi_ports_off", {"USB Keys", "USB Pedal", "USB Keys\nUSB Pads"}) ==
          "USB Pads\nUSB Pedal\n");
}

TEST_CASE("a song's settings are merged with those of the same song, and never with another's") {
    const auto merged = [](const char* before, const char* ours, const char* theirs) {
        const auto state = [](const char* lines) {
            return "Lapse state 3\n" + juce::String(lines).replace(",", "\n") + "\nend\n";
        };
        const juce::String text(mergedSetting("state", {state(before), state(ours), state(theirs)}));
        return text.fromFirstOccurrenceOf("\n", false, false).replace("\n", ",").toStdString();
    };
    CHECK(merged("clip=a,speed=1,mark=1,mark=2", "clip=a,speed=2,mark=2,mark=3",
                 "clip=a,speed=1,mark=1,mark=4,newer=1") == "clip=a,speed=2,mark=4,newer=1,mark=3,end,");
    CHECK(merged("clip=a,speed=1,pitch=0,gain=0", "clip=a,speed=2,pitch=0,gain=0",
                 "clip=b,speed=1,pitch=5,gain=3,mark=1") == "clip=a,speed=2,pitch=0,gain=3,end,");
    CHECK(merged("clip=a,speed=1,gain=0", "clip=a,speed=1,gain=3", "clip=b,speed=2,gain=0") ==
          "clip=b,speed=2,gain=3,end,");
    CHECK(merged("source=1,gain=0,limiter=1", "source=1,gain=3,limiter=1", "source=0,gain=0,limiter=0") ==
          "source=1,gain=3,limiter=0,end,");
    CHECK(merged("loop_start=1,loop_end=9", "loop_start=8,loop_end=9", "loop_start=1,loop_end=2") ==
          "loop_start=8,loop_end=9,end,");
}

TEST_CASE_METHOD(Config, "the app saves by itself, and touches no file while nothing changes") {
    file = scratch / "folder/Lapse.settings";
    const Run run(file);
    set(run.processor, Id::pitch, 3);
    REQUIRE(eventually([&] { return file.loadFileAsString().contains(";pitch=3.00"); }));
    REQUIRE(file.getParentDirectory().deleteRecursively());
    run.app.pass(10);
    CHECK_FALSE(file.getParentDirectory().exists());
}

TEST_CASE_METHOD(Config, "damaged settings are set aside, and the app says where") {
    const juce::String whole = released.loadFileAsString();
    const auto [damaged, keepsDevice] =
        GENERATE_REF(table<juce::String, bool>({{whole.substring(0, 300), false},
                                                {whole.upToFirstOccurrenceOf("</PROP", false, false), false},
                                                {"<OTHER/>", false},
                                                {whole.replace("pitch=-2.00", "pitch=low"), true}}));
    const juce::File older = scratch / "Lapse.settings.damaged";
    older.replaceWithText("from another day");
    file.replaceWithData(damaged.toRawUTF8(), damaged.getNumBytesAsUTF8());
    const juce::String said(Run(file).app.notice());
    REQUIRE(said.startsWith("The saved settings were damaged"));
    CHECK(juce::File(said.fromFirstOccurrenceOf(" as ", false, false)).loadFileAsString() == damaged);
    CHECK(older.loadFileAsString() == "from another day");
    const Run next(file);
    CHECK(next.app.notice().empty());
    CHECK((next.app.card()->getName() == "Default ALSA Output") == keepsDevice);
}

TEST_CASE_METHOD(Config, "settings that cannot be saved are reported, and saved once they can be") {
    REQUIRE((released.copyFileTo(file) && file.setReadOnly(true)));
    const Run run(file);
    set(run.processor, Id::pitch, 3);
    run.app.pass(1);
    CHECK_THAT(run.app.notice(), Catch::StartsWith("The settings could not be saved"));
    CHECK(file.hasIdenticalContentTo(released));
    file.setReadOnly(false);
    run.app.pass(30);
    CHECK(file.loadFileAsString().contains(";pitch=3.00"));
}

TEST_CASE_METHOD(Config, "names in the settings stay text") {
    const std::string name = GENERATE("<Keys  a='1'></Keys>", "R&amp;B \"live\" &#10; \\n", " 007 ", "1e5",
                                      "end", "a=b\tc\rd\x01", "Übung 練習 🎸 עברית");
    REQUIRE(released.copyFileTo(file));
    {
        const Run run(file);
        run.processor.setPresetLabel({0, name});
    }
    SettingsFile settings(file);
    settings.setValue("any", plugin::toJuce(name));
    REQUIRE(settings.save(notice));
    const Run next(file);
    CHECK(next.processor.presetLabel().ownName == name);
    CHECK(next.settings.getValue("any").toStdString() == name);
    // The first release must still be able to read the file.
    CHECK(juce::PropertiesFile(file, {}).getValue("any").toStdString() == name);
}

} // namespace
} // namespace lapse::rig
