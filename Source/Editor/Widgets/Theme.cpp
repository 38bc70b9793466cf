#include "Editor/Widgets/Theme.h"

#include "Editor/Widgets/ShapedText.h"

namespace lapse::editor {
namespace {

constexpr float cornerRadius = 6;
constexpr int tooltipMargin = 10;

juce::TextLayout tooltipLayout(const juce::String& tip) {
    juce::AttributedString text;
    text.append(tip, font(14), colours::text);
    juce::TextLayout layout;
    layout.createLayout(text, 300);
    return layout;
}

juce::Font makeFont(const juce::String& name, const juce::String& style, float height) {
#if JUCE_MAJOR_VERSION >= 8
    return juce::FontOptions(name, style, height).withMetricsKind(juce::TypefaceMetricsKind::legacy);
#else
    return {name, style, height};
#endif
}

} // namespace

juce::Font font(float height, bool bold) {
    static const bool hasInter = juce::Font::findAllTypefaceNames().contains("Inter");
    if (hasInter)
        return makeFont("Inter", bold ? "Semi Bold" : "Regular", height);
    return makeFont(juce::Font::getDefaultSansSerifFontName(), bold ? "Bold" : "Regular", height * 0.92F);
}

void drawText(juce::Graphics& graphics, const juce::String& text, juce::Rectangle<float> area,
              const juce::Font& face, juce::Colour colour, juce::Justification where) {
    graphics.setFont(face);
    graphics.setColour(colour);
    if (!drawShapedText(graphics, text, area, where, Lines::one))
        graphics.drawText(text, area, where);
}

void drawPanel(juce::Graphics& graphics, juce::Rectangle<int> area, const juce::String& title) {
    graphics.setColour(colours::panel);
    graphics.fillRoundedRectangle(area.toFloat(), 10);
    drawText(graphics, title.toUpperCase(), area.reduced(gap + 2, gap).withHeight(rowHeight).toFloat(),
             font(12.5F, true).withExtraKerningFactor(0.12F), colours::dimText);
}

void drawWell(juce::Graphics& graphics, juce::Rectangle<int> area) {
    graphics.setColour(colours::well);
    graphics.fillRoundedRectangle(area.toFloat(), 6);
}

void drawFocusRing(juce::Graphics& graphics, juce::Rectangle<float> area) {
    graphics.setColour(colours::text.withAlpha(0.7F));
    graphics.drawRoundedRectangle(area.reduced(0.75F), cornerRadius, 1.5F);
}

Theme::Theme()
    : LookAndFeel_V4({colours::window, colours::control, colours::control, colours::line, colours::text,
                      colours::amber, colours::window, colours::amber, colours::text}) {
    setColour(juce::AlertWindow::backgroundColourId, colours::panel);
    setColour(juce::TextButton::buttonOnColourId, colours::amber);
    setColour(juce::TextButton::textColourOnId, colours::window);
    setColour(juce::Slider::rotarySliderFillColourId, colours::amber);
    setColour(juce::Slider::textBoxOutlineColourId, juce::Colours::transparentBlack);
    setColour(juce::Slider::textBoxHighlightColourId, colours::amber);
    setColour(juce::TextEditor::highlightColourId, colours::amber);
    setColour(juce::TextEditor::focusedOutlineColourId, colours::amber);
    setColour(juce::DirectoryContentsDisplayComponent::highlightColourId, colours::amber.withAlpha(0.25F));
}

void Theme::drawRotarySlider(juce::Graphics& graphics, int x, int y, int width, int height, float share,
                             float startAngle, float endAngle, juce::Slider& slider) {
    const juce::Point<float> centre = juce::Rectangle(x, y, width, height).toFloat().getCentre();
    const float radius = static_cast<float>(std::min(width, height)) / 2 - 3;
    const auto angleAt = [&](double part) {
        return startAngle + static_cast<float>(part) * (endAngle - startAngle);
    };
    const auto strokeArc = [&](double from, double to, juce::Colour colour) {
        juce::Path arc;
        arc.addCentredArc(centre.x, centre.y, radius, radius, 0, angleAt(from), angleAt(to), true);
        graphics.setColour(colour);
        graphics.strokePath(arc, {4, juce::PathStrokeType::curved, juce::PathStrokeType::rounded});
    };

    // A shift grows from its neutral setting, an amount from nothing.
    const bool amount = slider.getMinimum() == 0;
    const double origin = amount ? 0 : slider.valueToProportionOfLength(slider.getDoubleClickReturnValue());
    strokeArc(0, 1, colours::line);
    strokeArc(origin - 0.001, share + 0.001, slider.findColour(juce::Slider::rotarySliderFillColourId));

    const auto cap = juce::Rectangle<float>(2 * radius - 16, 2 * radius - 16).withCentre(centre);
    const juce::Colour capColour = colours::control.brighter(slider.isMouseOverOrDragging() ? 0.22F : 0.12F);
    graphics.setGradientFill(juce::ColourGradient::vertical(capColour, colours::control.darker(0.25F), cap));
    graphics.fillEllipse(cap);
    graphics.setColour(slider.hasKeyboardFocus(false) ? colours::text.withAlpha(0.7F) : colours::window);
    graphics.drawEllipse(cap, 1.5F);

    juce::Path pointer;
    pointer.startNewSubPath(centre.getPointOnCircumference(0.3F * radius, angleAt(share)));
    pointer.lineTo(centre.getPointOnCircumference(radius - 13, angleAt(share)));
    graphics.setColour(colours::text);
    graphics.strokePath(pointer, {2.5F, juce::PathStrokeType::curved, juce::PathStrokeType::rounded});
}

juce::Label* Theme::createSliderTextBox(juce::Slider& slider) {
    juce::Label* const label = LookAndFeel_V4::createSliderTextBox(slider);
    label->setFont(font(slider.isRotary() ? 16 : 14, true));
    label->setTitle(slider.getTitle());
    label->onEditorShow = [label] {
        label->getCurrentTextEditor()->setJustification(juce::Justification::centred);
    };
    return label;
}

void Theme::drawButtonBackground(juce::Graphics& graphics, juce::Button& button, const juce::Colour& colour,
                                 bool hovered, bool pressed) {
    const juce::Rectangle<float> area = button.getLocalBounds().toFloat();
    const bool left = !button.isConnectedOnLeft(), right = !button.isConnectedOnRight();
    juce::Path shape;
    shape.addRoundedRectangle(0, 0, area.getWidth(), area.getHeight(), cornerRadius, cornerRadius, left,
                              right, left, right);
    graphics.setColour(
        colour.brighter(pressed ? 0.2F : (hovered ? 0.1F : 0)).withAlpha(button.isEnabled() ? 1 : 0.4F));
    graphics.fillPath(shape);
    if (button.hasKeyboardFocus(false))
        drawFocusRing(graphics, area);
}

void Theme::drawComboBox(juce::Graphics& graphics, int width, int height, bool /*pressed*/, int /*arrowX*/,
                         int /*arrowY*/, int /*arrowWidth*/, int /*arrowHeight*/, juce::ComboBox& box) {
    const auto area = juce::Rectangle(width, height).toFloat();
    graphics.setColour(colours::control);
    graphics.fillRoundedRectangle(area, cornerRadius);
    const juce::Point<float> tip{area.getRight() - 15, area.getCentreY() + 2.5F};
    juce::Path chevron;
    chevron.startNewSubPath(tip.translated(-4, -4));
    chevron.lineTo(tip);
    chevron.lineTo(tip.translated(4, -4));
    graphics.setColour(colours::dimText);
    graphics.strokePath(chevron, {1.6F, juce::PathStrokeType::curved, juce::PathStrokeType::rounded});
    if (box.hasKeyboardFocus(false))
        drawFocusRing(graphics, area);
}

void Theme::positionComboBoxText(juce::ComboBox& box, juce::Label& label) {
    label.setBounds(box.getLocalBounds().withTrimmedLeft(5).withTrimmedRight(20));
    label.setFont(getComboBoxFont(box));
}

juce::Label* Theme::createComboBoxTextBox(juce::ComboBox& box) {
    juce::Label* const label = LookAndFeel_V4::createComboBoxTextBox(box);
    label->setMouseClickGrabsKeyboardFocus(box.getMouseClickGrabsKeyboardFocus());
    return label;
}

// Menus and file lists hold users' names, which only drawText can show in every script.
void Theme::drawPopupMenuItem(juce::Graphics& graphics, const juce::Rectangle<int>& area, bool isSeparator,
                              bool isActive, bool isHighlighted, bool isTicked, bool hasSubMenu,
                              const juce::String& text, const juce::String& shortcut,
                              const juce::Drawable* icon, const juce::Colour* textColour) {
    LookAndFeel_V4::drawPopupMenuItem(graphics, area, isSeparator, isActive, isHighlighted, isTicked,
                                      hasSubMenu, {}, shortcut, icon, textColour);
    drawText(graphics, text, area.withTrimmedLeft(26).withTrimmedRight(6).toFloat(), font(14),
             !isActive ? colours::dimText : (isHighlighted ? colours::window : colours::text));
}

void Theme::drawPopupMenuSectionHeader(juce::Graphics& graphics, const juce::Rectangle<int>& area,
                                       const juce::String& text) {
    drawText(graphics, text, area.reduced(12, 4).toFloat(), font(12.5F, true), colours::dimText,
             juce::Justification::bottomLeft);
}

void Theme::drawFileBrowserRow(juce::Graphics& graphics, int width, int height, const juce::File& file,
                               const juce::String& name, juce::Image* icon, const juce::String& size,
                               const juce::String& time, bool isFolder, bool isSelected, int index,
                               juce::DirectoryContentsDisplayComponent& list) {
    LookAndFeel_V4::drawFileBrowserRow(graphics, width, height, file, {}, icon, {}, {}, isFolder, isSelected,
                                       index, list);
    auto row = juce::Rectangle(width, height).withTrimmedLeft(32).withTrimmedRight(8).toFloat();
    if (!isFolder) {
        constexpr auto right = juce::Justification::centredRight;
        drawText(graphics, time, row.removeFromRight(130), font(13.5F), colours::dimText, right);
        drawText(graphics, size, row.removeFromRight(84), font(13.5F), colours::dimText, right);
    }
    drawText(graphics, name, row, font(15), colours::text);
}

// A dialog inside the editor has the colour of the panels that it covers.
void Theme::drawResizableWindowBorder(juce::Graphics& graphics, int width, int height,
                                      const juce::BorderSize<int>& /*border*/,
                                      juce::ResizableWindow& /*window*/) {
    graphics.setColour(colours::dimText);
    graphics.drawRect(0, 0, width, height);
}

void Theme::drawLabel(juce::Graphics& graphics, juce::Label& label) {
    const juce::Rectangle<float> area = label.getLocalBounds().toFloat();
    graphics.setColour(label.findColour(juce::Label::backgroundColourId));
    graphics.fillRoundedRectangle(area, cornerRadius);
    if (!label.isBeingEdited())
        drawText(graphics, label.getText(), area.reduced(5, 0), label.getFont(),
                 label.findColour(juce::Label::textColourId), label.getJustificationType());
}

juce::Rectangle<int> Theme::getTooltipBounds(const juce::String& tip, juce::Point<int> at,
                                             juce::Rectangle<int> within) {
    const juce::TextLayout layout = tooltipLayout(tip);
    const int width = juce::roundToInt(layout.getWidth()) + 2 * tooltipMargin;
    const int height = juce::roundToInt(layout.getHeight()) + 2 * tooltipMargin;
    const int top = at.y > within.getCentreY() ? at.y - height - 12 : at.y + 22;
    return juce::Rectangle(at.x - width / 2, top, width, height).constrainedWithin(within);
}

void Theme::drawTooltip(juce::Graphics& graphics, const juce::String& tip, int width, int height) {
    graphics.fillAll(colours::control);
    graphics.setColour(colours::dimText.withAlpha(0.5F));
    graphics.drawRect(0, 0, width, height);
    const auto area = juce::Rectangle(width, height).reduced(tooltipMargin).toFloat();
    graphics.setFont(font(14));
    graphics.setColour(colours::text);
    if (!drawShapedText(graphics, tip, area.expanded(tooltipMargin / 2.0F), juce::Justification::centredLeft,
                        Lines::many))
        tooltipLayout(tip).draw(graphics, area);
}

} // namespace lapse::editor
