#pragma once

#include "Plugin/Processor.h"

namespace lapse::editor {

using plugin::Id;
using plugin::Parameter;
using plugin::toJuce;

/// Every change that the musician makes goes through here, to become a gesture for the host and a step
/// that can be undone. A host's automation does not, so undo leaves it alone.
class Edits {
public:
    using Pace = plugin::History::Pace;

    explicit Edits(plugin::Processor& processor) : processor_(processor) {}

    [[nodiscard]] plugin::Processor& processor() const { return processor_; }
    [[nodiscard]] double valueOf(Id id) const { return processor_.parameter(id).value(); }

    void set(Id id, double value, Pace pace = Pace::once);
    void beginDrag(Id id);
    void drag(Id id, double value);
    void endDrag(Id id, Pace pace = Pace::once);

    /// Makes one step of all that `change` does to the processor.
    void make(const std::function<void()>& change, Pace pace = Pace::once);

    void setLoop(const players::Loop& loop, Pace pace = Pace::once);

    /// Repeats that part of the clip, and moves the playhead into it. Too short a part is refused.
    void loopOver(juce::Range<double> seconds, Pace pace = Pace::once);

    /// Plays the clip at this tempo: as a target to follow, or by its speed where the host has a tempo.
    void fitClipTo(double beatsPerMinute, Pace pace = Pace::once);

    void perform(plugin::Action action);
    void toggleTrainer();

    void undo();
    void redo();

    /// Says why something was not done. That stays on show until the musician types or loops again.
    void warn(const juce::String& text);
    void withdrawWarning();
    void tell(const juce::String& text) const { processor_.notice().tell(text.toStdString()); }

private:
    [[nodiscard]] plugin::Settings settings() const;
    void move(const plugin::Settings& from, const plugin::Settings& to);

    plugin::Processor& processor_;
    plugin::Values beforeDrag_;
    std::string warning_;
};

} // namespace lapse::editor
