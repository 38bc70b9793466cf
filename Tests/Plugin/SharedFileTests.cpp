#include "Formats/System/FileLock.h"
#include "Plugin/Rig.h"
#include "Plugin/SharedFile.h"

#include <thread>

#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

namespace lapse::rig {
namespace {

constexpr int linesPerWriter = 10;

/// Dawdles between reading and writing, where another writer's line would be lost.
bool appendLines(const juce::File& file, const juce::String& line) {
    bool allWritten = true;
    for (int count = 0; count < linesPerWriter; ++count)
        allWritten &= plugin::updateSharedFile(file, [&](const juce::String& present) {
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
            return present + line + "\n";
        });
    return allWritten;
}

int countOfLines(const juce::File& file, const juce::String& line) {
    return static_cast<int>(std::ranges::count(juce::StringArray::fromLines(file.loadFileAsString()), line));
}

TEST_CASE("threads that update a shared file at once lose nothing") {
    const Scratch scratch;
    // Each folder is a chance for both to make it at once.
    const juce::File file = scratch / "a/b/c/d/e/f/g/h/new folder/Übung.txt";
    const juce::String theirs = plugin::toJuce("練習 🎸");
    std::thread other([&] { appendLines(file, theirs); });
    CHECK(appendLines(file, "ours"));
    other.join();
    CHECK(countOfLines(file, "ours") == linesPerWriter);
    CHECK(countOfLines(file, theirs) == linesPerWriter);
}

#ifndef _WIN32
TEST_CASE("processes that update a shared file at once lose nothing") {
    const Scratch scratch;
    const juce::File file = scratch / "shared.txt";
    const pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0)
        _exit(appendLines(file, "theirs") ? 0 : 1);
    CHECK(appendLines(file, "ours"));
    waitpid(child, nullptr, 0);
    CHECK(countOfLines(file, "ours") == linesPerWriter);
    CHECK(countOfLines(file, "theirs") == linesPerWriter);
}
#endif

TEST_CASE("a shared file is left alone when nothing changes, and when its update fails") {
    const Scratch scratch;
    const juce::File file = scratch / "shared.txt";
    const auto same = [](const juce::String& present) { return present; };
    CHECK((plugin::updateSharedFile(file, same) && !file.exists()));
    file.replaceWithText("kept");
    const auto identity = file.getFileIdentifier();
    CHECK((plugin::updateSharedFile(file, same) && file.getFileIdentifier() == identity));

    CHECK_FALSE(plugin::updateSharedFile(
        file, [](const juce::String&) -> juce::String { throw std::runtime_error("no"); }));
    CHECK_FALSE(appendLines(file.getChildFile("under a file"), "lost"));
    file.setReadOnly(true);
    CHECK_FALSE(appendLines(file, "lost"));
    file.setReadOnly(false);
    CHECK(file.loadFileAsString() == "kept");
    CHECK(scratch.folder.findChildFiles(juce::File::findFiles, false, "*.part").isEmpty());
}

TEST_CASE("a lock that is held is given up on, and can be had once it is let go") {
    const Scratch scratch;
    const std::string name = (scratch / "lock").getFullPathName().toStdString();
    std::optional<formats::FileLock> held(std::in_place, name, std::chrono::milliseconds(0));
    CHECK_THROWS_WITH(formats::FileLock(name, std::chrono::milliseconds(5)), Catch::Contains("has locked"));
    held.reset();
    CHECK_NOTHROW(formats::FileLock(name, std::chrono::milliseconds(0)));
}

} // namespace
} // namespace lapse::rig
