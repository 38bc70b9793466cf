#pragma once

#include "Plugin/ParameterTable.h"

#include <juce_audio_processors/juce_audio_processors.h>

namespace lapse::plugin {

/// Bytes that are not UTF-8, as in a damaged session's path, are read as Latin-1.
[[nodiscard]] inline juce::String toJuce(std::string_view utf8) {
    return juce::String::createStringFromData(utf8.data(), static_cast<int>(utf8.size()));
}

/// One row of the parameter table, as hosts see it. It keeps the value in its own unit, so that a
/// speed of 1 is exactly 1 after a trip through the host's normalised floats.
class Parameter final : public juce::RangedAudioParameter {
public:
    // Logic orders automation by the version beside the key, so a new parameter needs a higher one.
    explicit Parameter(const ParameterSpec& spec)
        : RangedAudioParameter({toJuce(spec.key), spec.id < Id::instant ? 1 : 2}, toJuce(spec.name),
                               juce::AudioProcessorParameterWithIDAttributes()
                                   .withLabel(toJuce(spec.unitText()))
                                   .withAutomatable(!choosesQuality(spec.id))),
          spec_(spec), value_(spec.standard),
          range_(
              static_cast<float>(spec.least), static_cast<float>(spec.most),
              [&spec](float, float, float share) { return static_cast<float>(spec.fromNormalised(share)); },
              [&spec](float, float, float value) { return static_cast<float>(spec.toNormalised(value)); },
              [&spec](float, float, float value) { return static_cast<float>(spec.snapped(value)); }) {}

    [[nodiscard]] const ParameterSpec& spec() const { return spec_; }
    [[nodiscard]] double value() const { return value_; }

    /// Sets the value in its own unit, and tells the host if that is a change.
    void change(double value) {
        if (spec_.snapped(value) != value_)
            setValueNotifyingHost(shareOf(value));
    }

    /// Sets it and tells nobody, as the audio thread may.
    void changeQuietly(double value) { value_ = spec_.snapped(value); }

    /// A change as one whole gesture, which a host can record and undo.
    void edit(double value) {
        if (spec_.snapped(value) == value_)
            return;
        beginChangeGesture();
        change(value);
        endChangeGesture();
    }

    float getValue() const override { return shareOf(value_); }
    void setValue(float share) override { value_ = spec_.fromNormalised(share); }
    float getDefaultValue() const override { return shareOf(spec_.standard); }
    const juce::NormalisableRange<float>& getNormalisableRange() const override { return range_; }

    bool isBoolean() const override { return spec_.unit == Unit::toggle; }
    bool isDiscrete() const override { return !spec_.choices.empty(); }
    int getNumSteps() const override {
        return isDiscrete() ? static_cast<int>(spec_.choices.size())
                            : juce::AudioProcessor::getDefaultNumParameterSteps();
    }

    juce::String getText(float share, int mostLetters) const override {
        const juce::String text = toJuce(spec_.text(spec_.fromNormalised(share)));
        return mostLetters > 0 ? text.substring(0, mostLetters) : text;
    }
    float getValueForText(const juce::String& text) const override {
        return shareOf(spec_.parse(text.toRawUTF8()).value_or(value_));
    }

private:
    [[nodiscard]] float shareOf(double value) const { return static_cast<float>(spec_.toNormalised(value)); }

    const ParameterSpec& spec_;
    std::atomic<double> value_;
    juce::NormalisableRange<float> range_;
};

} // namespace lapse::plugin
