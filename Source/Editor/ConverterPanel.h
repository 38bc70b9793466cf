#pragma once

#include "Editor/AccuracyPlot.h"
#include "Editor/SnrPlot.h"
#include "Editor/SpectrumPlot.h"
#include "Plugin/Processor.h"

namespace lapse::editor {

/// The converter's controls and its three plots. The SNR is measured only while this exists.
class ConverterPanel final : public juce::Component, public Polled {
public:
    explicit ConverterPanel(plugin::Processor& processor);
    ~ConverterPanel() override;

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    plugin::Processor& processor_;
    Dial taps_;
    Switch exact_;
    Picker mdctWindow_, dftWindow_;
    SnrPlot snr_;
    AccuracyPlot accuracy_;
    SpectrumPlot spectrum_;
    double polledSeconds_ = 0;
};

} // namespace lapse::editor
