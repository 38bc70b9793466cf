#pragma once

#include "Formats/Metadata/Metadata.h"
#include "Plugin/Clips/Levels.h"
#include "Plugin/Clips/PageStore.h"

#include <condition_variable>
#include <functional>

namespace lapse::plugin {

/// A clip's audio at its own rate, as far as it has been decoded. Any thread may use it but the audio thread.
///
/// Its pages become *final* from the start on. A page further on may hold a *draft*, from a reader that has
/// sought there. That sounds the same, but need not be the same to the bit.
class Recording : public players::ClipLength {
public:
    struct Ending {
        bool isDamaged = false; ///< the file ends, or is damaged, before the length that it claims
        std::string problem;    ///< why decoding stopped before the file's end
        bool isMisjudged =
            false; ///< a stream that is joined on has another format, so it must be opened anew
    };

    /// Audio that is all there, and stays in memory.
    Recording(double rateHz, const std::vector<std::vector<float>>& audio);
    virtual ~Recording() = default;

    const int channels;
    const formats::Metadata metadata;

    [[nodiscard]] const Levels& levels() const { return levels_; }

    /// Null where nothing has been decoded. Each of these two throws a FileError if the cache's disk fails.
    [[nodiscard]] Page page(std::int64_t index) const;

    /// Interleaved, with zeros there and outside the recording.
    [[nodiscard]] std::vector<float> read(players::SampleRange range) const;

    /// The first page of `range` that the recording should have and does not.
    [[nodiscard]] std::optional<std::int64_t> missingPage(players::SampleRange range) const;
    [[nodiscard]] bool isFinalUpTo(std::int64_t sample) const {
        return isComplete_ || sample <= finalSamples_;
    }
    [[nodiscard]] bool isComplete() const { return isComplete_; }
    [[nodiscard]] double finalShare() const;

    /// Asks for a page ahead of its turn. Only the latest wish counts.
    virtual void hurry(std::int64_t /*page*/) const {}

    /// Each of these waits, and throws formats::Interrupted as a read of a file does.
    void await(players::SampleRange range) const;
    [[nodiscard]] Ending awaitEnding() const;

protected:
    Recording(double rateHz, int channelCount, std::int64_t expectedSamples, formats::Metadata tags,
              const ClipRoom& room);

    [[nodiscard]] std::int64_t finalSamples() const { return finalSamples_; }
    [[nodiscard]] bool hasPage(std::int64_t index) const { return store_.has(index); }

    /// Only the last page may have fewer samples than it holds. These two throw a FileError for a full disk.
    void appendFinal(const Page& page, std::int64_t pageSamples);
    void putDraft(std::int64_t index, const Page& page);
    void complete(Ending ending);

private:
    void waitUntil(const std::function<bool()>& condition) const;

    PageStore store_;
    Levels levels_;
    std::mutex writing_;
    std::atomic<std::int64_t> finalSamples_ = 0;
    std::atomic<bool> isComplete_ = false;
    Ending ending_;
    mutable std::mutex waiting_;
    mutable std::condition_variable grown_;
};

} // namespace lapse::plugin
