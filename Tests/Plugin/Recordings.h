#pragma once

#include "Plugin/ClipFile.h"
#include "Plugin/Rig.h"

namespace lapse::rig {

/// The whole file, decoded.
inline std::shared_ptr<const plugin::Recording> recordingIn(const juce::File& file) {
    auto recording = plugin::openRecording(file.getFullPathName().toStdString(), {plugin::usersClipRoom()});
    std::ignore = recording->awaitEnding();
    return recording;
}

inline Audio audioOf(const plugin::Recording& recording) {
    const std::vector<float> values = recording.read({0, recording.samples()});
    Audio audio(recording.channels);
    for (std::size_t value = 0; value < values.size(); ++value)
        audio[value % audio.size()].push_back(values[value]);
    return audio;
}

inline Audio audioIn(const juce::File& file) {
    return audioOf(*recordingIn(file));
}

inline Channel firstChannelOf(const players::Clip& clip) {
    const players::Clip::Reader reader(clip);
    Channel channel(clip.samples());
    for (std::int64_t sample = 0; sample < std::ssize(channel); ++sample)
        channel[sample] = reader.at(sample, 0, 0);
    return channel;
}

inline void runFfmpeg(juce::StringArray arguments) {
    for (const char* word : {"error", "-v", "-nostdin", "ffmpeg"})
        arguments.insert(0, word);
    juce::ChildProcess ffmpeg;
    REQUIRE(ffmpeg.start(arguments));
    REQUIRE(ffmpeg.readAllProcessOutput() == "");
}

/// Twenty minutes, which at the host's rate do not fit in memory. Minute n is a tone of 200 + 20 n Hz.
inline juce::File writeLongStaircase(const Scratch& scratch) {
    constexpr int fileRateHz = 2000;
    Channel channel;
    for (int minute = 0; minute < 20; ++minute) {
        const Channel tone = tones({200.0 + 20 * minute}, 1, 0.5, fileRateHz);
        for (int seconds = 0; seconds < 60; ++seconds)
            channel.insert(channel.end(), tone.begin(), tone.end());
    }
    return scratch.write("long.wav", {channel}, fileRateHz);
}

} // namespace lapse::rig
