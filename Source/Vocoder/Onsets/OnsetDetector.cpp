#include "Vocoder/Onsets/OnsetDetector.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace lapse::vocoder {
namespace {

constexpr double blockSeconds = 0.00073;
constexpr int blocksCompared = 34; // 25 ms
constexpr int blocksBetweenOnsets = 16, blocksComparedBriefly = 6, blocksInFlam = 48;
constexpr double middleRiseDb = 8;
constexpr int sumLanes = 4;

// Nothing counts that is 80 dB under the loudest span of the last few seconds, or at -200 dBFS.
constexpr float quietestShare = 1e-8F, peakMemoryPerBlock = 0.999F, quietestSampleEnergy = 1e-20F;

float sumOf(const float* values, int count) {
    std::array<float, sumLanes> sums{};
    for (int i = 0; i < count; i += sumLanes)
        for (int lane = 0; lane < sumLanes; ++lane)
            sums[lane] += values[i + lane];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

} // namespace

void OnsetDetector::prepare(double sampleRateHz, int channels, std::int64_t historySamples) {
    blockSamples_ =
        sumLanes * std::max(1, static_cast<int>(std::lround(blockSeconds * sampleRateHz / sumLanes)));
    lastSamples_.resize(channels);
    padded_.resize(blockSamples_ + 2);
    sampleEnergies_.resize(views * blocksSearched * blockSamples_);
    onsets_.resize(historySamples / (blockSamples_ * blocksBetweenOnsets / 2) + 4);
    reset();
}

void OnsetDetector::reset() {
    std::ranges::fill(lastSamples_, std::array<float, 2>{});
    std::ranges::fill(sampleEnergies_, 0.0F);
    blockEnergies_ = spanEnergies_ = {};
    filledSamples_ = blocksUntilLocating_ = 0;
    block_ = firstComparableBlock_ = onsetCount_ = attackBlock_ = confirmedAtBlock_ = 0;
    bumps_ = {};
    peakEnergies_ = {};
    guessed_ = false;
    unconfirmedSample_.reset();
}

void OnsetDetector::setSensitivity(double sensitivity) {
    const double thresholdDb = middleRiseDb * std::pow(2.5, 1 - 2 * sensitivity);
    riseThreshold_ = sensitivity > 0 ? static_cast<float>(std::pow(10, thresholdDb / 10))
                                     : std::numeric_limits<float>::infinity();
    bumpThreshold_ = std::sqrt(riseThreshold_);
    briefRiseThreshold_ = std::pow(riseThreshold_, 1.25F);
}

void OnsetDetector::process(const float* const* input, int samples) {
    for (int done = 0; done < samples;) {
        const int count = std::min(samples - done, blockSamples_ - filledSamples_);
        for (int view = 0; view < views; ++view)
            std::fill_n(energiesOf(view, block_) + filledSamples_, count, 0.0F);
        for (std::size_t channel = 0; channel < lastSamples_.size(); ++channel)
            addEnergies(input[channel] + done, count, lastSamples_[channel]);
        done += count;
        filledSamples_ += count;
        if (filledSamples_ == blockSamples_)
            finishBlock();
    }
}

void OnsetDetector::addEnergies(const float* input, int samples, std::array<float, 2>& lastSamples) {
    float* __restrict x = padded_.data();
    std::ranges::copy(lastSamples, x);
    std::copy_n(input, samples, x + 2);
    lastSamples = {x[samples], x[samples + 1]};

    float* __restrict level = energiesOf(0, block_) + filledSamples_;
    float* __restrict slope = energiesOf(1, block_) + filledSamples_;
    float* __restrict bend = energiesOf(2, block_) + filledSamples_;
    for (int n = 0; n < samples; ++n) {
        const float first = x[n + 2] - x[n + 1];
        const float second = first - (x[n + 1] - x[n]);
        level[n] += x[n + 2] * x[n + 2];
        slope[n] += first * first;
        bend[n] += second * second;
    }
}

void OnsetDetector::finishBlock() {
    const auto slot = static_cast<int>(block_ % blocksKept);
    for (int view = 0; view < views; ++view) {
        blockEnergies_[view][slot] = sumOf(energiesOf(view, block_), blockSamples_);
        float span = 0;
        for (int age = 0; age < blocksPerSpan; ++age)
            span += blockEnergies_[view][(slot + blocksKept - age) % blocksKept];
        spanEnergies_[view][slot] = span;
        peakEnergies_[view] = std::max(span, peakMemoryPerBlock * peakEnergies_[view]);
    }

    if (blocksUntilLocating_ > 0 && --blocksUntilLocating_ == 0) {
        if (std::exchange(guessed_, false)) {
            Onset& latest = onsets_[(onsetCount_ - 1) % std::ssize(onsets_)];
            latest.sample = locateOnset();
            latest.locatedAtSample = (block_ + 1) * blockSamples_;
        } else {
            unconfirmedSample_ = locateOnset();
        }
    }
    if (block_ >= firstComparableBlock_)
        watch();
    if (block_ >= confirmedAtBlock_)
        confirm();
    ++block_;
    filledSamples_ = 0;
}

void OnsetDetector::watch() {
    std::optional<int> sure, doubtful;
    float steepestRise = 0;
    const bool locating = blocksUntilLocating_ > 0;
    for (int view = 0; view < views; ++view) {
        const float briefRise = riseOf(view, blocksComparedBriefly, bumpThreshold_);
        if (briefRise == 0)
            continue;
        if (const float rise = riseOf(view, blocksCompared, riseThreshold_); rise > steepestRise) {
            steepestRise = rise;
            sure = view;
        }
        Bump& bump = bumps_[view];
        const bool begins = block_ - bump.lastBlock > 1;
        if (begins)
            bump.alone = block_ - bump.lastBlock > blocksCompared || bump.lastBlock <= attackBlock_;
        bump.lastBlock = block_;
        // Only the treble is steady enough to be trusted long after an attack.
        const bool trusted = view == views - 1 || block_ - attackBlock_ < blocksInFlam;
        if (begins && view == risenView_ && sure != view)
            unconfirmedSample_.reset();
        if (bump.alone && trusted && briefRise > briefRiseThreshold_ && !locating && !unconfirmedSample_)
            doubtful = view;
    }
    if (!sure && !doubtful)
        return;
    confirm();
    risenView_ = sure ? *sure : *doubtful;
    blocksUntilLocating_ = locating ? blocksUntilLocating_ : blocksPerSpan;
    if (sure) {
        attackBlock_ = confirmedAtBlock_ = block_;
        add(locateOnset());
        guessed_ = true;
        firstComparableBlock_ = block_ + blocksBetweenOnsets;
    } else {
        // A third pulse would come about as long after the second as that did after the first.
        confirmedAtBlock_ = block_ + std::min<std::int64_t>(block_ - attackBlock_, blocksCompared) * 5 / 4;
        bumps_[risenView_].alone = false;
    }
}

void OnsetDetector::confirm() {
    if (const auto sample = std::exchange(unconfirmedSample_, std::nullopt))
        add(*sample);
}

void OnsetDetector::add(std::int64_t sample) {
    const std::int64_t now = (block_ + 1) * blockSamples_;
    onsets_[onsetCount_++ % std::ssize(onsets_)] = {sample, now, sample, now};
}

// Over the loudest of some earlier spans, or zero if that is within the threshold.
float OnsetDetector::riseOf(int view, int blocks, float threshold) const {
    const auto spanAged = [&](int age) {
        return spanEnergies_[view][(block_ + blocksKept - age) % blocksKept];
    };
    const float now = spanAged(0);
    float loudest = std::max(quietestShare * peakEnergies_[view],
                             quietestSampleEnergy * static_cast<float>(blocksPerSpan * blockSamples_));
    for (int age = blocksPerSpan; age < blocksPerSpan + blocks; ++age) {
        loudest = std::max(loudest, spanAged(age));
        if (now <= threshold * loudest)
            return 0;
    }
    return now / loudest;
}

std::int64_t OnsetDetector::locateOnset() {
    const std::int64_t firstBlock = std::max<std::int64_t>(0, block_ + 1 - blocksSearched);
    float peak = 0;
    for (std::int64_t block = firstBlock; block <= block_; ++block) {
        const float* energies = energiesOf(risenView_, block);
        peak = std::max(peak, *std::max_element(energies, energies + blockSamples_));
    }
    // The attack starts where the waveform first reaches half of its peak.
    for (std::int64_t block = firstBlock; block <= block_; ++block) {
        const float* energies = energiesOf(risenView_, block);
        for (int n = 0; n < blockSamples_; ++n)
            if (energies[n] >= peak / 4)
                return block * blockSamples_ + n;
    }
    return block_ * blockSamples_;
}

OnsetPair OnsetDetector::around(double sample, std::int64_t recordedSamples) const {
    const std::int64_t oldest = std::max<std::int64_t>(0, onsetCount_ - std::ssize(onsets_));
    std::int64_t known = onsetCount_;
    while (known > oldest && onsetAt(known - 1).noticedAtSample > recordedSamples)
        --known;

    std::int64_t next = oldest;
    for (std::int64_t end = known; next < end;) {
        const std::int64_t middle = (next + end) / 2;
        if (static_cast<double>(onsetAt(middle).sampleAt(recordedSamples)) <= sample)
            next = middle + 1;
        else
            end = middle;
    }
    OnsetPair pair;
    if (next > oldest)
        pair.previous = onsetAt(next - 1).sampleAt(recordedSamples);
    if (next < known)
        pair.next = onsetAt(next).sampleAt(recordedSamples);
    return pair;
}

float* OnsetDetector::energiesOf(int view, std::int64_t block) {
    return sampleEnergies_.data() + (view * blocksSearched + block % blocksSearched) * blockSamples_;
}

const Onset& OnsetDetector::onsetAt(std::int64_t index) const {
    return onsets_[index % std::ssize(onsets_)];
}

} // namespace lapse::vocoder
