#pragma once

#include "Editor/Widgets.h"
#include "Plugin/Processor.h"

namespace lapse::editor {

[[nodiscard]] juce::String clockText(double seconds);

/// The clip with its playhead and loop. Click to seek, drag to set the loop or to move one of its ends.
class Waveform final : public juce::Component, public juce::SettableTooltipClient, public Polled {
public:
    explicit Waveform(plugin::Processor& processor);

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void mouseMove(const juce::MouseEvent& event) override;
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseUp(const juce::MouseEvent& event) override;
    void mouseDoubleClick(const juce::MouseEvent& event) override;
    bool keyPressed(const juce::KeyPress& key) override;

private:
    void trace();
    void setLoop(juce::Range<double> seconds);
    [[nodiscard]] juce::Range<double> loopSeconds() const;
    [[nodiscard]] float xAt(double seconds) const;
    [[nodiscard]] double secondsAt(float x) const;

    /// If `x` is on one end of the loop, the time of the other.
    [[nodiscard]] std::optional<double> oppositeEnd(float x) const;

    plugin::Processor& processor_;
    std::shared_ptr<const players::Clip> clip_;
    juce::Path peaks_, body_; ///< in a square from (0, -1) to (1, 1)
    players::Loop loop_;
    double playheadSeconds_ = 0;
    bool loading_ = false;
    std::optional<juce::Range<double>> draggedSeconds_;
};

} // namespace lapse::editor
