// Xlib's macros clash with our names, so this file is compiled apart from the others.
#define JUCE_GUI_BASICS_INCLUDE_XHEADERS 1

#include "Plugin/Keys/HostKeys.h"

namespace lapse::plugin {

#if JUCE_LINUX || JUCE_BSD

namespace {

// Of X11's function keys, JUCE keeps the low byte. It flags those that would pass for a character.
KeySym symbolOf(const juce::KeyPress& key) {
    constexpr int functionKeys = 0xff00, juceFlag = 0x10000000;
    const int code = key.getKeyCode();
    return code < ' ' || (code & juceFlag) != 0 ? functionKeys | (code & 0xff) : code;
}

unsigned stateOf(juce::ModifierKeys held) {
    return (held.isShiftDown() ? ShiftMask : 0) | (held.isCtrlDown() ? ControlMask : 0) |
           (held.isAltDown() ? Mod1Mask : 0);
}

/// None for a window that stands on the desktop.
Window parentOf(Window window) {
    const juce::XWindowSystemUtilities::ScopedXLock lock;
    const juce::X11Symbols& x11 = *juce::X11Symbols::getInstance();
    Window root = None, parent = None, *children = nullptr;
    unsigned count = 0;
    x11.xQueryTree(juce::XWindowSystem::getInstance()->getDisplay(), window, &root, &parent, &children,
                   &count);
    if (children != nullptr)
        x11.xFree(children);
    return parent == root ? None : parent;
}

bool sendKey(Window window, const juce::KeyPress& key) {
    const juce::XWindowSystemUtilities::ScopedXLock lock;
    const juce::X11Symbols& x11 = *juce::X11Symbols::getInstance();
    Display* const display = juce::XWindowSystem::getInstance()->getDisplay();
    XEvent event{};
    event.xkey.window = window;
    event.xkey.root = x11.xDefaultRootWindow(display);
    event.xkey.same_screen = True;
    event.xkey.state = stateOf(key.getModifiers());
    event.xkey.keycode = x11.xKeysymToKeycode(display, symbolOf(key));
    if (window == None || event.xkey.keycode == 0)
        return false;
    constexpr int keyPress = 2; // JUCE undefines Xlib's name for it
    for (const int type : {keyPress, KeyRelease}) {
        event.type = type;
        x11.xSendEvent(display, window, True, type == keyPress ? KeyPressMask : KeyReleaseMask, &event);
    }
    x11.xFlush(display);
    return true;
}

// A host that gives the plugin all its keys sends ours back, and they would go round for ever.
bool isEcho(const juce::KeyPress& key) {
    constexpr std::uint32_t echoMs = 150;
    static juce::KeyPress lastKey;
    static std::uint32_t lastMs = 0;
    const std::uint32_t nowMs = juce::Time::getMillisecondCounter();
    if (key == lastKey && nowMs - lastMs < echoMs)
        return true;
    lastKey = key;
    lastMs = nowMs;
    return false;
}

} // namespace

bool passKeyToHost(const juce::Component& editor, const juce::KeyPress& key) {
    // JUCE moves the focus with a Tab that no component has used.
    if (editor.getWindowHandle() == nullptr || key.isKeyCode(juce::KeyPress::tabKey) || isEcho(key))
        return false;
    return sendKey(parentOf(reinterpret_cast<Window>(editor.getWindowHandle())), key);
}

void keepTypingPossible(const juce::Component& editor) {
    const juce::ComponentPeer* const peer = editor.getPeer();
    if (peer == nullptr)
        return;
    // Qt stamps a time on a window that it adopts. JUCE would ask for the focus as of then, and be ignored.
    {
        const juce::XWindowSystemUtilities::ScopedXLock lock;
        const juce::XWindowSystem& system = *juce::XWindowSystem::getInstance();
        juce::X11Symbols::getInstance()->xDeleteProperty(system.getDisplay(),
                                                         reinterpret_cast<Window>(peer->getNativeHandle()),
                                                         system.getAtoms().userTime);
    }
    // After a quick click, JUCE hears of the focus once the box is open, and gives it to what had it before.
    const auto* const label = dynamic_cast<juce::Label*>(juce::Component::getCurrentlyModalComponent());
    juce::TextEditor* const box = editor.isParentOf(label) ? label->getCurrentTextEditor() : nullptr;
    if (box != nullptr && !box->hasKeyboardFocus(false) && peer->isFocused())
        box->grabKeyboardFocus();
}

#else

void keepTypingPossible(const juce::Component& /*editor*/) {}

bool passKeyToHost(const juce::Component& /*editor*/, const juce::KeyPress& /*key*/) {
    return false;
}

#endif

} // namespace lapse::plugin
