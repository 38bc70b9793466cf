#pragma once

#include "Players/ClipLength.h"

#include <array>
#include <vector>

namespace lapse::players {

/// Mono or stereo audio as the audio thread meets it: a table of the pages that are in memory. A player says
/// where it expects to read, and a subclass keeps those pages there. Only `fetch` may lock or wait.
class Clip : public ClipLength {
public:
    static constexpr std::int64_t pageSamples = 1 << 15;

    /// At least this much is kept on either side of each place that is expected.
    static constexpr std::int64_t leastReachSamples = 12 * pageSamples;

    /// The most urgent comes first.
    enum class Place : std::uint8_t { jump, head, loopStart, loopEnd, host };
    static constexpr std::size_t placeCount = 5;

    /// No page is freed while one of these lives, so it should not live long.
    class Reader {
    public:
        explicit Reader(const Clip& clip) : clip_(clip), samples_(clip.samples()) { ++clip_.readers_; }
        ~Reader() { --clip_.readers_; }
        Reader(const Reader&) = delete;
        Reader& operator=(const Reader&) = delete;

        /// The mean of two channels, which may be the same. Zero outside the clip, and in a missing page.
        [[nodiscard]] float at(std::int64_t sample, int firstChannel, int secondChannel) const {
            if (sample < 0 || sample >= samples_)
                return 0;
            const float* page = clip_.pages_[sample / pageSamples];
            if (page == nullptr && (page = await(sample / pageSamples)) == nullptr)
                return 0;
            const float* const values = page + sample % pageSamples * clip_.channels;
            return 0.5F * (values[firstChannel] + values[secondChannel]);
        }

    private:
        [[nodiscard]] const float* await(std::int64_t page) const;

        const Clip& clip_;
        std::int64_t samples_;
    };

    /// A clip that is all in memory.
    Clip(double rateHz, const std::vector<std::vector<float>>& audio, std::uint32_t number = 0);
    virtual ~Clip() = default;

    const int channels;
    const std::uint32_t serial; ///< tells one clip from the next; the same at every sample rate

    void expect(Place place, std::int64_t sample) const {
        expected_[static_cast<std::size_t>(place)] = sample;
    }

    /// Whether what the clip has of `range` can be read now.
    [[nodiscard]] bool isReady(SampleRange range) const;

    /// For work that has no deadline: a read of a missing page waits for it.
    void setPatient(bool isPatient) const { isPatient_ = isPatient; }

protected:
    Clip(double rateHz, int channelCount, std::uint32_t number, std::int64_t mostSamples);

    [[nodiscard]] static std::int64_t pagesIn(std::int64_t samples) {
        return (samples + pageSamples - 1) / pageSamples;
    }

    /// Returns once the page has been set.
    virtual void fetch(std::int64_t /*page*/) const {}

    /// The page that was there before must live until `isBeingRead` has been false.
    void setPage(std::int64_t page, const float* interleaved) const { pages_[page] = interleaved; }
    [[nodiscard]] bool isBeingRead() const { return readers_ > 0; }
    [[nodiscard]] std::int64_t expected(std::size_t place) const { return expected_[place]; }

private:
    std::vector<float> whole_;
    mutable std::vector<std::atomic<const float*>> pages_;
    mutable std::array<std::atomic<std::int64_t>, placeCount> expected_{};
    mutable std::atomic<int> readers_ = 0;
    mutable std::atomic<bool> isPatient_ = false;
};

} // namespace lapse::players
