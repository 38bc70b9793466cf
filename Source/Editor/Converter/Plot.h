#pragma once

#include "Editor/Widgets/Theme.h"

#include <span>

namespace lapse::editor {

/// A titled chart with decibels up its side. Places across it are shares of its width.
class Plot : public juce::Component, public juce::SettableTooltipClient {
public:
    struct Mark {
        float across = 0;
        const char* text = "";
    };

    Plot(const juce::String& title, const juce::String& tip, juce::Range<float> rangeDb);

    void paint(juce::Graphics& graphics) final;

    /// The figure in the top right corner, which a screen reader also speaks.
    [[nodiscard]] juce::String readout() const { return getDescription(); }

protected:
    [[nodiscard]] virtual std::vector<Mark> marks() const = 0;
    virtual void drawData(juce::Graphics& graphics) = 0;

    void setReadout(const juce::String& text);
    [[nodiscard]] juce::Rectangle<float> chart() const;
    [[nodiscard]] juce::Point<float> pointAt(float across, double valueDb) const;

    /// Joins the points, and shades what is under them.
    void drawCurve(juce::Graphics& graphics, std::span<const juce::Point<float>> points,
                   juce::Colour colour) const;

private:
    juce::Range<float> rangeDb_;
};

} // namespace lapse::editor
