#include "Plugin/ClipFile.h"

#include "Demo/DemoLoop.h"
#include "Players/Clip.h"
#include "Players/Tempo/Tempo.h"

#include <juce_core/juce_core.h>

namespace lapse::plugin {
namespace {

constexpr double openingSeconds = 30;

juce::File fileAt(const std::string& path) {
    // A session from another system, or a damaged one, may name anything.
    if (!juce::CharPointer_UTF8::isValidString(path.c_str(), static_cast<int>(path.size())))
        throw std::runtime_error("its name is damaged");
    const juce::String name = juce::String::fromUTF8(path.c_str());
    juce::File file = juce::File::isAbsolutePath(name) ? name : juce::String();
    if (!file.existsAsFile())
        throw std::runtime_error(file.isDirectory() ? "it is a folder" : "the file is missing");
    // Pipes and devices have no size either, and opening one could wait for ever.
    if (file.getSize() == 0)
        throw std::runtime_error("the file is empty");
    return file;
}

// The middle of a song says the most, but is not worth a wait for more than a minute to be decoded before it.
players::SampleRange partToHear(const Recording& recording) {
    constexpr double longestSongSeconds = 15 * 60;
    constexpr std::int64_t mostSamples = 6'000'000;
    const double seconds =
        recording.seconds() > longestSongSeconds ? openingSeconds : players::tempoHeardSeconds;
    const std::int64_t samples = std::min(recording.sampleAt(seconds), mostSamples);
    const std::int64_t start =
        seconds == openingSeconds ? 0 : std::min((recording.samples() - samples) / 2, recording.sampleAt(60));
    return {start, start + samples};
}

} // namespace

ClipRoom usersClipRoom() {
#if JUCE_LINUX
    const juce::String chosen = juce::SystemStats::getEnvironmentVariable("XDG_CACHE_HOME", "");
    const juce::File caches(juce::File::isAbsolutePath(chosen) ? chosen : "~/.cache");
#elif JUCE_MAC
    const juce::File caches("~/Library/Caches");
#else
    const juce::File caches = juce::File::getSpecialLocation(juce::File::tempDirectory);
#endif
    return {formats::toPath(caches.getChildFile("Lapse").getFullPathName().toStdString())};
}

std::shared_ptr<const Recording> openRecording(const std::string& path, FileRecording::Options options) {
    const std::string name = fileAt(path).getFullPathName().toStdString();
    try {
        std::shared_ptr<const Recording> recording = std::make_shared<const FileRecording>(name, options);
        recording->await({0, std::llround(openingSeconds * recording->sampleRateHz)});
        if (recording->seconds() > openingSeconds && !recording->isComplete())
            return recording;
        const Recording::Ending ending = recording->awaitEnding();
        options.hastyBytes = INT64_MAX;
        if (ending.isMisjudged)
            return openRecording(path, options);
        if (recording->samples() == 0 || (!ending.problem.empty() && recording->seconds() < openingSeconds))
            throw std::runtime_error(ending.problem.empty() ? "it holds no audio" : ending.problem);
        return recording;
    } catch (const formats::FileError& error) {
        throw std::runtime_error(error.cause());
    }
}

std::shared_ptr<const Recording> demoRecording(double sampleRateHz) {
    const demo::DemoLoop loop = demo::makeDemoLoop(sampleRateHz);
    return std::make_shared<const Recording>(sampleRateHz, std::vector{loop.left, loop.right});
}

std::optional<double> estimateTempo(const Recording& recording) {
    players::SampleRange part;
    // The length may be corrected during the wait, and a loop's tempo follows from it.
    for (std::int64_t samples = -1; samples != recording.samples(); recording.await(part)) {
        samples = recording.samples();
        part = partToHear(recording);
    }
    std::vector<std::vector<float>> channels(recording.channels);
    for (std::vector<float>& channel : channels)
        channel.reserve(part.length());
    for (std::int64_t first = part.start; first < part.end; first += players::Clip::pageSamples) {
        const std::vector<float> values =
            recording.read({first, std::min(part.end, first + players::Clip::pageSamples)});
        for (std::size_t side = 0; side < channels.size(); ++side)
            for (std::size_t value = side; value < values.size(); value += channels.size())
                channels[side].push_back(values[value]);
    }
    return players::estimateTempo(channels, recording.sampleRateHz, recording.seconds());
}

} // namespace lapse::plugin
