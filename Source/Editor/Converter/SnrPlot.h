#pragma once

#include "Editor/Converter/Plot.h"

#include <deque>
#include <optional>

namespace lapse::editor {

/// The measured SNR over the last few seconds, against the predicted one.
class SnrPlot final : public Plot {
public:
    struct Moment {
        std::optional<double> measuredDb; ///< of the frames converted since the last moment
        bool sounding = false;            ///< there were such frames, and they were not silent
        bool exact = false;
        bool frozen = false;
        std::optional<double> predictedDb; ///< for the offsets in use
        double onGridDb = 0;
    };

    SnrPlot();

    /// Scrolls on to `nowSeconds`. Only silence leaves a gap: the exact method runs along the top, and a
    /// freeze holds the figure of its frame.
    void add(double nowSeconds, const Moment& moment);

    [[nodiscard]] std::optional<double> predictedDb() const { return latest_.predictedDb; }

private:
    struct Reading {
        double seconds = 0;
        double snrDb = 0;
        bool held = false;
    };

    [[nodiscard]] juce::String summary() const;
    [[nodiscard]] std::vector<Mark> marks() const override;
    void drawData(juce::Graphics& graphics) override;
    void drawPredictions(juce::Graphics& graphics) const;
    void drawLevel(juce::Graphics& graphics, double levelDb, const juce::String& name, juce::Colour colour,
                   juce::Rectangle<float> legend) const;

    std::deque<Reading> readings_;
    double nowSeconds_ = 0;
    Moment latest_;
    std::optional<double> heldDb_; ///< the last frame's figure, unless silence has followed it
};

} // namespace lapse::editor
