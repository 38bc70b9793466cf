#pragma once

#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// What is heard: a part of the mix, a band of frequencies, and the input beside them.
class PartBox final : public juce::Component, public Polled {
public:
    static constexpr int width = 296;

    explicit PartBox(Edits& edits);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override;

private:
    struct Band {
        const char* name;
        double lowHz, highHz;
    };
    static constexpr std::array<Band, 4> bands{
        {{"All", 20, 20000}, {"Bass", 20, 300}, {"Voice", 150, 5000}, {"Solo", 400, 4000}}};

    Edits& edits_;
    Picker part_;
    Switch spareBass_;
    Dial low_, high_, input_;
    std::array<juce::TextButton, bands.size()> bands_;
};

} // namespace lapse::editor
