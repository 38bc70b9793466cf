#pragma once

#include "Engine/Voices.h"
#include "Players/Practice/Trainer.h"

#include <cstdint>

namespace lapse::players {

inline constexpr int maxChannels = 2;
inline constexpr double minLiveSpeed = 0.25, maxLiveSpeed = 4;
inline constexpr double minClipSpeed = 0.05, maxClipSpeed = 10;

/// How far the live head can be from the present: four bars at speed 4 and 60 BPM.
inline constexpr double historySeconds = 48;

/// How much memory a history has ready beyond what it uses. It grows no faster than it is recorded, so
/// another thread has this long to ready more.
inline constexpr double readyAheadSeconds = 1;

enum class Source : std::uint8_t { live, clip };

enum class Cycle : std::uint8_t { quarterBeat, halfBeat, beat, twoBeats, bar, twoBars, fourBars, seconds };

/// The part of a clip that repeats. An end at or before the start stands for the whole clip.
struct Loop {
    bool on = true;
    double startSeconds = 0;
    double endSeconds = 0;

    bool operator==(const Loop&) const = default;
};

struct ClipControls {
    bool playing = false; ///< the Play button; the host's transport also plays the clip
    bool followTempo = false;
    double beatsPerMinute = 120;
    Loop loop;
    double seekSeconds = 0;
    std::uint32_t seeks = 0; ///< a change sends the playhead to `seekSeconds`
    int gapBeats = 0;        ///< of silence between two passes of the loop
    bool countsIn = false;   ///< after the gap, and before the clip starts
    Training training{};
};

/// The key that plays one voice. It keeps its pitch once it is let go, for the voice to fade out at.
struct Key {
    std::int8_t semitones = 0; ///< from middle C
    std::uint8_t velocity = 0; ///< up to 127; 0 while it is not held

    bool operator==(const Key&) const = default;
};
using Keys = std::array<Key, engine::mostVoices>;

/// Everything that the musician can move while the sound runs.
struct Controls {
    Source source = Source::live;
    double speed = 1;
    double pitchSemitones = 0;
    bool freeze = false;
    Cycle cycle = Cycle::bar;
    double cycleSeconds = 2;
    float mix = 1;
    float gain = 1;
    bool bypass = false;
    Tone tone;
    ClipControls clip;
    bool reverse = false;
    bool varispeed = false;
    double bendSemitones = 0;
    double bendSeconds = 0; ///< how long the pitch takes to reach a new bend
    Voices voices{};
    bool keysPlay = false; ///< the keys give the voices their pitches and levels
    Keys keys{};
    bool limiter = false;
    Isolation isolation{};
    float inputGain = 0;        ///< of the input beside a clip
    bool inputIsDirect = false; ///< without the latency, where no host makes up for it
};

/// The host's position at the start of a block. Beats are quarter notes.
struct Transport {
    double beatsPerMinute = 0; ///< 0 where the host gives no tempo
    bool playing = false;
    double seconds = 0;
    double beats = 0;
    double barStartBeats = 0;
    double beatsPerBar = 4;
    int lagSamples = 0; ///< how long ago the input was at this position, if the host dates the output

    [[nodiscard]] Transport after(double elapsedSeconds) const;
};

/// The speed that a clip plays at: the knob's, or the one that matches the host's tempo.
[[nodiscard]] double clipSpeed(const Controls& controls, double hostBeatsPerMinute);

/// The speed that the input plays at: the knob's, as far as a live head can follow it.
[[nodiscard]] double liveSpeed(const Controls& controls);

/// The main voice's pitch: the knob's or its key's, bent, and with varispeed that of a tape at `speed` too,
/// up to the engine's limit.
[[nodiscard]] double heardPitchSemitones(const Controls& controls, double speed);

/// The same for the other voices, which are bent only while keys play them.
[[nodiscard]] Voices heardVoices(const Controls& controls, double speed);

} // namespace lapse::players
