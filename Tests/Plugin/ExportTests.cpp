#include "Plugin/ClipFile.h"
#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

std::string exported(Processor& processor, const juce::File& target) {
    processor.exportClip(target);
    REQUIRE(eventually([&] { return !processor.exporter().doneShare(); }));
    return processor.notice().latest().text;
}

TEST_CASE_METHOD(Juce, "an export is what the renderer makes of the loop, at the clip's own rate") {
    const Scratch scratch;
    const Audio input{tones({220, 331}, 3), noise(framesIn(3), 0.1, 1)};
    const auto processor = withClip(scratch.write("in.wav", input, rateHz));
    set(*processor, Id::speed, 0.8);
    set(*processor, Id::pitch, -2);
    set(*processor, Id::taps, 20);
    processor->clipSlot().setLoop({true, 1, 2});
    (scratch / "out.wav").replaceWithText("An older export.");
    CHECK_THAT(exported(*processor, scratch / "out.wav"), Catch::StartsWith("Exported"));

    RenderSettings settings = stretchBy(1.25, -2, Quality::balanced);
    settings.tone.taps = 20;
    Audio loop;
    for (const Channel& channel : input)
        loop.emplace_back(channel.begin() + framesIn(1), channel.begin() + framesIn(2));
    const players::Clip result = plugin::readClip(scratch / "out.wav", [](double) { return true; })
                                     .value_or(plugin::DecodedClip{})
                                     .clip;
    CHECK((result.sampleRateHz == rateHz && result.samples() == framesIn(1.25)));
    CHECK((result.channels == render(settings, loop)));
}

TEST_CASE_METHOD(Juce, "an export that is cancelled or cannot be made leaves every file as it was") {
    const Scratch scratch;
    const juce::File clip = scratch.write("in.wav", {sine(220, 120)}), target = scratch / "out.wav";
    const std::int64_t clipBytes = clip.getSize();
    target.replaceWithText("An older export.");
    const auto processor = withClip(clip);
    set(*processor, Id::speed, 0.05);

    processor->exportClip(target);
    REQUIRE(eventually([&] { return processor->exporter().doneShare().value_or(1) > 0; }));
    processor->exporter().cancel();
    CHECK_THAT(processor->notice().latest().text, Catch::Contains("cancelled"));

    clip.createSymbolicLink(scratch / "link.wav", true);
    CHECK_THAT(exported(*processor, clip), Catch::Contains("clip's own file"));
    CHECK_THAT(exported(*processor, scratch / "link.wav"), Catch::Contains("clip's own file"));
    CHECK_THAT(exported(*processor, scratch / "no folder/out.wav"),
               Catch::Contains("No such file or directory"));

    CHECK((target.loadFileAsString() == "An older export." && clip.getSize() == clipBytes));
    CHECK(scratch.folder.getNumberOfChildFiles(juce::File::findFilesAndDirectories) == 3);
}

} // namespace
} // namespace lapse::rig
