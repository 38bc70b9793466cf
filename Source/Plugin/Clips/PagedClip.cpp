#include "Plugin/Clips/PagedClip.h"

#include "Formats/Audio/RateConverter.h"
#include "Formats/System/Errors.h"

#include <numeric>

namespace lapse::plugin {
namespace {

/// The expected places' surroundings fit in memory together, with some room for where the player has been.
constexpr std::int64_t reachesInMemory = 2 * players::Clip::placeCount + 1;

std::int64_t samplesAt(double rateHz, double seconds) {
    return std::max<std::int64_t>(1, std::llround(seconds * rateHz));
}

} // namespace

PagedClip::PagedClip(std::shared_ptr<const Recording> recording, double rateHz, std::uint32_t number,
                     std::int64_t memoryBytes)
    : Clip(rateHz, recording->channels, number,
           samplesAt(rateHz, recording->isComplete() ? recording->seconds() : longestClipHours * 3600.0 + 1)),
      recording_(std::move(recording)),
      mostPages_(
          std::max<std::int64_t>(2, memoryBytes / (pageSamples * channels * std::int64_t{sizeof(float)}))) {
    // To leave out a fraction of a hertz is to be out of tune by a tenth of a cent at most.
    const std::int64_t fromHz = std::llround(recording_->sampleRateHz), toHz = std::llround(rateHz);
    sourcePeriod_ = fromHz / std::gcd(fromHz, toHz);
    period_ = toHz / std::gcd(fromHz, toHz);
    setSamples(samplesAt(rateHz, recording_->seconds()));
}

PagedClip::~PagedClip() {
    isDone_ = true;
    if (supplier_.joinable())
        supplier_.join();
}

// It polls, because the audio thread cannot wake a thread without the risk of a lock.
void PagedClip::startSupplying() {
    mostPages_ = std::max(mostPages_, reachesInMemory * (leastReachSamples / pageSamples + 2));
    supplier_ = std::thread([this] {
        while (!isDone_) {
            try {
                if (!supply())
                    std::this_thread::sleep_for(std::chrono::milliseconds(4));
            } catch (const std::bad_alloc& error) {
                report(error);
                std::this_thread::sleep_for(std::chrono::seconds(1));
            }
        }
    });
}

bool PagedClip::supply() {
    const std::scoped_lock lock(mutex_);
    const bool isComplete = recording_->isComplete();
    setSamples(samplesAt(sampleRateHz, recording_->seconds()));
    if (!isBeingRead())
        retired_.clear();
    const std::optional<std::int64_t> page = mostNeededPage();
    if (page)
        load(*page);
    else if (isComplete && pagesIn(samples()) <= mostPages_ && retired_.empty())
        isDone_ = true;
    return page.has_value();
}

std::optional<std::int64_t> PagedClip::mostNeededPage() {
    const std::int64_t pages = pagesIn(samples());
    std::optional<std::int64_t> needed, undecoded;
    const auto want = [&](std::int64_t page) {
        if (const auto held = held_.find(page); held != held_.end())
            held->second.lastWanted = clock_;
        else if (const bool isInside = page >= 0 && page < pages; !isInside || needed)
            return;
        else if (const auto missing = recording_->missingPage(sourceOf(page)); !missing)
            needed = page;
        else if (!undecoded)
            undecoded = missing;
    };
    const auto wantAround = [&](std::int64_t nearest, std::int64_t furthest, std::size_t places) {
        for (std::int64_t distance = nearest; distance <= furthest; ++distance)
            for (std::size_t place = 0; place < places; ++place)
                for (const std::int64_t side : {distance, -distance})
                    want(std::clamp<std::int64_t>(expected(place), 0, samples()) / pageSamples + side);
    };
    ++clock_;
    // What is being played, or waits to be, comes before what may be.
    wantAround(0, leastReachSamples / pageSamples, static_cast<std::size_t>(Place::head) + 1);
    wantAround(0, mostPages_ / reachesInMemory, placeCount);
    if (undecoded)
        recording_->hurry(*undecoded);

    for (std::int64_t page = 0; pages <= mostPages_ && page < pages && !needed; ++page)
        want(page);
    for (const auto& [page, held] : held_)
        if (!needed && !held.isFinal && recording_->isFinalUpTo(sourceOf(page).end))
            needed = page;
    return needed;
}

void PagedClip::fetch(std::int64_t page) const {
    const std::scoped_lock lock(mutex_);
    ++clock_;
    if (!held_.contains(page))
        load(page);
}

void PagedClip::load(std::int64_t page) const {
    Held made{nullptr, recording_->isFinalUpTo(sourceOf(page).end), clock_};
    try {
        made.page = period_ == sourcePeriod_ ? recording_->page(page) : convert(page);
    } catch (const formats::FileError& error) {
        report(error);
    }
    if (made.page == nullptr)
        made.page = std::make_shared<std::vector<float>>(pageSamples * channels);
    setPage(page, made.page->data());
    retired_.push_back(std::exchange(held_[page], made).page);

    if (std::ssize(held_) > mostPages_) {
        const auto stalest =
            std::ranges::min_element(held_, {}, [](const auto& each) { return each.second.lastWanted; });
        setPage(stalest->first, nullptr);
        retired_.push_back(stalest->second.page);
        held_.erase(stalest);
    }
    if (!isBeingRead())
        retired_.clear();
}

// It starts where a sample of each rate falls together, and takes in all that the filter hears.
players::SampleRange PagedClip::sourceOf(std::int64_t page) const {
    const std::int64_t start = page * pageSamples, end = start + pageSamples;
    if (period_ == sourcePeriod_)
        return {start, end};
    constexpr std::int64_t filterReachSamples = 256; // at the lower rate
    const std::int64_t margin = filterReachSamples * std::max(period_, sourcePeriod_) / sourcePeriod_;
    return {std::max<std::int64_t>(0, start - margin) / period_ * sourcePeriod_,
            (end + margin) * sourcePeriod_ / period_ + 1};
}

Page PagedClip::convert(std::int64_t page) const {
    const players::SampleRange source = sourceOf(page);
    formats::RateConverter converter(static_cast<double>(sourcePeriod_), static_cast<double>(period_),
                                     channels, "the clip");
    std::vector<float> converted;
    converter.convert(recording_->read(source), converted);
    converter.convert({}, converted);
    const auto first =
        converted.begin() + (page * pageSamples - source.start / sourcePeriod_ * period_) * channels;
    return std::make_shared<std::vector<float>>(first, first + pageSamples * channels);
}

void PagedClip::report(const std::exception& error) const {
    const std::scoped_lock lock(problemMutex_);
    problem_ = formats::causeOf(error);
}

std::optional<std::string> PagedClip::takeProblem() const {
    const std::scoped_lock lock(problemMutex_);
    return std::exchange(problem_, std::nullopt);
}

} // namespace lapse::plugin
