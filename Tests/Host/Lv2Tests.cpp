#include "Host/Lv2Host.h"

#include <lv2/instance-access/instance-access.h>
#include <lv2/ui/ui.h>

namespace lapse::rig {
namespace {

struct HostedLv2 : Juce {
    Lv2Host host;

    /// The sample on which a beat falls, in audio that starts at `fromSeconds`.
    [[nodiscard]] int sampleOf(int bar, double beat, double fromSeconds = 0) const {
        return static_cast<int>(std::lround((host.song.secondsAt(bar, beat) - fromSeconds) * hostRateHz));
    }
};

TEST_CASE("a host's own menus for the LV2 give each choice its value") {
    const juce::String turtle = juce::File(LAPSE_PLUGINS_FOLDER "/Lapse.lv2/dsp.ttl").loadFileAsString();
    const auto after = [](const juce::String& text, const juce::String& marker) {
        REQUIRE(text.contains(marker));
        return text.fromFirstOccurrenceOf(marker, false, false);
    };
    for (const plugin::ParameterSpec& spec : plugin::parameterSpecs()) {
        for (int choice = 0; choice < std::ssize(spec.choices); ++choice) {
            CAPTURE(spec.key, spec.choices[choice]);
            const juce::String menu =
                after(after(turtle, "\nplug:" + plugin::toJuce(spec.key) + "\n"), "lv2:scalePoint");
            const juce::String entry = after(menu, plugin::toJuce(spec.choices[choice]).quoted());
            CHECK(after(entry, "rdf:value").getDoubleValue() == spec.least + choice);
        }
    }
}

TEST_CASE("the LV2's ports stay where sessions know them, and MIDI has one after them") {
    const juce::String turtle = juce::File(LAPSE_PLUGINS_FOLDER "/Lapse.lv2/dsp.ttl").loadFileAsString();
    std::string ports;
    for (const juce::String& line :
         juce::StringArray::fromLines(turtle.fromFirstOccurrenceOf("lv2:port [", false, false)))
        if (line.contains("lv2:index") || line.contains("lv2:symbol") || line.contains("midi:MidiEvent"))
            ports +=
                line.fromFirstOccurrenceOf(":", false, false).removeCharacters("\";,").trim().toStdString() +
                ", ";
    CHECK(ports == "index 0, symbol audio_in_1, index 1, symbol audio_in_2, index 2, symbol audio_out_1, "
                   "index 3, symbol audio_out_2, index 4, symbol in, index 5, symbol out, "
                   "symbol latency, index 6, symbol freeWheeling, index 7, symbol enabled, index 8, "
                   "supports midi:MidiEvent, index 9, symbol midi_in, ");
}

TEST_CASE_METHOD(Juce, "the LV2 plays on with any port unconnected") {
    const std::uint32_t port = GENERATE(range(0U, 9U));
    const bool neverConnected = GENERATE(true, false);
    CAPTURE(port, neverConnected);
    Lv2Host host({.unconnectedPorts = neverConnected ? 1U << port : 0});
    if (!neverConnected)
        host.disconnect(port);
    host.loadPreset(presetNamed("Octave Down")); // which it reports on its event output
    const Channel left = host.run(sine(440, 0.5));
    if (port == 0 || port == 2)
        CHECK(peak(left) < 1e-6);
    else
        CHECK(pitchHz(left, 0.3, 0.15) == Approx(220).margin(0.5));
}

TEST_CASE_METHOD(Juce, "the LV2 takes a block length that is called an Int and has 8 bytes, as Audacity's") {
    Lv2Host host({.blockOptionBytes = 8});
    CHECK(pitchHz(host.run(sine(440, 0.5)), 0.3, 0.15) == Approx(440).margin(0.5));
}

TEST_CASE_METHOD(HostedLv2, "the LV2 takes the pitch wheel and notes") {
    host.set(Id::midiNotes, 1);
    host.send(7, keyDown(67));
    CHECK(pitchHz(host.runAligned(sine(440, 1)), 0.3, 0.4) == Approx(shifted(440, 7)).margin(0.5));
    host.send(499, juce::MidiMessage::pitchWheel(1, 0));
    CHECK(pitchHz(host.runAligned(sine(440, 1)), 0.3, 0.4) == Approx(shifted(440, -5)).margin(0.5));
}

TEST_CASE_METHOD(HostedLv2, "the LV2's cycles keep to the bars, from any start and through every change") {
    host.song = {{{0, 131, 4, 4}, {2, 131, 3, 4}, {4, 97, 7, 8}, {6, 151, 5, 4}}};
    const int firstBar = GENERATE(0, 3, 4, 7);
    const double fromSeconds = host.song.secondsAt(firstBar, 1.3);
    host.set(Id::speed, 0.5);
    host.locate(fromSeconds);

    // At half speed, a click on the second beat comes out on the third.
    std::vector<int> clicks;
    for (int bar = firstBar + 1; bar < 9; ++bar)
        clicks.push_back(sampleOf(bar, 1, fromSeconds));
    const Channel output = host.runAligned(clicksAt(clicks, sampleOf(9, 0, fromSeconds)));
    for (int bar = firstBar + 1; bar < 9; ++bar) {
        CAPTURE(firstBar, bar);
        CHECK(clickErrorMs(output, sampleOf(bar, 2, fromSeconds)) < 1);
    }
}

TEST_CASE_METHOD(HostedLv2, "the LV2's clip starts with the host, follows its tempo, and stops with it") {
    const Scratch scratch;
    const auto saved = withClip(scratch.write("beat.wav", {clicksAt({0}, second * 6 / 10)}));
    set(*saved, Id::followTempo, 1);
    set(*saved, Id::clipTempo, 100);
    host.restore(*saved);
    host.song = {{{0, 131, 4, 4}, {1, 83, 3, 4}}};
    CHECK(peak(host.run(Channel(second))) == 0);

    // Ardour starts within the block that holds the song's first sample.
    constexpr double fromSeconds = -0.005;
    host.freewheeling = GENERATE(0.0F, 1.0F);
    host.locate(fromSeconds);
    const Channel output = host.runAligned(Channel(sampleOf(3, 0)));
    for (int bar = 0; bar < 3; ++bar) {
        for (int beat = 0; beat < host.song.sectionOf(bar).notesPerBar; ++beat) {
            CAPTURE(bar, beat);
            CHECK(clickErrorMs(output, sampleOf(bar, beat, fromSeconds)) < 1);
        }
    }
    host.locate(0, false);
    CHECK(peak(part(host.run(Channel(2 * second)), second / 2, second)) < 1e-4);
}

TEST_CASE_METHOD(HostedLv2, "the LV2 is bypassed by its parameter, and by the host's switch") {
    host.set(Id::pitch, 12);
    const Channel input = sine(220, 1);
    const auto isDry = [&] {
        return std::ranges::equal(middleHalf(host.runAligned(input)), middleHalf(input));
    };
    for (const auto& [parameter, enabled] : {std::pair{0, 1}, {1, 1}, {1, 0}, {0, 0}, {0, 1}}) {
        CAPTURE(parameter, enabled);
        host.set(Id::bypass, parameter);
        host.enabled = static_cast<float>(enabled);
        CHECK(isDry() == (parameter == 1 || enabled == 0));
    }
}

TEST_CASE_METHOD(HostedLv2, "a bounce through the LV2 repeats, whatever was played before") {
    const auto [source, speed, quality] =
        GENERATE(table<int, double, int>({{0, 2, 0}, {0, 0.25, 1}, {0, 1.5, 2}, {1, 0.1, 1}, {1, 0.8, 0}}));
    CAPTURE(source, speed, quality);
    host.set(Id::source, source);
    host.set(Id::speed, speed);
    host.set(Id::quality, quality);
    host.set(Id::pitch, 3);
    host.set(Id::formantPreserve, 1);
    host.set(Id::mix, 80);
    const auto bounce = [&] {
        host.freewheeling = 1;
        host.locate(0);
        return host.run(noise(3 * second, 0.2, 1));
    };
    const Channel first = bounce();
    CHECK(peak(first) > 0.2);
    SECTION("in real time") {
        host.freewheeling = 0;
        host.run(noise(12345, 0.2, 2));
    }
    SECTION("in a bounce that was stopped") {
        host.locate(0, false);
        host.run(Channel(23456));
    }
    SECTION("before a reactivation") {
        host.reactivate();
    }
    CHECK((bounce() == first));
}

TEST_CASE_METHOD(HostedLv2, "loading the LV2's current preset again undoes its edits") {
    host.loadPreset(4);
    const std::string preset = host.save().bytes;
    host.set(Id::pitch, -7);
    host.run(Channel(64));
    const Lv2Host::Stored edited = host.save();
    REQUIRE(edited.bytes != preset);
    host.restore(edited);
    host.loadPreset(4);
    CHECK(host.save().bytes == preset);
}

TEST_CASE_METHOD(HostedLv2, "the LV2's editor opens on its instance") {
    juce::Component window;
    window.setSize(100, 100);
    window.addToDesktop(0);
    const LV2_Feature access{LV2_INSTANCE_ACCESS_URI, host.instance},
        parent{LV2_UI__parent, window.getWindowHandle()};
    const std::array<const LV2_Feature*, 4> features{&host.mapFeature, &access, &parent};
    const LV2UI_Descriptor* const ui =
        reinterpret_cast<LV2UI_DescriptorFunction>(host.library.getFunction("lv2ui_descriptor"))(0);
    LV2UI_Widget widget = nullptr;
    void* const view = ui->instantiate(ui, "", "", nullptr, nullptr, &widget, features.data());
    REQUIRE(view != nullptr);
    CHECK(widget != nullptr);
    ui->cleanup(view);
}

} // namespace
} // namespace lapse::rig
