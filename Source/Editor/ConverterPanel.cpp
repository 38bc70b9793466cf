#include "Editor/ConverterPanel.h"

namespace lapse::editor {

ConverterPanel::ConverterPanel(plugin::Processor& processor)
    : processor_(processor), taps_(processor.parameter(Id::taps), Dial::Shape::field,
                                   "m_tot: how many taps turn MDCT frames into spectra. More are cleaner; "
                                   "below about 10 you hear grit."),
      exact_(processor.parameter(Id::exact), "Exact",
             "Uses an inverse MDCT and an FFT in place of the taps."),
      mdctWindow_(processor.parameter(Id::mdctWindow),
                  "The window that the audio is recorded with. KBD 4 is AAC's."),
      dftWindow_(processor.parameter(Id::dftWindow),
                 "The window of the spectra. Those that do not fall to zero convert badly with few taps."),
      accuracy_(processor.parameter(Id::taps)) {
    exact_.setColour(juce::TextButton::buttonOnColourId, colours::teal);
    for (Component* child : std::initializer_list<Component*>{&taps_, &exact_, &mdctWindow_, &dftWindow_,
                                                              &snr_, &accuracy_, &spectrum_})
        addAndMakeVisible(child);
    processor.meters().snr.setWatched(true);
}

ConverterPanel::~ConverterPanel() {
    processor_.meters().snr.setWatched(false);
}

void ConverterPanel::poll() {
    const plugin::Values values = processor_.values();
    const Tone tone = values.controls().tone;
    const double rateHz =
        std::clamp(processor_.sampleRateHz(), limits::minSampleRateHz, limits::maxSampleRateHz);
    accuracy_.show(tone, engine::mainFrameSize({rateHz, 1, values.quality(), std::nullopt}));
    taps_.setAlpha(tone.exact ? 0.45F : 1);

    const double nowSeconds = juce::Time::getMillisecondCounterHiRes() / 1000;
    spectrum_.fall(nowSeconds - std::exchange(polledSeconds_, nowSeconds));
    players::SnrReading total;
    while (const std::optional<players::SnrReading> reading = processor_.meters().snr.pop()) {
        total.signalPower += reading->signalPower;
        total.errorPower += reading->errorPower;
        spectrum_.add(*reading);
    }
    snr_.add(nowSeconds, total.snrDb(), tone.exact ? std::nullopt : std::optional(accuracy_.predictedDb()));
}

void ConverterPanel::paint(juce::Graphics& graphics) {
    drawPanel(graphics, getLocalBounds(), "Converter");
    drawCaption(graphics, taps_, "m_tot");
    drawCaption(graphics, mdctWindow_, "MDCT window");
    drawCaption(graphics, dftWindow_, "DFT window");
}

void ConverterPanel::resized() {
    juce::Rectangle<int> area = getLocalBounds().reduced(gap);
    juce::Rectangle<int> row = area.removeFromTop(rowHeight);
    place(taps_, row, 331, 92);
    place(exact_, row, 6, 68);
    place(mdctWindow_, row, 122, 100);
    place(dftWindow_, row, 109, 156);

    area.removeFromTop(gap - 2);
    const int width = (area.getWidth() - 2 * 9) / 3;
    place(snr_, area, 0, width);
    place(accuracy_, area, 9, width);
    place(spectrum_, area, 9, width);
}

} // namespace lapse::editor
