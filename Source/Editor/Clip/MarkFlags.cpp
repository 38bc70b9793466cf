#include "Editor/Clip/MarkFlags.h"

namespace lapse::editor {
namespace {

constexpr float flagHeight = 17, flagFontHeight = 12.5F, flagMargin = 5;

} // namespace

MarkFlags::MarkFlags(Edits& edits, const ClipPicture& picture) : edits_(edits), picture_(picture) {
    setAccessible(false); // the list under Practice has the same
    setMouseClickGrabsKeyboardFocus(false);
    setMouseCursor(juce::MouseCursor::PointingHandCursor);
}

void MarkFlags::poll() {
    players::Marks marks =
        picture_.clip() != nullptr ? edits_.processor().practice().marks() : players::Marks();
    if (marks == marks_ && picture_.shown() == shown_)
        return;
    marks_ = std::move(marks);
    shown_ = picture_.shown();
    layOut();
}

void MarkFlags::layOut() {
    const auto xAt = [this](double seconds) {
        return static_cast<float>((shown_.clipValue(seconds) - shown_.getStart()) / shown_.getLength() *
                                  getWidth());
    };
    flags_.clear();
    for (std::size_t index = 0; index < marks_.all().size(); ++index) {
        const players::Mark& mark = marks_.all()[index];
        if (mark.endSeconds < shown_.getStart() || mark.startSeconds >= shown_.getEnd())
            continue;
        // Loops have the lower row. A name gives way to the next in its row.
        const float x = xAt(mark.startSeconds),
                    y = static_cast<float>(getHeight()) - (mark.isLoop() ? 1.0F : 2.1F) * flagHeight;
        const auto before = std::find_if(flags_.rbegin(), flags_.rend(),
                                         [y](const Flag& flag) { return flag.label.getY() == y; });
        if (before != flags_.rend())
            before->label.setRight(std::min(before->label.getRight(), x - 1));
        constexpr float widest = 160;
        juce::GlyphArrangement glyphs;
        glyphs.addLineOfText(font(flagFontHeight, true), toJuce(mark.name), 0, 0);
        const float textWidth = glyphs.getBoundingBox(0, -1, true).getWidth();
        flags_.push_back({index,
                          {x, y, std::min(widest, textWidth + 2 * flagMargin + 2), flagHeight},
                          xAt(mark.endSeconds)});
    }
    repaint();
}

void MarkFlags::paint(juce::Graphics& graphics) {
    for (const Flag& flag : flags_) {
        const players::Mark& mark = marks_.all()[flag.mark];
        const juce::Colour colour = mark.isLoop() ? colours::teal : colours::text;
        graphics.setColour(colours::control.withAlpha(0.92F));
        graphics.fillRect(flag.label);
        graphics.setColour(colour.withAlpha(0.6F));
        if (mark.isLoop())
            graphics.fillRect(flag.label.withTop(flag.label.getBottom() - 2).withRight(flag.endX));
        graphics.fillRect(flag.label.withWidth(1).withTop(mark.isLoop() ? flag.label.getY() : 0));
        if (flag.label.getWidth() > 4 * flagMargin)
            drawText(graphics, toJuce(mark.name), flag.label.withTrimmedLeft(flagMargin),
                     font(flagFontHeight, true), colour);
    }
}

std::optional<std::size_t> MarkFlags::flagAt(juce::Point<int> place) const {
    const auto flag =
        std::ranges::find_if(flags_, [&](const Flag& each) { return each.label.contains(place.toFloat()); });
    return flag != flags_.end() ? std::optional(flag->mark) : std::nullopt;
}

void MarkFlags::mouseUp(const juce::MouseEvent& event) {
    if (const std::optional<std::size_t> mark = flagAt(event.getPosition()))
        edits_.make([&] { edits_.processor().practice().recall(*mark); });
}

} // namespace lapse::editor
