#pragma once

#include "Editor/Plot.h"

#include <deque>
#include <optional>

namespace lapse::editor {

/// The measured SNR over the last few seconds, against the predicted one.
class SnrPlot final : public Plot {
public:
    SnrPlot();

    /// Scrolls on to `nowSeconds`. No reading leaves a gap; no prediction means the exact method.
    void add(double nowSeconds, std::optional<double> measuredDb, std::optional<double> predictedDb);

private:
    struct Reading {
        double seconds = 0;
        double snrDb = 0;
    };

    [[nodiscard]] std::vector<Mark> marks() const override;
    void drawData(juce::Graphics& graphics) override;

    std::deque<Reading> readings_;
    double nowSeconds_ = 0;
    std::optional<double> predictedDb_;
};

} // namespace lapse::editor
