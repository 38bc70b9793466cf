#include "Editor/App/QuitQuestion.h"
#include "Editor/Launch.h"

namespace lapse::rig {
namespace {

/// An app in the middle of a long export.
struct Exporting : Juce {
    Exporting() {
        window.setSize(800, 600);
        window.addToDesktop(0);
        window.setVisible(true);
        processor.openClip(scratch.write("in.wav", {sine(220, 120)}));
        processor.clipSlot().waitUntilLoaded();
        set(processor, Id::speed, 0.05);
        processor.exportClip(scratch / "out.wav");
        REQUIRE(eventually([this] { return partCount() > 0; }));
    }

    [[nodiscard]] int partCount() const {
        return scratch.folder.getNumberOfChildFiles(juce::File::findFiles, "*.part");
    }

    juce::Component window;
    Scratch scratch;
    editor::SettingsFile settings{scratch / "Lapse.settings"};
    Launch app{settings};
    Processor& processor = app.session->processor();
};

TEST_CASE_METHOD(Exporting, "closing during an export asks first, and leaves nothing half written") {
    int quits = 0;
    editor::QuitQuestion question(processor.exporter(), window, [&] { ++quits; });
    const auto answer = [&](const juce::String& button) {
        question.ask();
        question.ask();
        REQUIRE((question.box() != nullptr && juce::Component::getNumCurrentlyModalComponents() == 1));
        question.box()->triggerButtonClick(button);
        REQUIRE(eventually([&] { return question.box() == nullptr; }));
    };
    answer("Keep exporting");
    CHECK((quits == 0 && processor.exporter().doneShare()));
    answer("Cancel export and close");
    CHECK((quits == 1 && partCount() == 0 && !(scratch / "out.wav").exists()));
    question.ask();
    CHECK((quits == 2 && question.box() == nullptr));
}

TEST_CASE_METHOD(Exporting, "the question about an export goes when the export ends, and the app stays") {
    editor::QuitQuestion question(processor.exporter(), window, [] { FAIL_CHECK("it quit"); });
    question.ask();
    REQUIRE(question.box() != nullptr);
    processor.exporter().cancel();
    CHECK(eventually([&] { return question.box() == nullptr; }));
    turnMessageLoop(10);
}

TEST_CASE_METHOD(Exporting, "an app that ends unasked saves its settings, and leaves no part of an export") {
    set(processor, Id::pitch, 7);
    app.session.reset();
    CHECK((partCount() == 0 && !(scratch / "out.wav").exists()));
    CHECK(editor::SettingsFile(scratch / "Lapse.settings").getValue("state").contains("\npitch=7.00\n"));
}

} // namespace
} // namespace lapse::rig
