#include "Editor/Clip/ClipPicture.h"
#include "Editor/Clip/TimeText.h"
#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

TEST_CASE("hours are shown, and read as they are shown") {
    CHECK(editor::clockText(3599.4, 0) == "59:59");
    CHECK(editor::clockText(3599.9996, 3) == "1:00:00.000");
    CHECK(editor::clockText(11 * 3600 + 62.05, 2) == "11:01:02.05");
    for (const char* text : {"2:01:02.5", "121:02,5", "7262.5"})
        CHECK(editor::secondsIn(text) == 7262.5);
    CHECK_FALSE(editor::secondsIn("2:61:00").has_value());
}

TEST_CASE("a clip's picture fills in while it is decoded, and follows its true length") {
    static constexpr std::int64_t pageSamples = players::Clip::pageSamples;
    struct Growing final : plugin::Recording {
        Growing() : Recording(pageSamples, 1, 100 * pageSamples, {}, {}) {}
        void add(int pages) {
            while (pages-- > 0)
                appendFinal(std::make_shared<Channel>(pageSamples, 0.5F), pageSamples);
        }
        using Recording::complete;
    };
    const auto recording = std::make_shared<Growing>();
    editor::ClipPicture picture;
    const auto isRevisedWithinASecond = [&] {
        const int before = picture.revision();
        for (int poll = 0; poll < 30; ++poll)
            picture.setClip(recording);
        return picture.revision() != before;
    };
    const auto isLoudAt = [&](float share) {
        return picture.outline(picture.whole(), 200).peaks.contains(share, -0.9F, 0.001F);
    };
    recording->add(20);
    CHECK(isRevisedWithinASecond());
    CHECK(!isRevisedWithinASecond());
    CHECK((isLoudAt(0.1F) && !isLoudAt(0.5F)));

    recording->add(40);
    CHECK(isRevisedWithinASecond());
    CHECK((isLoudAt(0.5F) && !isLoudAt(0.9F)));

    picture.show({80, 90});
    recording->complete({});
    CHECK(isRevisedWithinASecond());
    CHECK(isLoudAt(0.9F));
    CHECK((picture.whole().getEnd() == 60 && picture.shown() == juce::Range(50.0, 60.0)));
}

} // namespace
} // namespace lapse::rig
