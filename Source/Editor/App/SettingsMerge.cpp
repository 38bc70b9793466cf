#include "Editor/App/SettingsMerge.h"

namespace lapse::editor {
namespace {

/// A text as it was before, as we have it, and as they have it.
using Versions = std::array<juce::String, 3>;

/// Merges whole lines by their keys. A line that is missing reads as empty.
class LineMerge {
public:
    using KeyOf = juce::String (*)(const juce::String& line);

    LineMerge(const Versions& texts, KeyOf keyOf)
        : before_(linesOf(texts[0], keyOf)), ours_(linesOf(texts[1], keyOf)),
          merged_(linesOf(texts[2], keyOf)) {
        for (const juce::StringPairArray* const version : {&before_, &ours_, &merged_})
            keys_.mergeArray(version->getAllKeys());
    }

    [[nodiscard]] const juce::StringArray& keys() const { return keys_; }
    [[nodiscard]] bool differs(const juce::String& key) const { return ours_[key] != merged_[key]; }

    /// If we have changed any of these lines, takes ours for all of them.
    void takeTogether(const juce::StringArray& keys) {
        if (std::ranges::any_of(keys, [this](const juce::String& key) { return ours_[key] != before_[key]; }))
            for (const juce::String& key : keys)
                merged_.set(key, ours_[key]);
    }

    void takeMissing() {
        for (const juce::String& key : keys_)
            if (!merged_.containsKey(key))
                merged_.set(key, ours_[key]);
    }

    /// Their text, with each line that we have changed.
    [[nodiscard]] juce::String finish() {
        for (const juce::String& key : keys_)
            takeTogether(juce::StringArray(key));
        juce::String text;
        for (const juce::String& line : merged_.getAllValues())
            if (line.isNotEmpty())
                text << line << "\n";
        return text;
    }

private:
    // Not fromLines, since a name may hold a carriage return.
    static juce::StringPairArray linesOf(const juce::String& text, KeyOf keyOf) {
        juce::StringPairArray lines(false);
        for (const juce::String& line : juce::StringArray::fromTokens(text, "\n", ""))
            lines.set(keyOf(line), line);
        return lines;
    }

    juce::StringPairArray before_, ours_, merged_;
    juce::StringArray keys_;
};

juce::String wholeLine(const juce::String& line) {
    return line;
}

juce::String firstWordOf(const juce::String& line) {
    return line.upToFirstOccurrenceOf(" ", false, false);
}

// A state has any number of marks.
juce::String stateKeyOf(const juce::String& line) {
    return line.startsWith("mark=") ? line : line.upToFirstOccurrenceOf("=", false, false);
}

bool outlastsSource(const juce::String& key) {
    return key.startsWith("editor_") ||
           juce::StringArray{"midi_wheel", "limiter", "input_level"}.contains(key);
}

bool outlastsSong(const juce::String& key) {
    return outlastsSource(key) || juce::StringArray{"gain", "quality", "instant"}.contains(key);
}

juce::String mergeStates(Versions states) {
    const juce::String heading = states[1].upToFirstOccurrenceOf("\n", true, false);
    const bool isSameVersion = states[2].startsWith(heading);
    for (juce::String& state : states)
        state = state.fromFirstOccurrenceOf("\n", false, false).upToLastOccurrenceOf("end", false, false);
    LineMerge merge(states, stateKeyOf);
    // The app can start with only one song, which must not get the loop or the speed of another.
    if (merge.differs("clip") || merge.differs("source")) {
        juce::StringArray keys = merge.keys();
        keys.strings.removeIf(merge.differs("source") ? outlastsSource : outlastsSong);
        merge.takeTogether(keys);
    }
    merge.takeTogether({"loop_start", "loop_end"});
    merge.takeTogether({"preset", "preset_name"});
    // Under our heading, an older state's missing lines would read as other defaults.
    if (!isSameVersion)
        merge.takeMissing();
    return heading + merge.finish() + "end\n";
}

} // namespace

juce::StringPairArray mergeSettings(const juce::StringPairArray& before, const juce::StringPairArray& ours,
                                    juce::StringPairArray theirs) {
    for (const juce::String& name : ours.getAllKeys()) {
        const Versions versions{before[name], ours[name], theirs[name]};
        const bool theyHaveIt = theirs.containsKey(name);
        if (theyHaveIt && name == "state")
            theirs.set(name, mergeStates(versions));
        else if (theyHaveIt && (name == "midi" || name == "midi_ports_off"))
            theirs.set(name, LineMerge(versions, name == "midi" ? firstWordOf : wholeLine).finish());
        else if (!theyHaveIt || ours[name] != before[name])
            theirs.set(name, ours[name]);
    }
    return theirs;
}

} // namespace lapse::editor
