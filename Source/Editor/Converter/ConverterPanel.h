#pragma once

#include "Editor/Converter/AccuracyPlot.h"
#include "Editor/Converter/OffsetPrediction.h"
#include "Editor/Converter/SnrPlot.h"
#include "Editor/Converter/SpectrumPlot.h"

namespace lapse::editor {

/// The converter's controls and its three plots. The SNR is measured only while they are in view.
class ConverterPanel final : public juce::Component, public Polled {
public:
    explicit ConverterPanel(Edits& edits);
    ~ConverterPanel() override;

    [[nodiscard]] int wantedHeight() const;

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    plugin::Processor& processor_;
    juce::TextButton fold_{"Hide plots"};
    Dial taps_;
    Switch exact_;
    Picker mdctWindow_, dftWindow_;
    SnrPlot snr_;
    AccuracyPlot accuracy_;
    SpectrumPlot spectrum_;
    OffsetPrediction prediction_;
    double polledSeconds_ = 0;
};

} // namespace lapse::editor
