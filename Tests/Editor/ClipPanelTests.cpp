#include "Editor/Clip/TimeText.h"
#include "Editor/Window.h"
#include "Formats/Metadata/Id3.h"

namespace lapse::rig {
namespace {

/// An editor with a clip of 100 s.
struct ClipWindow : Window {
    ClipWindow() { drop(song); }

    [[nodiscard]] editor::Waveform& waveform() const { return named<editor::Waveform>("Waveform"); }

    void checkLoop(double startSeconds, double endSeconds, double marginSeconds = 1e-9) {
        CHECK(processor.clipSlot().loop().startSeconds == Approx(startSeconds).margin(marginSeconds));
        CHECK(processor.clipSlot().loop().endSeconds == Approx(endSeconds).margin(marginSeconds));
    }

    juce::File song = scratch.write("song.wav", {noise(100 * 2000, 0.2, 1)}, 2000);
};

TEST_CASE("times are read as people type them") {
    for (const char* text : {"1:02.35", " 62,35 ", "62.35 s", "62350ms", "0:01:02.350", "1 : 02,35"})
        CHECK(editor::secondsIn(text) == Approx(62.35));
    for (const char* nonsense : {"", ":", "1:", "1:75", "-3", "1.02.35", "1:02 ms", "soon", "nan"})
        CHECK_FALSE(editor::secondsIn(nonsense).has_value());
    CHECK(editor::clockText(59.9996, 3) == "1:00.000");
    CHECK(editor::clockText(62.05, 3) == "1:02.050");
}

TEST_CASE_METHOD(ClipWindow, "a loop's ends can be read, typed and nudged") {
    type("Loop end", "10");
    type("Loop start", "1:02.35");
    checkLoop(62.35, 72.35);
    type("Loop end", "64,35");
    click("Loop start earlier");
    named<editor::Field>("Loop end").keyPressed(juce::KeyPress(juce::KeyPress::upKey));
    view->poll();
    checkLoop(62.34, 64.36);
    CHECK((textOf("Loop start") == "1:02.340" && textOf("Loop end") == "1:04.360"));

    const auto [field, text, answer] =
        GENERATE(table<const char*, const char*, const char*>({{"Loop end", "5", "20 ms"},
                                                               {"Loop start", "2:00", "ends at 1:40"},
                                                               {"Loop end", "x", "not a time"}}));
    type(field, text);
    CHECK_THAT(textOf("Message"), Catch::Contains(answer));
    CHECK((textOf("Loop start") == "1:02.340" && textOf("Loop end") == "1:04.360"));
}

TEST_CASE_METHOD(ClipWindow, "the view zooms about the pointer, scrolls, and stays within the clip") {
    const auto secondsAt = [&](double share) {
        return waveform().shownSeconds().getStart() + share * waveform().shownSeconds().getLength();
    };
    for (int notch = 0; notch < 10; ++notch)
        waveform().mouseWheelMove(mouseAt(waveform(), 0.25F, 0.25F), {0, 0.2F, false, false, false});
    CHECK(waveform().shownSeconds().getLength() < 4);
    CHECK(secondsAt(0.25) == Approx(25));

    dragAcross(named<editor::Overview>("Overview"), 0.75F, 0.75F);
    CHECK(secondsAt(0.5) == Approx(75));
    dragAcross(waveform(), 0.25F, 0.5F);
    checkLoop(secondsAt(0.25), secondsAt(0.5));
    dragAcross(named<editor::Overview>("Overview"), 0.75F, 3);
    CHECK(secondsAt(1) == Approx(100));

    click("Fit view");
    CHECK((secondsAt(0) < processor.clipSlot().loop().startSeconds && secondsAt(1) < 75.2));
    click("Fit view");
    CHECK(waveform().shownSeconds() == juce::Range<double>(0, 100));
}

TEST_CASE_METHOD(ClipWindow, "a drag of two pixels moves a loop's end by two pixels") {
    dragAcross(waveform(), 0.25F, 0.5F);
    const float pixel = 1.0F / static_cast<float>(waveform().getWidth());
    dragAcross(waveform(), 0.5F - 3 * pixel, 0.5F - pixel);
    checkLoop(25, 50 + 200 * pixel, 1e-4);
}

TEST_CASE_METHOD(ClipWindow, "the waveform takes the keys after a click, and an arrow key loads no preset") {
    CHECK((waveform().getWantsKeyboardFocus() && waveform().getMouseClickGrabsKeyboardFocus()));
    set(processor, Id::pitch, 3);
    view->poll();
    named<juce::ComboBox>("Preset").keyPressed(juce::KeyPress(juce::KeyPress::rightKey));
    turnMessageLoop(50);
    juce::PopupMenu::dismissAllActiveMenus();
    turnMessageLoop(50);
    CHECK(valueOf(Id::pitch) == 3);

    CHECK(waveform().keyPressed(juce::KeyPress(juce::KeyPress::rightKey)));
    show(Channel(second / 2));
    CHECK(processor.meters().playheadSeconds == Approx(2.5).margin(0.01));
}

TEST_CASE_METHOD(ClipWindow, "a lossy export takes the bitrate that is chosen from a menu") {
    processor.clipSlot().setLoop({true, 0, 4});
    const juce::File target = scratch / "out.mp3";
    all<editor::ClipPanel>().at(0)->exportTo(target);
    juce::Component* menu = juce::Component::getCurrentlyModalComponent();
    REQUIRE(menu != nullptr);
    for (const int key : {juce::KeyPress::downKey, juce::KeyPress::downKey, juce::KeyPress::returnKey})
        menu->keyPressed(juce::KeyPress(key));
    turnMessageLoop(100);
    REQUIRE(eventually([&] { return target.existsAsFile(); }));
    formats::File file = formats::File::openToRead(target.getFullPathName().toStdString());
    CHECK(static_cast<double>(file.size() - formats::skipId3(file, 0)) * 8 / 4000 ==
          Approx(64).epsilon(0.08));
}

TEST_CASE_METHOD(ClipWindow, "the waveform takes the room of a taller window, and of the plots") {
    const int standard = waveform().getHeight();
    view->setSize(view->getWidth(), view->getHeight() + 200);
    CHECK(waveform().getHeight() == standard + 200);
    click("Plots");
    reopen();
    CHECK(waveform().getHeight() > standard + 350);
    CHECK_FALSE(processor.meters().snr.wantsFrame(1e6));
}

TEST_CASE_METHOD(ClipWindow, "a clip that is opened again gets its loop and tempo back, in any instance") {
    dragAcross(waveform(), 0.25F, 0.5F);
    type("Clip Tempo", "77");
    const juce::File other = scratch.write("other.wav", {sine(220, 2)});
    drop(other);
    checkLoop(0, 0);
    view.reset();
    CHECK(plugin::RecentSongs(processor, scratch / "settings/recent-clips.json").files() ==
          juce::Array{other, song});

    const bool replaced = GENERATE(false, true);
    if (replaced)
        other.copyFileTo(song);
    Processor later;
    prepare(later, 1);
    Editor(later, scratch / "settings").open(song);
    later.clipSlot().waitUntilLoaded();
    later.keepUp();
    CHECK(later.clipSlot().loop() == (replaced ? players::Loop{} : players::Loop{true, 25, 50}));
    CHECK(later.values()[Id::clipTempo] == (replaced ? 120 : 77));
}

TEST_CASE_METHOD(ClipWindow,
                 "half, double and a count of bars correct the tempo, and a target fits the clip") {
    type("Loop end", "8");
    type("Bars", "3 bars");
    CHECK(valueOf(Id::clipTempo) == 90);
    click("Double tempo");
    CHECK((valueOf(Id::clipTempo) == 180 && textOf("Bars") == "6 bars"));
    type("Bars", "20 beats");
    click("Half tempo");
    CHECK(valueOf(Id::clipTempo) == 75);
    type("Bars", "400");
    CHECK_THAT(textOf("Message"), Catch::Contains("12000"));

    type(GENERATE("Target tempo", "Speed"), "100 BPM");
    const auto heardSpeed = [&] {
        return players::clipSpeed(processor.heardControls(), processor.leadingTempo());
    };
    CHECK(heardSpeed() == 100.0 / 75);
    type("Speed", "0.8");
    CHECK((heardSpeed() == 0.8 && textOf("Target tempo") == "60.00 BPM"));
}

} // namespace
} // namespace lapse::rig
