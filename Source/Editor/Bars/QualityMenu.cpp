#include "Editor/Bars/QualityMenu.h"

namespace lapse::editor {

QualityMenu::QualityMenu(Edits& edits)
    : Picker(edits, plugin::qualityMenuSpec(),
             "Each quality with its latency. Instant and Live are for playing through, and Studio is the "
             "cleanest. A change interrupts the sound."),
      processor_(edits.processor()) {
    onChange = [this, &edits] {
        plugin::Values values = processor_.values();
        values.setQualityPlace(getSelectedItemIndex());
        edits.make([&] {
            for (const Id id : {Id::quality, Id::instant})
                processor_.parameter(id).edit(values[id]);
        });
    };
}

void QualityMenu::poll() {
    const double rateHz =
        std::clamp(processor_.sampleRateHz(), limits::minSampleRateHz, limits::maxSampleRateHz);
    plugin::Values each;
    for (int place = 0; place < getNumItems(); ++place) {
        each.setQualityPlace(place);
        const int samples = engine::latencySamples({rateHz, 1, each.quality(), std::nullopt}) +
                            processor_.deviceLatencySamples();
        rename(place, toJuce(plugin::qualityMenuSpec().choices[place]) + ", " +
                          juce::String(juce::roundToInt(1000 * samples / rateHz)) + " ms");
    }
    show(processor_.values().qualityPlace());
}

} // namespace lapse::editor
