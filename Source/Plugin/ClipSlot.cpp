#include "Plugin/ClipSlot.h"

#include "Formats/System/Interrupt.h"
#include "Players/Tempo/Tempo.h"
#include "Plugin/ClipFile.h"
#include "Plugin/ParameterTable.h"

namespace lapse::plugin {
namespace {

ClipArrival arrivalOf(const Recording& clip, const std::optional<ClipMarks>& marks) {
    if (marks && marks->beatsPerMinute > 0)
        return {marks->beatsPerMinute, "The song is as you left it."};
    const ParameterSpec& spec = specOf(Id::clipTempo);
    if (const double tempo = clip.metadata.tempoBpm().value_or(0); tempo >= spec.least && tempo <= spec.most)
        return {tempo, "The tempo is from the file's metadata."};
    if (const std::optional<double> tempo = estimateTempo(clip))
        return {tempo, "The tempo is an estimate. To correct it, halve it, double it or type the bars."};
    if (const std::optional<double> tempo = players::tempoOfLength(clip.seconds()))
        return {tempo, "No beat was found, so the tempo is a guess from the clip's length."};
    return {std::nullopt, "No beat was found. To fit the clip to a tempo, type its own, or its bars."};
}

std::string lengthText(double seconds) {
    const std::int64_t whole = std::llround(seconds);
    return whole < 120 ? std::to_string(whole) + " seconds" : std::to_string(whole / 60) + " minutes";
}

} // namespace

std::string clipName(const std::string& path) {
    return path.empty() ? "Demo loop" : path.substr(path.find_last_of("/\\") + 1);
}

ClipSlot::ClipSlot(Notice& notice) : notice_(notice), loader_([this] { work(); }) {}

ClipSlot::~ClipSlot() {
    {
        const std::scoped_lock lock(mutex_);
        quitting_ = true;
        ++asked_;
    }
    changed_.notify_all();
    loader_.join();
}

void ClipSlot::open(const std::string& path, const std::optional<ClipMarks>& marks) {
    const std::scoped_lock lock(mutex_);
    request_ = {path, true, marks};
    wake();
}

std::optional<ClipArrival> ClipSlot::takeArrival() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(arrival_, std::nullopt);
}

void ClipSlot::restore(const std::string& path, const players::Loop& loop) {
    const std::scoped_lock lock(mutex_);
    setLoop(loop);
    arrival_.reset();
    // Hosts restore state for undo, which should not interrupt the clip.
    if (path == path_ && original_ != nullptr && !request_)
        return;
    path_ = path;
    original_ = nullptr;
    playable_ = nullptr;
    settled_ = false;
    handover_.offer(nullptr);
    request_ = {path, false};
    wake();
}

void ClipSlot::setSampleRate(double sampleRateHz) {
    const std::scoped_lock lock(mutex_);
    if (std::exchange(sampleRateHz_, sampleRateHz) == sampleRateHz)
        return;
    settled_ = false;
    wake();
}

void ClipSlot::wake() {
    if (sampleRateHz_ == 0)
        return;
    ++asked_;
    changed_.notify_all();
}

void ClipSlot::waitUntilLoaded() {
    if (asked_ == answered_)
        return;
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return asked_ == answered_; });
}

void ClipSlot::collect() {
    const std::scoped_lock lock(mutex_);
    discardUnused();
    if (const auto problem = playable_ != nullptr ? playable_->takeProblem() : std::nullopt)
        notice_.warn("A part of the clip is silent: " + *problem + ". " + path_);
}

// The system may take a second to close the cache of a long recording.
void ClipSlot::discardUnused() {
    handover_.collect();
    const auto unused =
        std::partition(kept_.begin(), kept_.end(), [](const auto& kept) { return kept.use_count() > 1; });
    if (unused == kept_.end() ||
        (discarding_.valid() && discarding_.wait_for(std::chrono::seconds(0)) != std::future_status::ready))
        return;
    std::vector discarded(std::make_move_iterator(unused), std::make_move_iterator(kept_.end()));
    kept_.erase(unused, kept_.end());
    discarding_ = std::async(std::launch::async, [all = std::move(discarded)]() mutable { all.clear(); });
}

ClipSlot::Status ClipSlot::status() const {
    const std::scoped_lock lock(mutex_);
    const double share = original_ != nullptr && !request_ ? original_->finalShare() : 0;
    return {path_, original_, asked_ != answered_ ? std::optional(share) : std::nullopt};
}

void ClipSlot::setLoop(const players::Loop& loop) {
    const std::scoped_lock lock(loopMutex_);
    loopEnds_.offer(std::make_shared<const LoopEnds>(LoopEnds{loop.startSeconds, loop.endSeconds}));
    loops_ = loop.on;
}

players::Loop ClipSlot::loop() const {
    const std::scoped_lock lock(loopMutex_);
    return loopWith(loopEnds_.latest());
}

players::Loop ClipSlot::loopWith(const LoopEnds* ends) const {
    return ends != nullptr ? players::Loop{loops_, ends->startSeconds, ends->endSeconds}
                           : players::Loop{loops_};
}

void ClipSlot::seek(double seconds) {
    seekSeconds_ = seconds;
    ++seeks_;
}

const players::Clip* ClipSlot::acquire(players::ClipControls& controls) {
    const players::Clip* const clip = handover_.acquire();
    if (clip != nullptr)
        clip->setPatient(bouncing_);
    controls.playing = playing_;
    controls.loop = loopWith(loopEnds_.acquire());
    controls.seeks = seeks_;
    controls.seekSeconds = seekSeconds_;
    return clip;
}

void ClipSlot::work() {
    std::unique_lock lock(mutex_);
    for (;;) {
        changed_.wait(lock, [this] { return asked_ != answered_; });
        if (quitting_)
            return;
        const std::uint32_t ticket = asked_;
        const formats::InterruptWhen superseded([this, ticket] { return ticket != asked_; });
        try {
            serve(lock, ticket);
        } catch (const formats::Interrupted&) {
            lock.lock();
        }
    }
}

// Is interrupted only while it does not hold the lock.
void ClipSlot::serve(std::unique_lock<std::mutex>& lock, std::uint32_t ticket) {
    const std::optional<Request> request = request_;
    const double sampleRateHz = sampleRateHz_;
    Loaded loaded{request ? nullptr : original_, nullptr, {}};
    lock.unlock();
    loaded = load(request, loaded, sampleRateHz);
    lock.lock();
    if (ticket != asked_)
        return;
    adopt(request, loaded);
    // A chosen file that failed may have cut short the loading of the clip that stays.
    if (!settled_) {
        request_ = original_ == nullptr ? std::optional(Request{path_, false}) : std::nullopt;
        return;
    }

    if (loaded = {original_, playable_, {}}; loaded.playable != nullptr) {
        lock.unlock();
        const Recording::Ending ending = loaded.original->awaitEnding();
        while (loaded.playable->supply())
            formats::throwIfInterrupted();
        lock.lock();
        if (ticket != asked_)
            return;
        if (ending.isMisjudged) {
            request_ = Request{.path = path_, .isSecondTry = true};
            return;
        }
        report(ending);
    }
    answered_ = ticket;
    changed_.notify_all();
}

// With no request, only brings `loaded.original` to the sample rate.
ClipSlot::Loaded ClipSlot::load(const std::optional<Request>& request, Loaded loaded, double sampleRateHz) {
    try {
        FileRecording::Options options{usersClipRoom()};
        if (request) {
            const ClipMarks marks = request->marks.value_or(ClipMarks{loop()});
            options.knownSeconds = std::max(marks.placeSeconds, marks.loop.endSeconds);
            if (request->isSecondTry)
                options.hastyBytes = INT64_MAX;
            loaded.original =
                request->path.empty() ? demoRecording(sampleRateHz) : openRecording(request->path, options);
            ++serial_;
        }
        if (request && request->chosen) {
            const Recording& clip = *loaded.original;
            loaded.arrival = arrivalOf(clip, request->marks);
            loaded.arrival.cues = cuesIn(clip.metadata, static_cast<int>(clip.sampleRateHz), clip.samples());
        }
        if (loaded.original != nullptr)
            loaded.playable =
                std::make_shared<PagedClip>(loaded.original, sampleRateHz, serial_, options.room.memoryBytes);
        return loaded;
    } catch (const std::bad_alloc&) {
        return {nullptr, nullptr, "there is not enough memory"};
    } catch (const std::runtime_error& error) {
        return {nullptr, nullptr, error.what()};
    }
}

void ClipSlot::report(const Recording::Ending& ending) {
    if (std::exchange(endingIsReported_, true))
        return;
    if (!ending.problem.empty())
        notice_.warn("Only the first " + lengthText(original_->seconds()) +
                     " of the clip are loaded: " + ending.problem + ". " + path_);
    else if (ending.isDamaged)
        notice_.warn("The clip is cut short or damaged; what could be read is loaded. " + path_);
}

void ClipSlot::adopt(const std::optional<Request>& request, const Loaded& loaded) {
    request_.reset();
    settled_ = settled_ || loaded.problem.empty() || !request || !request->chosen;
    if (!loaded.problem.empty()) {
        notice_.warn("Could not load the clip: " + loaded.problem + ". " + (request ? request->path : path_));
        return;
    }
    if (request && request->chosen) {
        // A missing file that is found again in another folder keeps its loop.
        if (original_ != nullptr || clipName(path_) != clipName(request->path))
            setLoop(request->marks ? request->marks->loop : players::Loop{loops_, 0, 0});
        arrival_ = loaded.arrival;
        path_ = request->path;
        notice_.clear();
    }
    if (request && request->marks && request->marks->placeSeconds > 0)
        seek(request->marks->placeSeconds);
    else if (request && !request->isSecondTry)
        seek(loops_ ? loop().startSeconds : 0);
    if (request) {
        kept_.push_back(loaded.original);
        endingIsReported_ = false;
    }
    original_ = loaded.original;
    playable_ = loaded.playable;
    if (playable_ != nullptr) {
        playable_->expect(players::Clip::Place::jump, playable_->sampleAt(seekSeconds_));
        playable_->startSupplying();
    }
    handover_.offer(playable_);
    discardUnused();
}

} // namespace lapse::plugin
