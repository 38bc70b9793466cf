#pragma once

#include "Players/Clip.h"
#include "Plugin/Clips/Recording.h"

#include <thread>

namespace lapse::plugin {

/// A recording at any sample rate, of which the pages near the expected places are kept in memory, or all if
/// they fit. A page depends on the recording alone, and not on which pages were made before it.
class PagedClip final : public players::Clip {
public:
    PagedClip(std::shared_ptr<const Recording> recording, double rateHz, std::uint32_t number,
              std::int64_t memoryBytes);
    ~PagedClip() override;

    /// From now on a thread of the clip's own calls `supply`. That takes up to 40 MB, if it was given less.
    void startSupplying();

    /// Makes the page that is most needed. False if there is none that can be made yet. Once the recording is
    /// complete, false also means that no page comes from a draft.
    bool supply();

    /// Why a page was left silent, once.
    [[nodiscard]] std::optional<std::string> takeProblem() const;

private:
    struct Held {
        Page page;
        bool isFinal = false;
        std::uint64_t lastWanted = 0;
    };

    void fetch(std::int64_t page) const override;
    [[nodiscard]] std::optional<std::int64_t> mostNeededPage();
    [[nodiscard]] players::SampleRange sourceOf(std::int64_t page) const;
    [[nodiscard]] Page convert(std::int64_t page) const;
    void load(std::int64_t page) const;
    void report(const std::exception& error) const;

    std::shared_ptr<const Recording> recording_;
    std::int64_t sourcePeriod_ = 1, period_ = 1; ///< the fewest samples at each rate that last equally long
    std::int64_t mostPages_;

    mutable std::mutex mutex_;
    mutable std::map<std::int64_t, Held> held_;
    mutable std::vector<Page> retired_;
    mutable std::uint64_t clock_ = 0;
    mutable std::mutex problemMutex_;
    mutable std::optional<std::string> problem_;

    std::atomic<bool> isDone_ = false;
    std::thread supplier_;
};

} // namespace lapse::plugin
