#include "Editor/Editor.h"

#include "Plugin/Keys/HostKeys.h"

namespace lapse::editor {
namespace {

int heightFor(int width) {
    return juce::roundToInt(static_cast<double>(width) * canvasHeight / canvasWidth);
}

} // namespace

Editor::Editor(plugin::Processor& owner) : AudioProcessorEditor(owner), processor_(owner) {
    setTitle("Lapse");
    setOpaque(true);
    for (Component* child :
         std::initializer_list<Component*>{&topBar_, &live_, &clip_, &sound_, &converter_, &status_}) {
        // A click on a bare panel would hand the focus to its first control.
        child->setMouseClickGrabsKeyboardFocus(false);
        canvas_.addAndMakeVisible(child);
    }
    addAndMakeVisible(canvas_);
    setLookAndFeel(&theme_);
    // Holding the focus here keeps it, and its ring, off the first control until Tab is pressed.
    setWantsKeyboardFocus(true);

    canvas_.setSize(canvasWidth, canvasHeight);
    juce::Rectangle<int> area = canvas_.getLocalBounds().reduced(16, 0);
    topBar_.setBounds(area.removeFromTop(58));
    status_.setBounds(area.removeFromBottom(36));
    live_.setBounds(area.removeFromTop(172));
    clip_.setBounds(live_.getBounds());
    sound_.setBounds(area.removeFromTop(166 + 2 * gap).reduced(0, gap));
    converter_.setBounds(area);

    const int width = owner.editorWidth();
    setSize(width, heightFor(width));
    setResizable(true, true);
    setResizeLimits(plugin::leastEditorWidth, heightFor(plugin::leastEditorWidth), plugin::mostEditorWidth,
                    heightFor(plugin::mostEditorWidth));
    getConstrainer()->setFixedAspectRatio(static_cast<double>(canvasWidth) / canvasHeight);
    poll();
    startTimerHz(30);
}

Editor::~Editor() {
    setLookAndFeel(nullptr);
}

void Editor::poll() {
    const bool clip = processor_.values().controls().source == players::Source::clip;
    clip_.setVisible(clip);
    live_.setVisible(!clip);
    pollChildren(canvas_);
}

void Editor::paint(juce::Graphics& graphics) {
    graphics.fillAll(colours::window);
}

void Editor::paintOverChildren(juce::Graphics& graphics) {
    if (!fileOver_)
        return;
    graphics.setColour(colours::amber);
    graphics.drawRoundedRectangle(getLocalArea(&clip_, clip_.getLocalBounds()).toFloat(), 10, 2);
}

void Editor::resized() {
    // Some hosts ignore the aspect ratio, so the canvas is fitted and centred.
    canvas_.setTransform(
        juce::RectanglePlacement(juce::RectanglePlacement::centred)
            .getTransformToFit(canvas_.getLocalBounds().toFloat(), getLocalBounds().toFloat()));
    processor_.setEditorWidth(std::min(getWidth(), (getHeight() + 1) * canvasWidth / canvasHeight));
}

bool Editor::keyPressed(const juce::KeyPress& key) {
    // In a host, the space bar is the host's.
    if (!juce::JUCEApplicationBase::isStandaloneApp())
        return plugin::passKeyToHost(*this, key);
    if (key != juce::KeyPress::spaceKey || !clip_.isVisible())
        return false;
    clip_.togglePlay();
    return true;
}

void Editor::fileDragEnter(const juce::StringArray& /*paths*/, int /*x*/, int /*y*/) {
    fileOver_ = true;
    repaint();
}

void Editor::fileDragExit(const juce::StringArray& /*paths*/) {
    fileOver_ = false;
    repaint();
}

void Editor::filesDropped(const juce::StringArray& paths, int /*x*/, int /*y*/) {
    fileDragExit(paths);
    processor_.openClip(paths[0]);
}

juce::AudioProcessorEditor* makeEditor(plugin::Processor& processor) {
    return new Editor(processor);
}

} // namespace lapse::editor
