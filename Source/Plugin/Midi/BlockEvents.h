#pragma once

#include "Plugin/Midi/Receiver.h"

#include <juce_audio_basics/juce_audio_basics.h>

namespace lapse::plugin::midi {

/// Hands one block's messages to the receiver, each on its sample. It ends by handing over any that are left,
/// and emptying the buffer, which a host would take for output.
class BlockEvents {
public:
    BlockEvents(juce::MidiBuffer& events, Receiver& receiver)
        : events_(events), receiver_(receiver), next_(events.begin()) {}
    BlockEvents(const BlockEvents&) = delete;
    BlockEvents& operator=(const BlockEvents&) = delete;

    ~BlockEvents() {
        deliverUpTo(never);
        events_.clear();
    }

    /// Includes those at `sample`. Returns the sample of the next one.
    int deliverUpTo(int sample) {
        for (; next_ != events_.end(); ++next_) {
            const juce::MidiMessageMetadata event = *next_;
            const std::optional<Message> message =
                readMessage({event.data, static_cast<std::size_t>(event.numBytes)});
            if (!message)
                continue;
            if (event.samplePosition > sample)
                return event.samplePosition;
            receiver_.hear(*message);
        }
        return never;
    }

private:
    static constexpr int never = std::numeric_limits<int>::max();

    juce::MidiBuffer& events_;
    Receiver& receiver_;
    juce::MidiBufferIterator next_;
};

} // namespace lapse::plugin::midi
