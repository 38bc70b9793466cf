#pragma once

#include "Players/Player.h"
#include "Plugin/ClipSlot.h"
#include "Plugin/Exporter.h"
#include "Plugin/History.h"
#include "Plugin/HostTransport.h"
#include "Plugin/Midi/Receiver.h"
#include "Plugin/Parameter.h"
#include "Plugin/Practice/Practice.h"
#include "Plugin/Practice/Songs.h"
#include "Plugin/Practice/Sources.h"
#include "Plugin/State.h"

#include <chrono>

namespace lapse::plugin {

/// The shell between a host and the player.
class Processor final : public juce::AudioProcessor, private juce::Timer {
public:
    using EditorFactory = juce::AudioProcessorEditor* (*)(Processor&);

    explicit Processor(EditorFactory makeEditor = nullptr);
    ~Processor() override;

    [[nodiscard]] Parameter& parameter(Id id) const { return *parameters_[static_cast<std::size_t>(id)]; }
    [[nodiscard]] Values values() const;
    [[nodiscard]] players::Meters& meters() { return meters_; }
    [[nodiscard]] ClipSlot& clipSlot() { return clipSlot_; }
    [[nodiscard]] Exporter& exporter() { return exporter_; }
    [[nodiscard]] Notice& notice() { return notice_; }
    [[nodiscard]] History& history() { return history_; }
    [[nodiscard]] midi::Receiver& midiReceiver() { return receiver_; }
    [[nodiscard]] Sources& sources() { return sources_; }
    [[nodiscard]] Songs& songs() { return songs_; }
    [[nodiscard]] Practice& practice() { return practice_; }

    /// What the player is given: the parameters, but for what is different in the app.
    [[nodiscard]] players::Controls heardControls() const;

    /// The app has no track to pass through, so there Bypass plays the clip as it was recorded. Nor does
    /// anything make up for its latency, so an input that plays along is not delayed.
    void setIsApp(bool isApp) { isApp_ = isApp; }
    [[nodiscard]] bool isApp() const { return isApp_; }

    /// In beats per minute, or 0 for none. The target leads wherever the host has no tempo.
    [[nodiscard]] double targetTempo() const { return targetTempo_; }
    void setTargetTempo(double beatsPerMinute) { targetTempo_ = beatsPerMinute; }
    [[nodiscard]] bool hostHasTempo() const { return hostTempo_ > 0; }
    [[nodiscard]] double leadingTempo() const { return hostHasTempo() ? hostTempo_ : targetTempo_; }

    /// What the app's audio device adds to the latency, in and out. It is only shown.
    [[nodiscard]] int deviceLatencySamples() const { return deviceLatencySamples_; }
    void setDeviceLatencySamples(int samples) { deviceLatencySamples_ = samples; }

    /// The rate that the player runs at, or would before the host has named one.
    [[nodiscard]] double sampleRateHz() const { return sampleRateHz_; }

    /// Safe on any thread, unlike getLatencySamples, which may also take a moment to follow it.
    [[nodiscard]] int latencySamples() const { return latencySamples_; }

    /// For the editor: sets a preset, and tells the host which.
    void applyPreset(int preset);

    /// For the audio thread: sets a preset, and tells nobody.
    void applyPresetQuietly(int preset);

    /// Sets every parameter, each as a gesture.
    void editTo(const Values& values);

    [[nodiscard]] PresetLabel presetLabel() const;
    void setPresetLabel(const PresetLabel& label);

    /// For a wrapper without a play head: the host's position at a sample of the coming block.
    void reportPosition(int sample, const players::HostReport& report) { transport_.report(sample, report); }

    /// For a wrapper with a MIDI port of its own: each block takes its messages from there, and empties it.
    void takeMidiFrom(juce::MidiBuffer& port) { midiPort_ = &port; }

    /// Has a player that is about to be made anew go on from where this one is.
    void keepClipPlace() { clipSlot_.seek(clipSlot_.placeSeconds(meters_)); }

    /// Starts loading a file as the source, and leaves the parameters as they are.
    void openClip(const juce::File& file) { songs_.open(file); }

    /// Welcomes a clip that has loaded, and follows the playing. The timer does this too, on the message
    /// thread.
    void keepUp();

    /// Tells the host that the session has changed in something that is not a parameter.
    void markEdited() { updateHostDisplay(ChangeDetails().withNonParameterStateChanged(true)); }

    /// Starts rendering the clip with the present settings.
    void exportClip(const juce::File& target, std::optional<int> bitrateKbps = {});

    [[nodiscard]] EditorLayout editorLayout() const;
    void setEditorLayout(const EditorLayout& layout);

    bool isBusesLayoutSupported(const BusesLayout& layout) const override;
    void prepareToPlay(double sampleRateHz, int blockSamples) override;
    void releaseResources() override {}
    void reset() override { resetAsked_ = true; }
    void processBlock(juce::AudioBuffer<float>& audio, juce::MidiBuffer& events) override;
    void processBlockBypassed(juce::AudioBuffer<float>& audio, juce::MidiBuffer& events) override;
    using AudioProcessor::processBlock;
    using AudioProcessor::processBlockBypassed;

    void getStateInformation(juce::MemoryBlock& bytes) override;
    void setStateInformation(const void* bytes, int size) override;

    int getNumPrograms() override;
    int getCurrentProgram() override;
    void setCurrentProgram(int preset) override;
    const juce::String getProgramName(int preset) override;
    void changeProgramName(int /*preset*/, const juce::String& /*name*/) override {}

    const juce::String getName() const override { return "Lapse"; }
    bool acceptsMidi() const override { return wrapperType != wrapperType_LV2; } // see Lv2/AddMidiPort.cmake
    bool producesMidi() const override { return false; }
    double getTailLengthSeconds() const override;
    juce::AudioProcessorParameter* getBypassParameter() const override;
    bool hasEditor() const override { return makeEditor_ != nullptr; }
    juce::AudioProcessorEditor* createEditor() override { return hasEditor() ? makeEditor_(*this) : nullptr; }

private:
    void timerCallback() override;
    void process(juce::AudioBuffer<float>& audio, juce::MidiBuffer& events, bool bypassed);
    void playPart(players::Player& player, float* const* audio, int samples, const players::Transport& host,
                  bool bypassed);
    void resetIfDue(players::Player& player, bool bypassed, std::chrono::steady_clock::time_point now);
    void measureLoad(std::chrono::steady_clock::time_point began, double blockSeconds);
    void editToPreset(int preset);

    /// Builds a player for the chosen quality, if the present one has another.
    void followQuality();
    void buildPlayer(Quality quality);
    void announceLatency();

    EditorFactory makeEditor_;
    std::array<Parameter*, parameterCount> parameters_{};
    std::atomic<int> preset_ = 0, deviceLatencySamples_ = 0;
    std::atomic<bool> ownPreset_ = false, isApp_ = false;
    std::atomic<double> targetTempo_ = 0, hostTempo_ = 0;
    History history_;
    Sources sources_{*this};
    Songs songs_{*this};
    Practice practice_{*this};

    mutable std::mutex displayMutex_; ///< hosts ask for state on any thread
    std::string ownPresetName_;
    EditorLayout editorLayout_;

    std::atomic<double> secondsSinceRestore_ = std::numeric_limits<double>::infinity(); ///< of audio

    Notice notice_;
    players::Meters meters_;
    ClipSlot clipSlot_{notice_};
    Exporter exporter_{notice_};

    std::recursive_mutex playerMutex_; ///< a host may answer a change of latency by preparing again
    players::Handover<players::Player> player_;
    std::atomic<int> channels_ = 0; ///< 0 until prepared
    std::atomic<double> sampleRateHz_ = 48000;
    std::atomic<int> latencySamples_ = 0;
    std::atomic<Quality> builtQuality_ = Quality::balanced;
    std::atomic<bool> resetAsked_ = false, preparedAgain_ = false;

    // For the audio thread.
    HostTransport transport_;
    midi::Receiver receiver_{*this};
    juce::MidiBuffer* midiPort_ = nullptr;
    bool wasBypassed_ = false, wasBouncing_ = false, wasPlaying_ = false;
    std::chrono::steady_clock::time_point lastBlockTime_;
};

} // namespace lapse::plugin
