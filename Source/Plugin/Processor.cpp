#include "Plugin/Processor.h"

#include "Plugin/Midi/BlockEvents.h"
#include "Plugin/Presets.h"

namespace lapse::plugin {

Processor::Processor(EditorFactory makeEditor)
    : AudioProcessor(BusesProperties()
                         .withInput("Input", juce::AudioChannelSet::stereo())
                         .withOutput("Output", juce::AudioChannelSet::stereo())),
      makeEditor_(makeEditor) {
    for (const ParameterSpec& spec : parameterSpecs())
        addParameter(parameters_[static_cast<std::size_t>(spec.id)] = new Parameter(spec));
    buildPlayer(values().quality());
    setLatencySamples(latencySamples_);
    startTimerHz(10);
}

Processor::~Processor() {
    stopTimer();
}

Values Processor::values() const {
    Values values;
    for (const Parameter* each : parameters_)
        values[each->spec().id] = each->value();
    return values;
}

players::Controls Processor::heardControls() const {
    players::Controls controls = values().controls();
    controls.clip.training.skippedSteps = practice_.skippedSteps();
    controls.inputIsDirect = isApp_;
    if (!controls.bypass || controls.source != players::Source::clip || !isApp_)
        return controls;
    players::Controls original;
    original.source = players::Source::clip;
    original.tone.exact = true;
    original.inputGain = controls.inputGain;
    original.inputIsDirect = true;
    // The trainer keeps its place.
    original.clip.training = controls.clip.training;
    original.clip.training.pauses = true;
    return original;
}

EditorLayout Processor::editorLayout() const {
    const std::scoped_lock lock(displayMutex_);
    return editorLayout_;
}

void Processor::setEditorLayout(const EditorLayout& layout) {
    const std::scoped_lock lock(displayMutex_);
    editorLayout_ = layout;
    editorLayout_.width = std::clamp(layout.width, leastEditorWidth, mostEditorWidth);
    editorLayout_.height = std::clamp(layout.height, leastEditorHeight, mostEditorHeight);
}

bool Processor::isBusesLayoutSupported(const BusesLayout& layout) const {
    const juce::AudioChannelSet input = layout.getMainInputChannelSet(),
                                output = layout.getMainOutputChannelSet();
    const auto mono = juce::AudioChannelSet::mono(), stereo = juce::AudioChannelSet::stereo();
    if (wrapperType == wrapperType_VST3 && ArdourDialect::keepsToStereo())
        return input == stereo && output == stereo;
    return (input == mono && output == mono) || ((input == mono || input == stereo) && output == stereo);
}

void Processor::prepareToPlay(double sampleRateHz, int /*blockSamples*/) {
    const int channels = std::max(1, getTotalNumOutputChannels());
    // Ardour reactivates plugins on the audio thread, so with nothing changed this takes no lock.
    if (sampleRateHz == sampleRateHz_ && channels == channels_ && values().quality() == builtQuality_) {
        preparedAgain_ = true;
    } else {
        const std::scoped_lock lock(playerMutex_);
        sampleRateHz_ = sampleRateHz;
        channels_ = channels;
        resetAsked_ = true; // for the keys, which outlast a player
        buildPlayer(values().quality());
    }
    // The host reads the latency as soon as this returns, so it cannot wait for the message thread.
    setLatencySamples(latencySamples_);
}

void Processor::followQuality() {
    if (values().quality() == builtQuality_)
        return;
    const std::scoped_lock lock(playerMutex_);
    const Quality quality = values().quality();
    if (quality == builtQuality_)
        return;
    keepClipPlace();
    buildPlayer(quality);
    announceLatency();
}

void Processor::buildPlayer(Quality quality) {
    const double rateHz = sampleRateHz_;
    try {
        latencySamples_ = engine::latencySamples({rateHz, players::maxChannels, quality, std::nullopt});
        if (channels_ > 0) {
            player_.offer(std::make_shared<players::Player>(rateHz, channels_, quality, meters_));
            clipSlot_.setSampleRate(rateHz);
        }
    } catch (const std::exception& error) {
        player_.offer(nullptr);
        latencySamples_ = 0;
        notice_.warn(std::string("The audio is passing through unchanged: ") + error.what() + ".");
    }
    // Last, so that a bounce on another thread waits for this player.
    builtQuality_ = quality;
}

// Other threads leave this to the timer. The LV2 announces nothing: it writes a port after each block.
void Processor::announceLatency() {
    if (wrapperType == wrapperType_LV2 || juce::MessageManager::existsAndIsCurrentThread())
        setLatencySamples(latencySamples_);
}

void Processor::timerCallback() {
    followQuality();
    keepUp();
    clipSlot_.collect();
    if (const std::unique_lock lock(playerMutex_, std::try_to_lock); lock) {
        player_.collect();
        if (players::Player* const player = player_.latest())
            player->commitHistory();
        announceLatency();
    }
}

void Processor::processBlock(juce::AudioBuffer<float>& audio, juce::MidiBuffer& events) {
    process(audio, events, false);
}

void Processor::processBlockBypassed(juce::AudioBuffer<float>& audio, juce::MidiBuffer& events) {
    process(audio, events, true);
}

void Processor::process(juce::AudioBuffer<float>& audio, juce::MidiBuffer& events, bool bypassed) {
    if (midiPort_ != nullptr)
        events.clear();
    midi::BlockEvents messages(midiPort_ != nullptr ? *midiPort_ : events, receiver_);
    const auto began = std::chrono::steady_clock::now();
    clipSlot_.setBouncing(isNonRealtime());
    if (isNonRealtime()) {
        // A bounce has no deadline, and must not depend on how fast other threads are.
        followQuality();
        clipSlot_.waitUntilLoaded();
    }
    const int samples = audio.getNumSamples();
    if (getTotalNumInputChannels() == 1 && audio.getNumChannels() > 1)
        audio.copyFrom(1, 0, audio, 0, 0, samples);

    if (const juce::AudioPlayHead* const head = getPlayHead()) {
        if (const auto position = head->getPosition())
            transport_.report(*position);
    } else if (wrapperType != wrapperType_LV2) {
        transport_.forget();
    }

    players::Player* const player = player_.acquire();
    if (player == nullptr || samples == 0 || audio.getNumChannels() < player->channels()) {
        transport_.runBlock({samples, sampleRateHz_}, [](auto&&...) {});
        return;
    }
    resetIfDue(*player, bypassed || heardControls().bypass, began);

    const auto play = [&](int first, int count, players::Transport host) {
        hostTempo_ = host.beatsPerMinute;
        if (host.beatsPerMinute == 0 && !host.playing)
            host.beatsPerMinute = targetTempo_;
        // However long the host idled before a bounce, and whatever it played, the bounce is the same.
        if (!std::exchange(wasPlaying_, host.playing) && host.playing && isNonRealtime())
            player->reset();
        for (int done = first; done < first + count;) {
            const int end = std::min(first + count, messages.deliverUpTo(done));
            const std::array part{audio.getWritePointer(0, done),
                                  audio.getWritePointer(player->channels() - 1, done)};
            playPart(*player, part.data(), end - done, host.after((done - first) / sampleRateHz_), bypassed);
            done = end;
        }
    };
    transport_.runBlock({samples, sampleRateHz_, player->latencySamples(), isNonRealtime()}, play);
    const double blockSeconds = samples / sampleRateHz_;
    secondsSinceRestore_ += blockSeconds;
    measureLoad(began, blockSeconds);
}

void Processor::playPart(players::Player& player, float* const* audio, int samples,
                         const players::Transport& host, bool bypassed) {
    players::Controls controls = heardControls();
    controls.bypass = controls.bypass || bypassed;
    controls.keys = receiver_.keys();
    const players::Clip* const clip = clipSlot_.acquire(controls.clip);
    player.process(audio, samples, controls, host, clip);
}

void Processor::resetIfDue(players::Player& player, bool bypassed,
                           std::chrono::steady_clock::time_point now) {
    const bool bouncing = isNonRealtime();
    const bool preparedAgain = preparedAgain_.exchange(false);
    const bool bounceBegins = bouncing && (preparedAgain || !wasBouncing_);
    // The AU resets as its bypass goes on, which would cut the crossfade to the dry signal.
    const bool resetAsked = resetAsked_.exchange(false) && (wasBypassed_ || !bypassed);
    if (resetAsked || preparedAgain || bounceBegins) {
        player.reset();
        receiver_.reset();
        // The dry signal carries on, unless what it holds is from before a break in the audio.
        if (bounceBegins || (!bouncing && now - lastBlockTime_ > std::chrono::seconds(1)))
            player.clearDry();
    }
    wasBypassed_ = bypassed;
    wasBouncing_ = bouncing;
    lastBlockTime_ = now;
}

void Processor::measureLoad(std::chrono::steady_clock::time_point began, double blockSeconds) {
    constexpr double averagingSeconds = 0.5;
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
    const double share = meters_.cpuShare.load(std::memory_order_relaxed);
    meters_.cpuShare.store(
        static_cast<float>((share * averagingSeconds + took.count()) / (averagingSeconds + blockSeconds)),
        std::memory_order_relaxed);
}

double Processor::getTailLengthSeconds() const {
    // A clip or a freeze sounds without input, and a host may stop calling a plugin whose tail is over.
    const players::Controls controls = values().controls();
    if (controls.source == players::Source::clip || controls.freeze)
        return std::numeric_limits<double>::infinity();
    // Hosts may ask only once, so this holds for any speed and cycle. The second covers the latency.
    return players::historySeconds + 1;
}

juce::AudioProcessorParameter* Processor::getBypassParameter() const {
    // The LV2 wrapper would overwrite it from the host's switch before every block. Given none, it calls
    // processBlockBypassed for that switch, and both work.
    return wrapperType == wrapperType_LV2 ? nullptr : &parameter(Id::bypass);
}

void Processor::getStateInformation(juce::MemoryBlock& bytes) {
    const std::string text =
        writeState({values(), clipSlot_.status().path, clipSlot_.loop(), targetTempo_, presetLabel(),
                    editorLayout(), receiver_.hearsWheel(), practice_.marks(), sources_.setAside()});
    bytes.replaceAll(text.data(), text.size());
}

void Processor::setStateInformation(const void* bytes, int size) {
    if (bytes == nullptr || size <= 0)
        return;
    const StateReading reading = readState({static_cast<const char*>(bytes), static_cast<std::size_t>(size)});
    notice_.warn(reading.notice);
    if (!reading.state)
        return;
    for (Parameter* each : parameters_)
        each->change(reading.state->values[each->spec().id]);
    secondsSinceRestore_ = 0;
    targetTempo_ = reading.state->targetBeatsPerMinute;
    setPresetLabel(reading.state->preset);
    setEditorLayout(reading.state->editor);
    receiver_.setHearsWheel(reading.state->hearsWheel);
    practice_.setMarks(reading.state->marks);
    sources_.restore(reading.state->setAside);
    clipSlot_.restore(reading.state->clipPath, reading.state->loop);
    followQuality();
}

int Processor::getNumPrograms() {
    return static_cast<int>(hostPresetCount);
}

int Processor::getCurrentProgram() {
    const int preset = preset_;
    return preset < getNumPrograms() ? preset : 0;
}

const juce::String Processor::getProgramName(int preset) {
    return juce::isPositiveAndBelow(preset, getNumPrograms()) ? toJuce(presetNames[preset]) : juce::String();
}

void Processor::setCurrentProgram(int preset) {
    // Some hosts select the saved program again as they restore a session, which must not undo its edits.
    // An LV2 host knows of no current program, so there it is always the musician's choice.
    constexpr double restoringSeconds = 0.5;
    if (!juce::isPositiveAndBelow(preset, getNumPrograms()))
        return;
    if (preset != getCurrentProgram() || secondsSinceRestore_ > restoringSeconds ||
        wrapperType == wrapperType_LV2)
        editToPreset(preset);
}

void Processor::applyPreset(int preset) {
    sources_.keepUp();
    editToPreset(preset);
    updateHostDisplay(ChangeDetails().withProgramChanged(true));
}

void Processor::applyPresetQuietly(int preset) {
    preset_ = preset;
    ownPreset_ = false;
    const Values chosen = withPreset(values(), preset);
    for (Parameter* each : parameters_)
        each->changeQuietly(chosen[each->spec().id]);
}

void Processor::editToPreset(int preset) {
    if (!juce::isPositiveAndBelow(preset, presetNames.size()))
        return;
    preset_ = preset;
    ownPreset_ = false;
    secondsSinceRestore_ = std::numeric_limits<double>::infinity();
    editTo(withPreset(values(), preset));
}

void Processor::editTo(const Values& values) {
    for (Parameter* each : parameters_)
        each->edit(values[each->spec().id]);
    markEdited();
}

PresetLabel Processor::presetLabel() const {
    const std::scoped_lock lock(displayMutex_);
    return {preset_, ownPreset_ ? ownPresetName_ : ""};
}

void Processor::setPresetLabel(const PresetLabel& label) {
    const std::scoped_lock lock(displayMutex_);
    preset_ = label.index;
    ownPresetName_ = label.ownName;
    ownPreset_ = true;
}

void Processor::keepUp() {
    songs_.welcome();
    practice_.keepUp();
    sources_.keepUp();
}

void Processor::exportClip(const juce::File& target, std::optional<int> bitrateKbps) {
    const ClipSlot::Status status = clipSlot_.status();
    const Values settings = values();
    players::Controls controls = settings.controls();
    controls.clip.loop = clipSlot_.loop();
    controls.keysPlay = false;
    exporter_.start({.clip = status.clip,
                     .clipFile = status.clip != nullptr ? juce::File(toJuce(status.path)) : juce::File(),
                     .target = target,
                     .controls = controls,
                     .speed = practice_.heardSpeed(),
                     .quality = settings.quality(),
                     .bitrateKbps = bitrateKbps});
}

} // namespace lapse::plugin
