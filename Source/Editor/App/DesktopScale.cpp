#include "Editor/App/DesktopScale.h"

#include <juce_gui_basics/juce_gui_basics.h>

namespace lapse::editor {

#if JUCE_LINUX

namespace {

// 0 if it is not set. JUCE has already loaded Xlib, but keeps its connection to itself.
double xftDotsPerInch() {
    juce::DynamicLibrary xlib("libX11.so.6");
    const auto open = reinterpret_cast<void* (*)(const char*)>(xlib.getFunction("XOpenDisplay"));
    const auto lookUp =
        reinterpret_cast<const char* (*)(void*, const char*, const char*)>(xlib.getFunction("XGetDefault"));
    const auto close = reinterpret_cast<int (*)(void*)>(xlib.getFunction("XCloseDisplay"));
    void* const display = open != nullptr ? open(nullptr) : nullptr;
    if (display == nullptr)
        return 0;
    const double dotsPerInch = juce::String(lookUp(display, "Xft", "dpi")).getDoubleValue();
    close(display);
    return dotsPerInch;
}

} // namespace

void followDesktopScale() {
    const auto variable = [](const char* name) {
        return juce::SystemStats::getEnvironmentVariable(name, "").getDoubleValue();
    };
    const double asked =
        std::max({variable("GDK_SCALE"), variable("QT_SCALE_FACTOR"), xftDotsPerInch() / 96});
    juce::Desktop& desktop = juce::Desktop::getInstance();
    const double followed = desktop.getDisplays().getPrimaryDisplay()->scale;
    if (asked > 1.1 * followed)
        desktop.setGlobalScaleFactor(static_cast<float>(std::min(asked, 4.0) / followed));
}

#else

void followDesktopScale() {}

#endif

} // namespace lapse::editor
