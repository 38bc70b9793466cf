#pragma once

#include "Engine/Signals.h"
#include "Plugin/Presets.h"
#include "Plugin/Processor.h"

#include <catch2/catch.hpp>
#include <juce_audio_formats/juce_audio_formats.h>

#include <random>

/// A small host, for a processor of our own or one loaded from the built plugin.
namespace lapse::rig {

using namespace signals;
using plugin::Id;
using plugin::Processor;

inline constexpr double hostRateHz = 48000;
inline constexpr int second = 48000;

/// The base of every test that uses JUCE.
struct Juce {
    juce::ScopedJuceInitialiser_GUI library;
};

inline void turnMessageLoop(int milliseconds) {
    juce::MessageManager::getInstance()->runDispatchLoopUntil(milliseconds);
}

/// The limit is only there to turn a hang into a failure.
inline bool eventually(const std::function<bool()>& condition) {
    for (int turn = 0; turn < 12000 && !condition(); ++turn)
        turnMessageLoop(10);
    return condition();
}

struct Song final : juce::AudioPlayHead {
    double beatsPerMinute = 120, beats = 0, seconds = 0;
    bool playing = true;
    TimeSignature metre;
    std::function<double(double bar)> barStartBeats; ///< for a host that gets it wrong

    void advance(double bySeconds) {
        seconds += playing ? bySeconds : 0;
        beats += playing ? bySeconds * beatsPerMinute / 60 : 0;
    }
    void jumpTo(double beat) {
        beats = beat;
        seconds = beat * 60 / beatsPerMinute;
    }
    juce::Optional<PositionInfo> getPosition() const override {
        PositionInfo position;
        position.setBpm(beatsPerMinute);
        position.setPpqPosition(beats);
        const double barBeats = 4.0 * metre.numerator / metre.denominator, bar = std::floor(beats / barBeats);
        position.setPpqPositionOfLastBarStart(barStartBeats ? barStartBeats(bar) : bar * barBeats);
        // As JUCE's VST3 does in a count-in.
        position.setTimeInSeconds(std::max(0.0, seconds));
        position.setTimeInSamples(std::llround(std::max(0.0, seconds) * hostRateHz));
        position.setTimeSignature(metre);
        position.setIsPlaying(playing);
        return position;
    }
};

inline juce::AudioProcessorParameter& parameterOf(juce::AudioProcessor& processor, Id id) {
    return *processor.getParameters()[static_cast<int>(id)];
}

/// Sets a parameter as a host's automation does.
inline void set(juce::AudioProcessor& processor, Id id, double value) {
    parameterOf(processor, id).setValue(static_cast<float>(plugin::specOf(id).toNormalised(value)));
}

/// Takes a `Quality`'s number.
inline void setQuality(juce::AudioProcessor& processor, int quality) {
    const bool instant = quality == static_cast<int>(Quality::instant);
    set(processor, Id::instant, instant ? 1 : 0);
    if (!instant)
        set(processor, Id::quality, quality);
}

/// Moves one parameter other than the quality, which is not automatable, to anywhere.
inline void automateAtRandom(juce::AudioProcessor& processor, std::mt19937& random) {
    const auto id = static_cast<Id>(random() % plugin::parameterCount);
    const float share = static_cast<float>(random() % 1001) / 1000;
    if (!plugin::choosesQuality(id))
        parameterOf(processor, id).setValue(share);
}

inline void prepare(juce::AudioProcessor& processor, int channels, double sampleRateHz = hostRateHz) {
    processor.setPlayConfigDetails(channels, channels, sampleRateHz, 512);
    processor.prepareToPlay(sampleRateHz, 512);
}

struct Take {
    std::function<void(int sample)> beforeBlock = {};
    Song* song = nullptr;
    std::vector<int> blockSamples = {480}; ///< taken in turn
    juce::MidiBuffer midi = {};            ///< timed from the take's start
};

inline Audio play(juce::AudioProcessor& processor, Audio audio, const Take& take = {}) {
    processor.setPlayHead(take.song);
    juce::MidiBuffer midi;
    const auto length = static_cast<int>(audio.front().size());
    for (int done = 0, block = 0; done < length; ++block) {
        const int count = std::min(length - done, take.blockSamples[block % take.blockSamples.size()]);
        std::array<float*, 2> channels{audio.front().data() + done, audio.back().data() + done};
        juce::AudioBuffer<float> buffer(channels.data(), static_cast<int>(audio.size()), count);
        if (take.beforeBlock)
            take.beforeBlock(done);
        midi.clear();
        midi.addEvents(take.midi, done, count, -done);
        processor.processBlock(buffer, midi);
        if (take.song != nullptr)
            take.song->advance(count / processor.getSampleRate());
        done += count;
    }
    processor.setPlayHead(nullptr);
    return audio;
}

/// Plays one channel and takes the latency off, as a host does.
inline Channel playAligned(juce::AudioProcessor& processor, Channel input, const Take& take = {}) {
    const int latency = processor.getLatencySamples();
    input.resize(input.size() + latency);
    Channel output = play(processor, {input}, take).front();
    output.erase(output.begin(), output.begin() + latency);
    return output;
}

inline Channel sine(double hz, double seconds) {
    return tones({hz}, seconds, 0.5, hostRateHz);
}

inline Channel clicksAt(const std::vector<int>& samples, int length) {
    Channel channel(length);
    for (const int sample : samples)
        channel[sample] = 0.8F;
    return channel;
}

/// How far from `sample` the strongest sample within 40 ms is. A click that is not there fails.
inline double clickErrorMs(const Channel& channel, double sample) {
    constexpr int reach = second / 25;
    const std::int64_t first = std::max<std::int64_t>(0, std::llround(sample) - reach);
    const std::int64_t found = peakSample(channel, first, 2 * reach);
    return std::abs(channel[found]) > 0.15 ? std::abs(static_cast<double>(found) - sample) * 1000 / hostRateHz
                                           : 1e9;
}

inline double pitchHz(const Channel& channel, double fromSeconds, double seconds) {
    return frequencyHz(part(channel, samplesIn(fromSeconds, hostRateHz), samplesIn(seconds, hostRateHz)),
                       hostRateHz);
}

/// A step shows in the sixth difference at ten times its size; low tones do not show at all.
inline double worstStep(const Channel& channel, int fromSample) {
    const Channel edges = difference(channel, 6);
    return peak(part(edges, fromSample, std::ssize(edges) - fromSample - second / 10)) / 10;
}

/// Of the tone that is `semitones` from 440 Hz, against that of `sine`.
inline double levelDbAt(std::span<const float> samples, double semitones) {
    return decibels(std::pow(amplitudeAt(samples, shifted(440, semitones), hostRateHz) / 0.5, 2));
}

inline juce::MidiBuffer timed(const std::vector<std::pair<int, juce::MidiMessage>>& messages) {
    juce::MidiBuffer buffer;
    for (const auto& [sample, message] : messages)
        buffer.addEvent(message, sample);
    return buffer;
}

inline juce::MidiMessage keyDown(int note, int velocity = 127) {
    return {0x90, note, velocity};
}

inline juce::MidiMessage controller(int number, int value, int channel = 1) {
    return juce::MidiMessage::controllerEvent(channel, number, value);
}

inline int presetNamed(std::string_view name) {
    return static_cast<int>(std::ranges::find(plugin::presetNames, name) - plugin::presetNames.begin());
}

inline bool allFinite(const Audio& audio) {
    return std::ranges::all_of(audio, [](const Channel& channel) { return std::isfinite(energy(channel)); });
}

inline std::string stateOf(juce::AudioProcessor& processor) {
    juce::MemoryBlock bytes;
    processor.getStateInformation(bytes);
    return {static_cast<const char*>(bytes.getData()), bytes.getSize()};
}

inline void restore(juce::AudioProcessor& processor, const std::string& bytes) {
    processor.setStateInformation(bytes.data(), static_cast<int>(bytes.size()));
}

/// `processor` is prepared for stereo.
inline void openAndCloseEditorWhilePlaying(juce::AudioProcessor& processor) {
    std::atomic<bool> done = false, finite = true;
    std::atomic<int> turns = 0;
    std::thread audio([&, input = Audio(2, noise(960, 0.2, 1))] {
        for (std::mt19937 random(1); !done; ++turns) {
            finite = allFinite(play(processor, input, {[&](int) { automateAtRandom(processor, random); }})) &&
                     finite;
            juce::Thread::sleep(2);
        }
    });
    for (int round = 0; round < 6; ++round) {
        const std::unique_ptr<juce::AudioProcessorEditor> view(processor.createEditorIfNeeded());
        view->addToDesktop(0);
        view->setVisible(true);
        CHECK(view->getWidth() == plugin::standardEditorWidth);
        CHECK(eventually([&, enough = turns + 40] { return turns > enough; }));
        processor.editorBeingDeleted(view.get());
    }
    done = true;
    audio.join();
    CHECK(finite);
}

/// A folder that is removed with all that it holds.
struct Scratch {
    Scratch() { folder.createDirectory(); }
    ~Scratch() { folder.deleteRecursively(); }

    [[nodiscard]] juce::File operator/(std::string_view name) const {
        return folder.getChildFile(plugin::toJuce(name));
    }

    /// Writes a float WAV.
    juce::File write(std::string_view name, const Audio& audio, double sampleRateHz = hostRateHz,
                     const juce::StringPairArray& tags = {}) const {
        juce::File file = *this / name;
        std::vector<const float*> channels;
        for (const Channel& channel : audio)
            channels.push_back(channel.data());
        JUCE_BEGIN_IGNORE_WARNINGS_GCC_LIKE("-Wdeprecated-declarations") // JUCE 7 has no other
        const std::unique_ptr<juce::AudioFormatWriter> writer(
            juce::WavAudioFormat().createWriterFor(new juce::FileOutputStream(file), sampleRateHz,
                                                   static_cast<unsigned>(audio.size()), 32, tags, 0));
        JUCE_END_IGNORE_WARNINGS_GCC_LIKE
        writer->writeFromFloatArrays(channels.data(), static_cast<int>(audio.size()),
                                     static_cast<int>(audio[0].size()));
        return file;
    }

    juce::File folder = juce::File::getSpecialLocation(juce::File::tempDirectory)
                            .getChildFile("lapse-" + juce::Uuid().toString());
};

/// A mono instance with the file loaded as its source.
inline std::unique_ptr<Processor> withClip(const juce::File& file) {
    auto processor = std::make_unique<Processor>();
    prepare(*processor, 1);
    processor->openClip(file);
    processor->clipSlot().waitUntilLoaded();
    return processor;
}

} // namespace lapse::rig
