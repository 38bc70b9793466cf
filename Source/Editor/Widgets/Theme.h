#pragma once

#include <juce_gui_basics/juce_gui_basics.h>

namespace lapse::editor {

/// Amber is time and pitch; teal is the converter; coral is error.
namespace colours {
inline const juce::Colour window{0xff0e1015}, panel{0xff181b22}, well{0xff101218}, control{0xff262a35};
inline const juce::Colour line{0xff2a2f3b}, text{0xffe9ebf0}, dimText{0xff939bad};
inline const juce::Colour amber{0xffffb454}, teal{0xff5fd4c4}, coral{0xffff7a70};
} // namespace colours

inline constexpr int gap = 12, rowHeight = 28;

[[nodiscard]] juce::Font font(float height, bool bold = false);

/// One line, cut short with an ellipsis, in any script.
void drawText(juce::Graphics& graphics, const juce::String& text, juce::Rectangle<float> area,
              const juce::Font& face, juce::Colour colour,
              juce::Justification where = juce::Justification::centredLeft);

/// A rounded card with its title in the top left corner.
void drawPanel(juce::Graphics& graphics, juce::Rectangle<int> area, const juce::String& title);

/// A darker area within a card.
void drawWell(juce::Graphics& graphics, juce::Rectangle<int> area);

void drawFocusRing(juce::Graphics& graphics, juce::Rectangle<float> area);

class Theme final : public juce::LookAndFeel_V4 {
public:
    Theme();

    void drawRotarySlider(juce::Graphics& graphics, int x, int y, int width, int height, float share,
                          float startAngle, float endAngle, juce::Slider& slider) override;
    juce::Label* createSliderTextBox(juce::Slider& slider) override;
    void drawButtonBackground(juce::Graphics& graphics, juce::Button& button, const juce::Colour& colour,
                              bool hovered, bool pressed) override;
    void drawComboBox(juce::Graphics& graphics, int width, int height, bool pressed, int arrowX, int arrowY,
                      int arrowWidth, int arrowHeight, juce::ComboBox& box) override;
    void positionComboBoxText(juce::ComboBox& box, juce::Label& label) override;
    juce::Label* createComboBoxTextBox(juce::ComboBox& box) override;
    void drawPopupMenuItem(juce::Graphics& graphics, const juce::Rectangle<int>& area, bool isSeparator,
                           bool isActive, bool isHighlighted, bool isTicked, bool hasSubMenu,
                           const juce::String& text, const juce::String& shortcut, const juce::Drawable* icon,
                           const juce::Colour* textColour) override;
    void drawPopupMenuSectionHeader(juce::Graphics& graphics, const juce::Rectangle<int>& area,
                                    const juce::String& text) override;
    void drawFileBrowserRow(juce::Graphics& graphics, int width, int height, const juce::File& file,
                            const juce::String& name, juce::Image* icon, const juce::String& size,
                            const juce::String& time, bool isFolder, bool isSelected, int index,
                            juce::DirectoryContentsDisplayComponent& list) override;
    void drawResizableWindowBorder(juce::Graphics& graphics, int width, int height,
                                   const juce::BorderSize<int>& border,
                                   juce::ResizableWindow& window) override;
    void drawLabel(juce::Graphics& graphics, juce::Label& label) override;
    juce::Rectangle<int> getTooltipBounds(const juce::String& tip, juce::Point<int> at,
                                          juce::Rectangle<int> within) override;
    void drawTooltip(juce::Graphics& graphics, const juce::String& tip, int width, int height) override;

    juce::Font getTextButtonFont(juce::TextButton& /*button*/, int /*height*/) override {
        return font(14, true);
    }
    juce::Font getComboBoxFont(juce::ComboBox& /*box*/) override { return font(14); }
    juce::Font getAlertWindowTitleFont() override { return font(18, true); }
    juce::Font getAlertWindowMessageFont() override { return font(15); }
    juce::Font getPopupMenuFont() override { return font(15); }
};

} // namespace lapse::editor
