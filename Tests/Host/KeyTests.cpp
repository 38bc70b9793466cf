#include "Editor/Editor.h"
#include "Plugin/Rig.h"

namespace lapse::rig {
namespace {

struct HostWindow final : juce::Component {
    bool keyPressed(const juce::KeyPress& key) override {
        keys.push_back(key);
        return true;
    }

    std::vector<juce::KeyPress> keys;
};

TEST_CASE_METHOD(Juce, "keys that the editor has no use for reach the host's window, but Tab does not") {
    using Key = juce::KeyPress;
    Processor processor;
    HostWindow host;
    host.setSize(100, 100);
    host.addToDesktop(0);
    editor::Editor view(processor);
    view.addToDesktop(0, host.getWindowHandle());

    CHECK_FALSE(view.keyPressed(Key(Key::tabKey)));
    const std::vector<Key> keys{Key(Key::spaceKey), Key(Key::homeKey), Key(Key::returnKey), Key(Key::F5Key),
                                Key('r')};
    for (const Key& key : keys)
        CHECK(view.keyPressed(key));
    // Here both windows share one connection, and JUCE reads its queue only when a further event comes.
    const juce::String touchWindow = "xprop -f WM_NAME 8s -set WM_NAME host -id " +
                                     juce::String(reinterpret_cast<juce::uint64>(host.getWindowHandle()));
    REQUIRE(eventually([&] {
        juce::ChildProcess xprop;
        return xprop.start(touchWindow) && xprop.waitForProcessToFinish(-1) &&
               host.keys.size() >= keys.size();
    }));
    CHECK((host.keys == keys));
}

TEST_CASE_METHOD(Juce, "a text box gets the keyboard in a window that Qt has adopted, as in MusE") {
    Processor processor;
    editor::Editor view(processor);
    juce::Label label;
    view.addAndMakeVisible(label);
    label.setSize(100, 20);
    juce::Component wrapper;
    wrapper.setBounds(view.getBounds());
    wrapper.addAndMakeVisible(view);
    wrapper.addToDesktop(0);
    wrapper.setVisible(true);
    juce::ChildProcess xprop;
    REQUIRE(xprop.start("xprop -f _NET_WM_USER_TIME 32c -set _NET_WM_USER_TIME 1 -id " +
                        juce::String(reinterpret_cast<juce::uint64>(view.getWindowHandle()))));
    REQUIRE(xprop.waitForProcessToFinish(-1));
    HostWindow host;
    host.setSize(100, 100);
    host.addToDesktop(0);
    host.setVisible(true);
    host.getPeer()->grabFocus();
    view.grabKeyboardFocus();
    REQUIRE_FALSE(view.hasKeyboardFocus(true));

    view.poll();
    view.grabKeyboardFocus();
    REQUIRE(view.hasKeyboardFocus(false));

    view.getPeer()->handleFocusLoss();
    label.showEditor();
    view.getPeer()->handleFocusGain();
    REQUIRE(view.hasKeyboardFocus(false));
    view.poll();
    CHECK(label.getCurrentTextEditor()->hasKeyboardFocus(false));
}

} // namespace
} // namespace lapse::rig
