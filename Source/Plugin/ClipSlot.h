#pragma once

#include "Players/Handover.h"
#include "Players/Meters.h"
#include "Plugin/Clips/PagedClip.h"
#include "Plugin/FileCues.h"
#include "Plugin/Notice.h"

#include <condition_variable>
#include <future>
#include <optional>
#include <thread>

namespace lapse::plugin {

/// The last part of a path, from whichever system it comes.
[[nodiscard]] std::string clipName(const std::string& path);

/// What a musician has settled about one clip.
struct ClipMarks {
    players::Loop loop;
    double beatsPerMinute = 0;
    double placeSeconds = 0; ///< where the playhead starts

    bool operator==(const ClipMarks&) const = default;
};

/// What has been found out about a clip that the musician chose.
struct ClipArrival {
    std::optional<double> beatsPerMinute;
    std::string remark; ///< on where that comes from
    std::vector<FileCue> cues = {};
};

/// The session's clip: which file it is, its loop and its playhead. Files are opened on a thread of
/// the slot's own, and play while they are decoded. Paths are UTF-8, and an empty one means the demo loop.
class ClipSlot {
public:
    struct Status {
        std::string path;
        std::shared_ptr<const Recording> clip; ///< at the file's own rate; null if it could not be read
        std::optional<double> loadedShare;     ///< set until the whole file is decoded
    };

    explicit ClipSlot(Notice& notice);
    ~ClipSlot();

    /// Loads a file that the musician chose. If it cannot be read, the old clip stays.
    void open(const std::string& path, const std::optional<ClipMarks>& marks = std::nullopt);

    /// Gives each chosen clip's arrival once.
    [[nodiscard]] std::optional<ClipArrival> takeArrival();

    /// Loads a session's file. If it cannot be read there is silence, but the path and loop are kept.
    void restore(const std::string& path, const players::Loop& loop);

    /// Nothing is loaded until there is a rate to load it at.
    void setSampleRate(double sampleRateHz);

    /// Waits until the whole file is decoded. Returns at once, without a lock, if nothing is loading.
    void waitUntilLoaded();

    /// A bounce waits for each part of a long clip that is not in memory.
    void setBouncing(bool bouncing) { bouncing_ = bouncing; }

    /// Frees clips that the audio thread has finished with.
    void collect();

    [[nodiscard]] Status status() const;

    void setPlaying(bool playing) { playing_ = playing; }
    void setLoop(const players::Loop& loop);
    void setLooping(bool looping) { loops_ = looping; }
    [[nodiscard]] bool looping() const { return loops_; }
    void seek(double seconds);

    /// Where the playhead is, or where it has been sent if it has not yet got there.
    [[nodiscard]] double placeSeconds(const players::Meters& meters) const {
        return meters.playheadSeeks == seeks_ ? meters.playheadSeconds : seekSeconds_;
    }
    [[nodiscard]] bool playing() const { return playing_; }
    [[nodiscard]] players::Loop loop() const;

    /// For the audio thread: fills in the slot's part of `controls`, and returns the clip to play.
    [[nodiscard]] const players::Clip* acquire(players::ClipControls& controls);

private:
    struct Request {
        std::string path;
        bool chosen = false;
        std::optional<ClipMarks> marks = std::nullopt;
        bool isSecondTry = false; ///< see `Recording::Ending::isMisjudged`
    };
    struct Loaded {
        std::shared_ptr<const Recording> original;
        std::shared_ptr<PagedClip> playable;
        std::string problem;
        ClipArrival arrival = {};
    };

    void wake();
    void work();
    void serve(std::unique_lock<std::mutex>& lock, std::uint32_t ticket);
    [[nodiscard]] Loaded load(const std::optional<Request>& request, Loaded loaded, double sampleRateHz);
    void adopt(const std::optional<Request>& request, const Loaded& loaded);
    void report(const Recording::Ending& ending);
    void discardUnused();

    Notice& notice_;

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::string path_;
    std::optional<Request> request_ = Request{};
    double sampleRateHz_ = 0;
    bool settled_ = false; ///< the clip at `path_` has been tried at `sampleRateHz_`
    std::shared_ptr<const Recording> original_;
    std::shared_ptr<PagedClip> playable_;
    bool endingIsReported_ = false;
    std::vector<std::shared_ptr<const Recording>> kept_; ///< so that no other thread is the one to close them
    std::future<void> discarding_;
    players::Handover<const players::Clip> handover_;
    std::optional<ClipArrival> arrival_;
    bool quitting_ = false;

    std::atomic<std::uint32_t> asked_ = 0, answered_ = 0; ///< a load is given up when `asked_` moves on
    std::uint32_t serial_ = 0;

    std::atomic<bool> playing_ = false, loops_ = true, bouncing_ = false;
    std::atomic<double> seekSeconds_ = 0;
    std::atomic<std::uint32_t> seeks_ = 0;

    /// Handed over together, so that no block has the start of one loop and the end of another.
    struct LoopEnds {
        double startSeconds = 0, endSeconds = 0;
    };
    [[nodiscard]] players::Loop loopWith(const LoopEnds* ends) const;
    mutable std::mutex loopMutex_;
    players::Handover<const LoopEnds> loopEnds_;

    std::thread loader_;
};

} // namespace lapse::plugin
