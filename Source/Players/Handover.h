#pragma once

#include <atomic>
#include <memory>
#include <vector>

namespace lapse::players {

/// Passes objects to the audio thread, which then neither waits for them nor frees them.
/// Calls other than `acquire` must not overlap each other.
template <typename Object>
class Handover {
public:
    void offer(std::shared_ptr<Object> object) {
        Object* const address = object.get();
        kept_.push_back(std::move(object));
        offered_ = address;
        collect();
    }

    /// Frees what the audio thread has let go of.
    void collect() {
        const Object* const offered = offered_;
        const Object* const inUse = inUse_;
        std::erase_if(kept_, [&](const auto& kept) { return kept.get() != offered && kept.get() != inUse; });
    }

    /// Null before the first offer. It stays alive until the next.
    [[nodiscard]] Object* latest() const { return offered_; }

    /// For the audio thread: the latest offer, which stays alive until the next call.
    [[nodiscard]] Object* acquire() {
        // The claim counts only if the offer still stands after it, as with a hazard pointer.
        for (;;) {
            Object* const object = offered_;
            inUse_ = object;
            if (object == offered_)
                return object;
        }
    }

private:
    std::vector<std::shared_ptr<Object>> kept_;
    std::atomic<Object*> offered_ = nullptr, inUse_ = nullptr;
};

} // namespace lapse::players
