#pragma once

#include <lv2/atom/atom.h>

#include <array>
#include <cstdint>
#include <vector>

namespace lapse::plugin::lv2 {

/// By index. The last is ours, and the others are the wrapper's.
enum class Port : std::uint32_t {
    leftIn,
    rightIn,
    leftOut,
    rightOut,
    eventsIn,
    eventsOut,
    latency,
    freewheeling,
    enabled,
    midiIn
};

/// What the wrapper gets for a port that the host leaves unconnected: silence, no events, a control's
/// default, or somewhere to write.
class SparePorts {
public:
    explicit SparePorts(int blockSamples) : silence_(blockSamples) {}

    /// Null for an audio output, which the wrapper does check.
    [[nodiscard]] void* operator[](Port port) {
        const std::array<void*, 10> spares{silence_.data(), silence_.data(), nullptr,          nullptr,
                                           &noEvents_,      &eventsOut_,     &latencySamples_, &freewheeling_,
                                           &enabled_,       nullptr};
        return spares[static_cast<std::size_t>(port)];
    }

    /// Before each block, an output's size must say how much room it has.
    void emptyEventsOut() { eventsOut_.head.size = sizeof eventsOut_.room; }

private:
    std::vector<float> silence_;
    LV2_Atom_Sequence noEvents_{{sizeof(LV2_Atom_Sequence_Body), 0}, {}};
    struct {
        LV2_Atom head;
        std::array<std::uint64_t, 2048> room;
    } eventsOut_{};
    float latencySamples_ = 0, freewheeling_ = 0, enabled_ = 1;
};

} // namespace lapse::plugin::lv2
