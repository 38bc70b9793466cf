#include "Plugin/Processor.h"

#include "Plugin/Presets.h"

#include <chrono>

namespace lapse::plugin {
namespace {

players::Transport transportOf(const juce::AudioPlayHead* playHead) {
    const auto position = playHead != nullptr ? playHead->getPosition() : juce::nullopt;
    if (!position || !position->getBpm() || !position->getPpqPosition())
        return {};
    const double tempo = *position->getBpm(), beats = *position->getPpqPosition();
    const auto metre = position->getTimeSignature().orFallback(juce::AudioPlayHead::TimeSignature{});
    return {.beatsPerMinute = tempo,
            .playing = position->getIsPlaying(),
            .seconds = position->getTimeInSeconds().orFallback(tempo > 0 ? beats * 60 / tempo : 0),
            .beats = beats,
            .barStartBeats = position->getPpqPositionOfLastBarStart().orFallback(0.0),
            .beatsPerBar =
                metre.numerator > 0 && metre.denominator > 0 ? 4.0 * metre.numerator / metre.denominator : 4};
}

} // namespace

Processor::Processor(EditorFactory makeEditor)
    : AudioProcessor(BusesProperties()
                         .withInput("Input", juce::AudioChannelSet::stereo())
                         .withOutput("Output", juce::AudioChannelSet::stereo())),
      makeEditor_(makeEditor) {
    for (const ParameterSpec& spec : parameterSpecs())
        addParameter(parameters_[static_cast<std::size_t>(spec.id)] = new Parameter(spec));
    buildPlayer(values().quality());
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

void Processor::setValues(const Values& values) {
    for (Parameter* each : parameters_)
        each->change(values[each->spec().id]);
}

bool Processor::isBusesLayoutSupported(const BusesLayout& layout) const {
    const juce::AudioChannelSet input = layout.getMainInputChannelSet(),
                                output = layout.getMainOutputChannelSet();
    const auto mono = juce::AudioChannelSet::mono(), stereo = juce::AudioChannelSet::stereo();
    return (input == mono && output == mono) || ((input == mono || input == stereo) && output == stereo);
}

void Processor::prepareToPlay(double sampleRateHz, int /*blockSamples*/) {
    const std::scoped_lock lock(playerMutex_);
    sampleRateHz_ = sampleRateHz;
    channels_ = std::max(1, getTotalNumOutputChannels());
    buildPlayer(values().quality());
}

void Processor::followQuality() {
    const Quality quality = values().quality();
    if (quality == builtQuality_)
        return;
    const std::scoped_lock lock(playerMutex_);
    if (clipSlot_.playing())
        clipSlot_.seek(meters_.playheadSeconds);
    buildPlayer(quality);
}

void Processor::buildPlayer(Quality quality) {
    const double rateHz = sampleRateHz_;
    builtQuality_ = quality;
    int latencySamples = 0;
    try {
        latencySamples = engine::latencySamples({rateHz, players::maxChannels, quality, std::nullopt});
        if (channels_ > 0) {
            player_.offer(std::make_shared<players::Player>(rateHz, channels_, quality, meters_));
            clipSlot_.setSampleRate(rateHz);
        }
    } catch (const std::exception& error) {
        player_.offer(nullptr);
        latencySamples = 0;
        notice_.warn(std::string("The audio is passing through unchanged: ") + error.what() + ".");
    }
    setLatencySamples(latencySamples_ = latencySamples);
}

void Processor::timerCallback() {
    followQuality();
    clipSlot_.collect();
    if (const std::unique_lock lock(playerMutex_, std::try_to_lock); lock)
        player_.collect();
}

void Processor::processBlock(juce::AudioBuffer<float>& audio, juce::MidiBuffer& /*midi*/) {
    process(audio, false);
}

void Processor::processBlockBypassed(juce::AudioBuffer<float>& audio, juce::MidiBuffer& /*midi*/) {
    process(audio, true);
}

void Processor::process(juce::AudioBuffer<float>& audio, bool bypassed) {
    const auto began = std::chrono::steady_clock::now();
    if (isNonRealtime()) {
        // A bounce has no deadline, and must not depend on how fast other threads are.
        followQuality();
        clipSlot_.waitUntilLoaded();
    }
    const int samples = audio.getNumSamples();
    if (getTotalNumInputChannels() == 1 && audio.getNumChannels() > 1)
        audio.copyFrom(1, 0, audio, 0, 0, samples);

    players::Player* const player = player_.acquire();
    if (player == nullptr || samples == 0 || audio.getNumChannels() < player->channels())
        return;
    if (resetAsked_.exchange(false))
        player->reset();

    players::Controls controls = values().controls();
    controls.bypass = controls.bypass || bypassed;
    const players::Clip* const clip = clipSlot_.acquire(controls.clip);
    player->process(audio.getArrayOfWritePointers(), samples, controls, transportOf(getPlayHead()), clip);

    constexpr double averagingSeconds = 0.5;
    const double blockSeconds = samples / sampleRateHz_;
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
    const double share = meters_.cpuShare.load(std::memory_order_relaxed);
    meters_.cpuShare.store(
        static_cast<float>((share * averagingSeconds + took.count()) / (averagingSeconds + blockSeconds)),
        std::memory_order_relaxed);
}

double Processor::getTailLengthSeconds() const {
    // A clip or a freeze sounds without input, and automation can bring on either at any time.
    return std::numeric_limits<double>::infinity();
}

void Processor::getStateInformation(juce::MemoryBlock& bytes) {
    const std::string text =
        writeState({values(), clipSlot_.status().path, clipSlot_.loop(), preset_, editorWidth_});
    bytes.replaceAll(text.data(), text.size());
}

void Processor::setStateInformation(const void* bytes, int size) {
    if (bytes == nullptr || size <= 0)
        return;
    const StateReading reading = readState({static_cast<const char*>(bytes), static_cast<std::size_t>(size)});
    notice_.warn(reading.notice);
    if (!reading.state)
        return;
    setValues(reading.state->values);
    preset_ = reading.state->preset;
    editorWidth_ = reading.state->editorWidth;
    clipSlot_.restore(reading.state->clipPath, reading.state->loop);
    followQuality();
}

int Processor::getNumPrograms() {
    return static_cast<int>(presetNames.size());
}

const juce::String Processor::getProgramName(int preset) {
    return juce::isPositiveAndBelow(preset, getNumPrograms()) ? toJuce(presetNames[preset]) : juce::String();
}

void Processor::setCurrentProgram(int preset) {
    // Some hosts select the saved program again after restoring a session, which must not undo its edits.
    if (preset != preset_)
        applyPreset(preset);
}

void Processor::applyPreset(int preset) {
    if (!juce::isPositiveAndBelow(preset, getNumPrograms()))
        return;
    preset_ = preset;
    setValues(withPreset(values(), preset));
}

void Processor::openClip(const juce::File& file) {
    clipSlot_.open(file.getFullPathName().toStdString());
    Parameter& source = parameter(Id::source);
    source.beginChangeGesture();
    source.change(static_cast<double>(players::Source::clip));
    source.endChangeGesture();
    markEdited();
}

void Processor::exportClip(const juce::File& target) {
    const ClipSlot::Status status = clipSlot_.status();
    const Values settings = values();
    players::Controls controls = settings.controls();
    controls.clip.loop = clipSlot_.loop();
    exporter_.start({.clip = status.clip,
                     .clipFile = status.clip != nullptr ? juce::File(toJuce(status.path)) : juce::File(),
                     .target = target,
                     .controls = controls,
                     .speed = players::clipSpeed(controls, meters_.hostBeatsPerMinute),
                     .quality = settings.quality()});
}

} // namespace lapse::plugin
