#include "Editor/Converter/ConverterPanel.h"

#include "Editor/Bars/PanelTabs.h"

namespace lapse::editor {

ConverterPanel::ConverterPanel(Edits& edits)
    : processor_(edits.processor()),
      taps_(edits, Id::taps, Dial::Shape::field,
            "m_tot: how many taps turn MDCT frames into spectra. More are cleaner; "
            "below about 10 you hear grit."),
      exact_(edits, Id::exact, "Exact", "Uses an inverse MDCT and an FFT in place of the taps."),
      mdctWindow_(edits, Id::mdctWindow, "The window that the audio is recorded with. KBD 4 is AAC's."),
      dftWindow_(edits, Id::dftWindow,
                 "The window of the spectra. Those that do not fall to zero convert badly with few taps."),
      accuracy_(edits) {
    exact_.setColour(juce::TextButton::buttonOnColourId, colours::teal);
    for (Component* child : std::initializer_list<Component*>{&fold_, &taps_, &exact_, &mdctWindow_,
                                                              &dftWindow_, &snr_, &accuracy_, &spectrum_})
        addAndMakeVisible(child);
    describe(fold_, "Plots", "Folds the plots away, which leaves their room to the waveform.");
    fold_.onClick = [this] {
        plugin::EditorLayout layout = processor_.editorLayout();
        layout.showsPlots = !layout.showsPlots;
        processor_.setEditorLayout(layout);
    };
    processor_.meters().snr.setWatched(true);
}

ConverterPanel::~ConverterPanel() {
    processor_.meters().snr.setWatched(false);
}

int ConverterPanel::wantedHeight() const {
    return processor_.editorLayout().showsPlots ? 214 : rowHeight + 2 * gap;
}

void ConverterPanel::poll() {
    if (const bool shown = isVisible() && processor_.editorLayout().showsPlots; shown != snr_.isVisible()) {
        for (Component* plot : std::initializer_list<Component*>{&snr_, &accuracy_, &spectrum_})
            plot->setVisible(shown);
        fold_.setButtonText(shown ? "Hide plots" : "Show plots");
        processor_.meters().snr.setWatched(shown);
    }
    const plugin::Values values = processor_.values();
    const players::Controls controls = processor_.heardControls();
    const double rateHz =
        std::clamp(processor_.sampleRateHz(), limits::minSampleRateHz, limits::maxSampleRateHz);
    const int frameSize = engine::mainFrameSize({rateHz, 1, values.quality(), std::nullopt});
    const Tone tone = values.controls().tone;
    accuracy_.show(tone, frameSize);
    prediction_.setUp(tone, frameSize);
    taps_.setAlpha(tone.exact ? 0.45F : 1);

    // A freeze converts no new frames, but the last one is still what is heard.
    const double nowSeconds = juce::Time::getMillisecondCounterHiRes() / 1000;
    const double elapsedSeconds = nowSeconds - std::exchange(polledSeconds_, nowSeconds);
    players::SnrReading total;
    while (const std::optional<players::SnrReading> reading = processor_.meters().snr.pop()) {
        total.powers += reading->powers;
        spectrum_.add(*reading);
        prediction_.note(reading->offsetSamples);
    }
    if (!controls.freeze || total.powers.signal > 0)
        spectrum_.fall(elapsedSeconds);
    snr_.add(nowSeconds, {.measuredDb = total.snrDb(),
                          .sounding = !total.silent(),
                          .exact = controls.tone.exact,
                          .frozen = controls.freeze,
                          .predictedDb = prediction_.snrDb(),
                          .onGridDb = accuracy_.predictedDb()});
}

void ConverterPanel::paint(juce::Graphics& graphics) {
    drawPanel(graphics, getLocalBounds(), {});
    drawCaption(graphics, taps_, "m_tot");
    drawCaption(graphics, mdctWindow_, "MDCT window");
    drawCaption(graphics, dftWindow_, "DFT window");
}

void ConverterPanel::resized() {
    juce::Rectangle<int> area = getLocalBounds().reduced(gap);
    juce::Rectangle<int> row = area.removeFromTop(rowHeight);
    place(fold_, row, PanelTabs::width + 4, 88);
    row = row.removeFromRight(592);
    place(taps_, row, 0, 78);
    place(exact_, row, 4, 60);
    place(mdctWindow_, row, 112, 88);
    place(dftWindow_, row, 98, 152);

    area.removeFromTop(gap - 2);
    const int width = (area.getWidth() - 2 * 9) / 3;
    place(snr_, area, 0, width);
    place(accuracy_, area, 9, width);
    place(spectrum_, area, 9, width);
}

} // namespace lapse::editor
