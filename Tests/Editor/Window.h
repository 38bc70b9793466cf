#pragma once

#include "Editor/Editor.h"
#include "Plugin/Rig.h"

namespace lapse::rig {

using editor::Editor;

template <typename Kind>
std::vector<Kind*> allIn(juce::Component& parent) {
    std::vector<Kind*> found;
    for (juce::Component* child : parent.getChildren()) {
        if (auto* match = dynamic_cast<Kind*>(child))
            found.push_back(match);
        std::ranges::copy(allIn<Kind>(*child), std::back_inserter(found));
    }
    return found;
}

template <typename Kind>
Kind& namedIn(juce::Component& parent, const juce::String& title) {
    for (Kind* each : allIn<Kind>(parent))
        if (each->getTitle() == title)
            return *each;
    throw std::runtime_error("nothing is named " + title.toStdString());
}

/// An open editor, worked through the names that a screen reader would speak.
struct Window : Juce {
    Window() {
        prepare(processor, 1);
        processor.clipSlot().waitUntilLoaded();
        reopen();
    }

    void reopen() {
        view.reset();
        view = std::make_unique<Editor>(processor, scratch / "settings");
        view->addToDesktop(0);
        view->setVisible(true);
    }

    void drop(const juce::File& file) {
        view->filesDropped({file.getFullPathName()}, 0, 0);
        processor.clipSlot().waitUntilLoaded();
        processor.keepUp();
        view->poll();
    }

    void click(const juce::String& title) const {
        named<juce::Button>(title).onClick();
        view->poll();
    }

    void type(const juce::String& title, const juce::String& text) const {
        auto& label = named<juce::Label>(title);
        label.showEditor();
        label.getCurrentTextEditor()->setText(text, false);
        label.hideEditor(false);
        view->poll();
    }

    [[nodiscard]] std::string textOf(const juce::String& title) const {
        return named<juce::Label>(title).getText().toStdString();
    }

    template <typename Kind>
    [[nodiscard]] std::vector<Kind*> all() const {
        return allIn<Kind>(*view);
    }

    template <typename Kind>
    [[nodiscard]] Kind& named(const juce::String& title) const {
        return namedIn<Kind>(*view, title);
    }

    /// Plays the audio as it would come, a thirtieth of a second between polls.
    void show(const Channel& audio) {
        play(processor, {audio},
             {.beforeBlock = [this](int) { view->poll(); }, .blockSamples = {second / 30}});
    }

    [[nodiscard]] double valueOf(Id id) const { return processor.values()[id]; }

    Scratch scratch;
    Processor processor;
    std::unique_ptr<Editor> view;
};

inline void choosePreset(const Window& window, const juce::String& name) {
    auto& menu = window.named<editor::PresetMenu>("Preset");
    for (int index = 0; index < menu.getNumItems(); ++index)
        if (menu.getItemText(index) == name)
            menu.setSelectedItemIndex(index, juce::sendNotificationSync);
    REQUIRE(menu.getText() == name);
}

inline juce::MouseEvent mouseAt(juce::Component& target, float fromShare, float toShare) {
    const juce::Rectangle<float> area = target.getLocalBounds().toFloat();
    const juce::Time now = juce::Time::getCurrentTime();
    return {juce::Desktop::getInstance().getMainMouseSource(),
            area.getRelativePoint(toShare, 0.5F),
            {},
            0,
            0,
            0,
            0,
            0,
            &target,
            &target,
            now,
            area.getRelativePoint(fromShare, 0.5F),
            now,
            1,
            fromShare != toShare};
}

inline void dragAcross(juce::Component& target, float fromShare, float toShare) {
    target.mouseDown(mouseAt(target, fromShare, fromShare));
    target.mouseDrag(mouseAt(target, fromShare, toShare));
    target.mouseUp(mouseAt(target, fromShare, toShare));
}

} // namespace lapse::rig
