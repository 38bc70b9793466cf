#pragma once

#include "Editor/Clip/ClipPicture.h"
#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// The part of the clip that is in view, under a time ruler, with the playhead and the loop.
class Waveform final : public juce::Component, public juce::SettableTooltipClient, public Polled {
public:
    Waveform(Edits& edits, ClipPicture& picture);

    [[nodiscard]] juce::Range<double> shownSeconds() const { return picture_.shown(); }

    /// Zooms about the playhead if it is in view, and else about the middle.
    void zoom(double factor);

    /// Fills the view with the loop. If it already does, shows the whole clip.
    void fitView();
    [[nodiscard]] bool wouldFitLoop() const;

    void poll() override;
    void paint(juce::Graphics& graphics) override;
    void resized() override { tracedSeconds_.reset(); }
    void focusGained(FocusChangeType cause) override;
    void focusLost(FocusChangeType /*cause*/) override { repaint(); }
    void mouseMove(const juce::MouseEvent& event) override;
    void mouseDown(const juce::MouseEvent& event) override;
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseUp(const juce::MouseEvent& event) override;
    void mouseDoubleClick(const juce::MouseEvent& event) override;
    void mouseWheelMove(const juce::MouseEvent& event, const juce::MouseWheelDetails& wheel) override;
    void mouseMagnify(const juce::MouseEvent& event, float factor) override;
    bool keyPressed(const juce::KeyPress& key) override;

private:
    enum class Grip : std::uint8_t { body, ruler, loopStart, loopEnd };

    void followPlayhead(double seconds);
    void seek(double seconds);
    void drawRuler(juce::Graphics& graphics) const;
    void drawLoop(juce::Graphics& graphics, juce::Rectangle<float> area) const;
    [[nodiscard]] Grip gripAt(juce::Point<float> place) const;
    [[nodiscard]] juce::Range<double> loopSeconds() const;
    [[nodiscard]] juce::Range<double> viewOfLoop() const;
    [[nodiscard]] float xAt(double seconds) const;
    [[nodiscard]] double secondsAt(float x) const;

    Edits& edits_;
    plugin::ClipSlot& slot_;
    ClipPicture& picture_;

    int tracedRevision_ = 0;
    std::optional<juce::Range<double>> tracedSeconds_;
    ClipPicture::Outline outline_;
    players::Loop loop_;
    double playheadSeconds_ = 0;
    bool loading_ = false, showsFocus_ = false;

    Grip grip_ = Grip::body;
    double grippedSeconds_ = 0; ///< the time that was under the pointer as the button went down
    std::optional<juce::Range<double>> draggedSeconds_;
};

} // namespace lapse::editor
