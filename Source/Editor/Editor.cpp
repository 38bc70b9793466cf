#include "Editor/Editor.h"

#include "Plugin/Keys/HostKeys.h"

namespace lapse::editor {

Editor::Editor(plugin::Processor& owner, const juce::File& folder)
    : AudioProcessorEditor(owner), processor_(owner), topBar_(edits_, folder), clip_(edits_, folder) {
    setTitle("Lapse");
    setOpaque(true);
    for (Component* child : std::initializer_list<Component*>{&topBar_, &live_, &clip_, &sound_, &converter_,
                                                              &pedal_, &practice_, &tabs_, &status_}) {
        // A click on a bare panel would hand the focus to its first control.
        child->setMouseClickGrabsKeyboardFocus(false);
        canvas_.addAndMakeVisible(child);
    }
    addAndMakeVisible(canvas_);
    setLookAndFeel(&theme_);
    // Holding the focus here keeps it, and its ring, off the first control until Tab is pressed.
    setWantsKeyboardFocus(true);

    // A screen loses some of its height to a title bar, and to the host's own bar or the app's.
    constexpr int barsHeight = 100;
    const plugin::EditorLayout layout = owner.editorLayout();
    juce::Rectangle<int> size(layout.width, layout.height);
    if (const juce::Displays::Display* const screen =
            juce::Desktop::getInstance().getDisplays().getPrimaryDisplay())
        size = size.getIntersection(screen->userArea.withZeroOrigin().withTrimmedBottom(barsHeight));
    setSize(std::max(size.getWidth(), plugin::leastEditorWidth),
            std::max(size.getHeight(), plugin::leastEditorHeight));
    setResizable(true, true);
    setResizeLimits(plugin::leastEditorWidth, plugin::leastEditorHeight, plugin::mostEditorWidth,
                    plugin::mostEditorHeight);
    poll();
    startTimerHz(30);
}

Editor::~Editor() {
    setLookAndFeel(nullptr);
}

void Editor::open(const juce::File& file) {
    if (file.hasFileExtension(presetExtension))
        topBar_.presets().load(file);
    else
        clip_.open(file);
}

void Editor::poll() {
    if (!juce::JUCEApplicationBase::isStandaloneApp())
        plugin::keepTypingPossible(*this);
    processor_.keepUp();
    while (const std::optional<plugin::Action> action = processor_.midiReceiver().takeAction())
        edits_.perform(*action);
    if (converter_.getHeight() != lowerPanelHeight())
        layOut();
    const bool clip = processor_.values().controls().source == players::Source::clip;
    clip_.setVisible(clip);
    live_.setVisible(!clip);
    const plugin::LowerPanel panel = processor_.editorLayout().panel;
    converter_.setVisible(panel == plugin::LowerPanel::converter);
    pedal_.setVisible(panel == plugin::LowerPanel::pedal);
    practice_.setVisible(panel == plugin::LowerPanel::practice);
    pollChildren(canvas_);
#if JUCE_WINDOWS && JUCE_MAJOR_VERSION < 8
    // JUCE repaints only at a display's vertical blank. Where none is reported, as under Wine, it never
    // would.
    for (int index = 0; index < juce::ComponentPeer::getNumPeers(); ++index)
        juce::ComponentPeer::getPeer(index)->performAnyPendingRepaintsNow();
#endif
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

float Editor::scaleFor(int width, int height) {
    constexpr float leastCanvasHeight = 690;
    const float fit = std::min(static_cast<float>(width) / plugin::standardEditorWidth,
                               static_cast<float>(height) / leastCanvasHeight);
    // Past their standard size, the controls grow half as fast as the window.
    return std::clamp((1 + fit) / 2, 0.01F, std::max(0.01F, fit));
}

void Editor::resized() {
    const float scale = scaleFor(getWidth(), getHeight());
    canvas_.setBounds((getLocalBounds().toFloat() / scale).toNearestInt());
    canvas_.setTransform(juce::AffineTransform::scale(scale));
    layOut();
    plugin::EditorLayout layout = processor_.editorLayout();
    layout.width = getWidth();
    layout.height = getHeight();
    processor_.setEditorLayout(layout);
}

int Editor::lowerPanelHeight() const {
    constexpr int standardHeight = 214;
    return processor_.editorLayout().panel == plugin::LowerPanel::converter ? converter_.wantedHeight()
                                                                            : standardHeight;
}

void Editor::layOut() {
    juce::Rectangle<int> area = canvas_.getLocalBounds().reduced(16, 0);
    topBar_.setBounds(area.removeFromTop(54));
    status_.setBounds(area.removeFromBottom(34));
    converter_.setBounds(area.removeFromBottom(lowerPanelHeight()));
    pedal_.setBounds(converter_.getBounds());
    practice_.setBounds(converter_.getBounds());
    tabs_.setBounds(converter_.getBounds().reduced(gap).withSize(PanelTabs::width, rowHeight));
    sound_.setBounds(area.removeFromBottom(150 + 2 * gap).reduced(0, gap));
    live_.setBounds(area);
    clip_.setBounds(area);
}

bool Editor::keyPressed(const juce::KeyPress& key) {
    using Keys = juce::ModifierKeys;
    // A file dialog is a child, and passes on the keys that it has no use for.
    if (isCurrentlyBlockedByAnotherModalComponent())
        return false;
    if (key == juce::KeyPress('z', Keys::commandModifier, 0))
        edits_.undo();
    else if (key == juce::KeyPress('z', Keys::commandModifier | Keys::shiftModifier, 0) ||
             key == juce::KeyPress('y', Keys::commandModifier, 0))
        edits_.redo();
    else if (processor_.isApp())
        return clipKeyPressed(key);
    // A host keeps the space bar, and the clip's keys too unless the waveform or Practice has the focus.
    else
        return (key != juce::KeyPress::spaceKey &&
                (clip_.waveform().hasKeyboardFocus(false) || practice_.hasKeyboardFocus(true)) &&
                clipKeyPressed(key)) ||
               plugin::passKeyToHost(*this, key);
    return true;
}

bool Editor::clipKeyPressed(const juce::KeyPress& key) {
    if (key == juce::KeyPress('o', juce::ModifierKeys::commandModifier, 0)) {
        clip_.chooseClip();
        return true;
    }
    if (!clip_.isVisible() || key.getModifiers().isCommandDown() || key.getModifiers().isAltDown())
        return false;
    const auto letter = static_cast<char32_t>(juce::CharacterFunctions::toUpperCase(key.getTextCharacter()));
    const std::span all(shortcuts);
    const auto shortcut = std::ranges::find(all, letter, &Shortcut::letter);
    if (key == juce::KeyPress::spaceKey)
        processor_.practice().togglePlay();
    else if (letter == 'T')
        edits_.toggleTrainer();
    else if (shortcut != all.end())
        edits_.perform(shortcut->action);
    else
        return clip_.waveform().keyPressed(key);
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
    open(paths[0]);
}

juce::AudioProcessorEditor* makeEditor(plugin::Processor& processor) {
    return new Editor(processor);
}

} // namespace lapse::editor
