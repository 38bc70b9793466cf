#pragma once

#include "Formats/Metadata/Tags.h"

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <vector>

namespace lapse::formats {

struct Cue {
    std::uint32_t id = 0;
    std::int64_t place = 0;
    std::int64_t lengthSamples = 0; ///< above zero for a region
    std::string label, note;
};

struct Loop {
    enum class Direction : std::uint8_t { forward, alternating, backward };

    std::uint32_t cueId = 0;
    std::int64_t startFrame = 0;
    std::int64_t endFrame = 0; ///< one past the last
    Direction direction = Direction::forward;
    std::uint32_t playCount = 0; ///< zero is for ever
};

struct Chapter {
    double startSeconds = 0, endSeconds = 0;
    std::string title;
};

/// Lyrics or the like, each part with its time, as ID3's SYLT frame has them.
struct TimedText {
    struct Part {
        double startSeconds = 0;
        std::string text;
    };

    int kind = 1; ///< as ID3 numbers them: 1 is lyrics
    std::string language, description;
    std::vector<Part> parts;
};

struct Picture {
    static constexpr int frontCover = 3;

    int role = frontCover; ///< as ID3 and FLAC number them
    std::string mimeType, description;
    std::shared_ptr<const std::string> bytes; ///< shared, because metadata is copied freely
};

/// What a loop library's `acid` chunk says.
struct AcidLoop {
    static constexpr std::uint32_t isOneShot = 1, hasRootNote = 2;

    std::uint32_t flags = 0;
    int rootNote = 60;
    std::uint32_t beats = 0;
    int beatsPerBar = 4, beatUnit = 4;
    float tempoBpm = 0;
};

/// Where a sampler plays the file, and how loud.
struct KeyZone {
    int lowNote = 0, highNote = 127, lowVelocity = 1, highVelocity = 127, gainDb = 0;
};

/// WAV's and AIFF's instrument chunks hold a root note as a key, and the cents that put it in tune.
[[nodiscard]] double rootNoteFrom(char note, char correctionCents);
[[nodiscard]] std::pair<long, long> noteAndCorrection(double rootNote);

struct WavChunk {
    std::string id, body;
};

struct Mp4Atoms;

struct Metadata {
    Tags tags;
    std::vector<Picture> pictures;
    std::vector<Chapter> chapters;
    std::vector<TimedText> timedTexts;
    std::vector<Cue> cues;
    std::vector<Loop> loops;
    std::optional<double> rootNote; ///< the MIDI note at which a sampler plays the file unchanged
    std::optional<KeyZone> keyZone;
    std::optional<AcidLoop> acid;
    std::vector<WavChunk> wavChunks;          ///< bext, cart, iXML and their kin, to pass from WAV to WAV
    std::shared_ptr<const Mp4Atoms> mp4Atoms; ///< the iTunes tags that have no name, to pass from MP4 to MP4
    std::set<std::string> unread;             ///< the names of what the file holds and this does not

    /// From the `acid` chunk or else the BPM tag, unless it is absurd.
    [[nodiscard]] std::optional<double> tempoBpm() const;

    /// The first loop that jumps from its end back to its start, or else the one in a game's LOOPSTART tags.
    /// Those may leave the end to be that of the audio, `samples`.
    [[nodiscard]] std::optional<Loop> sustainLoop(std::optional<std::int64_t> samples) const;

    /// One that is too large goes to `unread`.
    void addPicture(int role, std::string mimeType, std::string description, std::string_view bytes);
};

/// How much of a file's metadata is read, so that a damaged length cannot fill the memory.
inline constexpr std::int64_t maxMetadataBytes = 8 << 20;
inline constexpr const char* oversizedMetadata = "tags and pictures past the first 8 MB";

} // namespace lapse::formats
