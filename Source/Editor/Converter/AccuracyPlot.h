#pragma once

#include "Editor/Converter/Plot.h"
#include "Editor/Widgets/Widgets.h"

#include <lapse/Accuracy.h>

namespace lapse::editor {

/// Predicted SNR on the MDCT grid, the paper's case, against m_tot. Dragging the point sets m_tot.
class AccuracyPlot final : public Plot {
public:
    explicit AccuracyPlot(Edits& edits);
    ~AccuracyPlot() override;

    void show(const Tone& tone, int frameSize);
    [[nodiscard]] double predictedDb() const { return curve_[tone_.taps - 1].snrDb; }

    void mouseDown(const juce::MouseEvent& event) override;
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseUp(const juce::MouseEvent& event) override;
    void mouseDoubleClick(const juce::MouseEvent& event) override;

private:
    [[nodiscard]] std::vector<Mark> marks() const override;
    void drawData(juce::Graphics& graphics) override;

    // A square-root axis leaves room for the first few taps, where the sound changes most.
    [[nodiscard]] float acrossAt(int taps) const;

    Edits& edits_;
    const plugin::ParameterSpec& taps_ = plugin::specOf(Id::taps);
    Tone tone_;
    int frameSize_ = 0;
    std::vector<Accuracy> curve_; ///< for 1, 2, 3 ... taps
    bool dragging_ = false;
};

} // namespace lapse::editor
