#include "Editor/Widgets/ShapedText.h"

#if JUCE_LINUX && JUCE_MAJOR_VERSION < 8
#include <dlfcn.h>
#endif

namespace lapse::editor {
namespace {

bool needsShaping(const juce::String& text) {
    // Latin letters end where the combining accents begin. Punctuation, arrows and signs are plain too.
    for (auto next = text.getCharPointer(); !next.isEmpty();)
        if (const juce::juce_wchar letter = next.getAndAdvance();
            letter >= 0x300 && (letter < 0x2010 || letter > 0x22FF))
            return true;
    return false;
}

#if JUCE_LINUX && JUCE_MAJOR_VERSION < 8

// Pango is not linked, so that the plugin loads without it, and shares the copy of a host that has its own.
void* pangoLibrary() {
    static void* const library = dlopen("libpangocairo-1.0.so.0", RTLD_LAZY | RTLD_NODELETE);
    return library;
}

template <typename Result = void, typename... Arguments>
Result callPango(const char* name, Arguments... arguments) {
    return reinterpret_cast<Result (*)(Arguments...)>(dlsym(pangoLibrary(), name))(arguments...);
}

// Fills the whole of a single-channel image.
bool layOutText(juce::Image& mask, const juce::String& text, const juce::Font& face,
                juce::Justification where, Lines lines) {
    if (pangoLibrary() == nullptr)
        return false;
    constexpr int unitsPerPixel = 1024, cairoFormatA8 = 2, ellipsizeEnd = 3, wrapWordChar = 2;
    const juce::Image::BitmapData pixels(mask, juce::Image::BitmapData::readWrite);
    void* const surface = callPango<void*>("cairo_image_surface_create_for_data", pixels.data, cairoFormatA8,
                                           pixels.width, pixels.height, pixels.lineStride);
    void* const cairo = callPango<void*>("cairo_create", surface);
    void* const layout = callPango<void*>("pango_cairo_create_layout", cairo);

    const juce::String name =
        face.getTypefaceName() + ",Sans " + face.getTypefaceStyle().removeCharacters(" ");
    void* const font = callPango<void*>("pango_font_description_from_string", name.toRawUTF8());
    callPango("pango_font_description_set_absolute_size", font,
              static_cast<double>(face.getHeightInPoints() * unitsPerPixel));
    callPango("pango_layout_set_font_description", layout, font);
    callPango("pango_font_description_free", font);

    // A name that runs from the right still starts where the other names do.
    callPango("pango_layout_set_auto_dir", layout, 0);
    const int alignment = where.testFlags(juce::Justification::right)
                              ? 2
                              : (where.testFlags(juce::Justification::horizontallyCentred) ? 1 : 0);
    callPango("pango_layout_set_alignment", layout, alignment);
    callPango("pango_layout_set_width", layout, pixels.width * unitsPerPixel);
    callPango("pango_layout_set_wrap", layout, wrapWordChar);
    callPango("pango_layout_set_ellipsize", layout, lines == Lines::one ? ellipsizeEnd : 0);
    callPango("pango_layout_set_single_paragraph_mode", layout, lines == Lines::one ? 1 : 0);
    callPango("pango_layout_set_text", layout, text.toRawUTF8(), -1);

    int width = 0, height = 0;
    callPango("pango_layout_get_pixel_size", layout, &width, &height);
    callPango("cairo_move_to", cairo, 0.0, std::round((pixels.height - height) / 2.0));
    callPango("pango_cairo_show_layout", cairo, layout);
    callPango("g_object_unref", layout);
    callPango("cairo_destroy", cairo);
    callPango("cairo_surface_destroy", surface);
    return true;
}

#else

// Here a TextLayout is shaped, by the system or by JUCE 8 itself.
bool layOutText(juce::Image& mask, const juce::String& text, const juce::Font& face,
                juce::Justification where, Lines lines) {
    juce::AttributedString styled;
    styled.append(text, face, juce::Colours::white);
    styled.setJustification(where);
    styled.setWordWrap(lines == Lines::one ? juce::AttributedString::none : juce::AttributedString::byWord);
    juce::Graphics graphics(mask);
    styled.draw(graphics, mask.getBounds().toFloat());
    return true;
}

#endif

} // namespace

bool drawShapedText(juce::Graphics& graphics, const juce::String& text, juce::Rectangle<float> area,
                    juce::Justification where, Lines lines) {
    if (!needsShaping(text))
        return false;
    const float scale = graphics.getInternalContext().getPhysicalPixelScaleFactor();
    const juce::Rectangle<int> size = (area * scale).toNearestInt();
    if (size.isEmpty())
        return false;
    juce::Image mask(juce::Image::SingleChannel, size.getWidth(), size.getHeight(), true);
    const juce::Font face = graphics.getCurrentFont();
    if (!layOutText(mask, text, face.withHeight(face.getHeight() * scale), where, lines))
        return false;
    // The mask has the screen's pixels already, and interpolating between them would only blur it.
    const juce::Graphics::ScopedSaveState kept(graphics);
    graphics.setImageResamplingQuality(juce::Graphics::lowResamplingQuality);
    graphics.drawImage(mask, area, juce::RectanglePlacement::stretchToFit, true);
    return true;
}

} // namespace lapse::editor
