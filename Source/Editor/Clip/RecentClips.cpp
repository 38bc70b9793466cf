#include "Editor/Clip/RecentClips.h"

namespace lapse::editor {

juce::Array<juce::var> RecentClips::read() const {
    const juce::var list = juce::JSON::parse(file_);
    juce::Array<juce::var> entries = list.isArray() ? *list.getArray() : juce::Array<juce::var>();
    entries.removeIf(
        [](const juce::var& entry) { return !juce::File::isAbsolutePath(entry["path"].toString()); });
    return entries;
}

juce::Array<juce::File> RecentClips::files() const {
    juce::Array<juce::File> files;
    for (const juce::var& entry : read())
        files.add(juce::File(entry["path"].toString()));
    return files;
}

std::optional<plugin::ClipMarks> RecentClips::marksOf(const juce::File& clip) const {
    for (const juce::var& entry : read()) {
        // Another size means that the name now belongs to other audio.
        if (entry["path"] != clip.getFullPathName() ||
            static_cast<juce::int64>(entry["bytes"]) != clip.getSize())
            continue;
        const auto number = [&](const char* key) {
            const double value = entry[key];
            return value >= 0 && value <= 1e6 ? value : 0;
        };
        return plugin::ClipMarks{{entry["loop"], number("loop_start"), number("loop_end")}, number("tempo")};
    }
    return std::nullopt;
}

bool RecentClips::remember(const juce::File& clip, const plugin::ClipMarks& marks) const {
    const juce::DynamicObject::Ptr newest = new juce::DynamicObject();
    newest->setProperty("path", clip.getFullPathName());
    newest->setProperty("bytes", clip.getSize());
    newest->setProperty("loop", marks.loop.on);
    newest->setProperty("loop_start", marks.loop.startSeconds);
    newest->setProperty("loop_end", marks.loop.endSeconds);
    newest->setProperty("tempo", marks.beatsPerMinute);

    constexpr int mostClips = 200;
    juce::Array<juce::var> entries = read();
    entries.removeIf([&](const juce::var& entry) { return entry["path"] == clip.getFullPathName(); });
    entries.insert(0, newest.get());
    entries.removeLast(entries.size() - mostClips);
    return file_.getParentDirectory().createDirectory() &&
           file_.replaceWithText(juce::JSON::toString(entries));
}

} // namespace lapse::editor
