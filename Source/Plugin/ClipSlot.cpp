#include "Plugin/ClipSlot.h"

#include "Players/Tempo/Tempo.h"
#include "Plugin/ClipFile.h"
#include "Plugin/ParameterTable.h"

namespace lapse::plugin {
namespace {

juce::File fileAt(const std::string& path) {
    // A session from another system, or a damaged one, may name anything.
    if (!juce::CharPointer_UTF8::isValidString(path.c_str(), static_cast<int>(path.size())))
        throw std::runtime_error("its name is damaged");
    const juce::String name = juce::String::fromUTF8(path.c_str());
    if (!juce::File::isAbsolutePath(name))
        throw std::runtime_error("the file is missing");
    return name;
}

ClipArrival arrivalOf(const DecodedClip& decoded, const std::optional<ClipMarks>& marks) {
    const players::Clip& clip = decoded.clip;
    if (marks && marks->beatsPerMinute > 0)
        return {marks->beatsPerMinute, "The loop and the tempo are as you left them."};
    const ParameterSpec& spec = specOf(Id::clipTempo);
    if (const double tempo = decoded.beatsPerMinute.value_or(0); tempo >= spec.least && tempo <= spec.most)
        return {tempo, "The tempo is from the file's metadata."};
    if (const std::optional<double> tempo = players::estimateTempo(clip.channels, clip.sampleRateHz))
        return {tempo, "The tempo is an estimate. To correct it, halve it, double it or type the bars."};
    if (const std::optional<double> tempo = players::tempoOfLength(clip.seconds()))
        return {tempo, "No beat was found, so the tempo is a guess from the clip's length."};
    return {std::nullopt, "No beat was found. To fit the clip to a tempo, type its own, or its bars."};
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
    loadedShare_ = 0;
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
    handover_.collect();
}

ClipSlot::Status ClipSlot::status() const {
    const std::scoped_lock lock(mutex_);
    return {path_, original_, asked_ != answered_ ? std::optional(loadedShare_.load()) : std::nullopt};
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
        const std::optional<Request> request = request_;
        const double sampleRateHz = sampleRateHz_;
        Loaded loaded{request ? nullptr : original_, nullptr, {}};

        lock.unlock();
        loaded = load(request, loaded, sampleRateHz, ticket);
        lock.lock();

        if (ticket != asked_)
            continue;
        adopt(request, loaded);
        // A chosen file that failed may have cut short the loading of the clip that stays.
        if (!settled_) {
            request_ = original_ == nullptr ? std::optional(Request{path_, false}) : std::nullopt;
            continue;
        }
        answered_ = ticket;
        changed_.notify_all();
    }
}

// With no request, only brings `loaded.original` to the sample rate.
ClipSlot::Loaded ClipSlot::load(const std::optional<Request>& request, Loaded loaded, double sampleRateHz,
                                std::uint32_t ticket) {
    const auto progressFrom = [&](double startShare) {
        return [this, ticket, startShare](double share) {
            loadedShare_ = startShare + share / 2;
            return ticket == asked_;
        };
    };
    const auto shared = [](std::optional<players::Clip> clip) {
        return clip ? std::make_shared<const players::Clip>(std::move(*clip)) : nullptr;
    };
    try {
        if (request) {
            auto decoded = request->path.empty() ? DecodedClip{demoClip(sampleRateHz)}
                                                 : readClip(fileAt(request->path), progressFrom(0));
            if (!decoded)
                return {};
            decoded->clip.serial = ++serial_;
            if (request->chosen)
                loaded.arrival = arrivalOf(*decoded, request->marks);
            loaded.arrival.cues = std::move(decoded->cues);
            loaded.original = shared(std::move(decoded->clip));
            loaded.cutShort = decoded->cutShort;
        }
        loaded.playable = loaded.original;
        if (loaded.original != nullptr && loaded.original->sampleRateHz != sampleRateHz)
            loaded.playable = shared(resampleClip(*loaded.original, sampleRateHz, progressFrom(0.5)));
        return loaded;
    } catch (const std::bad_alloc&) {
        return {nullptr, nullptr, "there is not enough memory"};
    } catch (const std::runtime_error& error) {
        return {nullptr, nullptr, error.what()};
    }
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
    else if (request)
        seek(loops_ ? loop().startSeconds : 0);
    if (loaded.cutShort)
        notice_.warn("The clip is cut short or damaged; what could be read is loaded. " + path_);
    original_ = loaded.original;
    handover_.offer(loaded.playable);
}

} // namespace lapse::plugin
