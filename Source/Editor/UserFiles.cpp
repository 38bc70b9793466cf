#include "Editor/UserFiles.h"

namespace lapse::editor {
namespace {

// JUCE gives no access to the box for a file's name, which is the only text editor in its dialog.
juce::TextEditor* nameBoxIn(juce::Component& part) {
    for (juce::Component* child : part.getChildren()) {
        auto* const box = dynamic_cast<juce::TextEditor*>(child);
        if (juce::TextEditor* const found = box != nullptr ? box : nameBoxIn(*child))
            return found;
    }
    return nullptr;
}

void sendKeysToNameBox(juce::Component& dialog) {
    juce::TextEditor* const box = nameBoxIn(dialog);
    if (box == nullptr)
        return;
    // A menu that is closing hands the focus to the dialog a moment later, which must pass it on.
    dialog.setWantsKeyboardFocus(false);
    box->setExplicitFocusOrder(1);
    box->onEscapeKey = [&dialog] { dialog.exitModalState(0); };
    box->grabKeyboardFocus();
}

} // namespace

juce::File userFolder() {
#if JUCE_LINUX
    const juce::String chosen = juce::SystemStats::getEnvironmentVariable("XDG_CONFIG_HOME", "");
    const juce::File settings(juce::File::isAbsolutePath(chosen) ? chosen : "~/.config");
#elif JUCE_MAC
    const juce::File settings("~/Library/Application Support");
#else
    const juce::File settings = juce::File::getSpecialLocation(juce::File::userApplicationDataDirectory);
#endif
    return settings.getChildFile("Lapse");
}

void FileDialog::open(const juce::String& title, const juce::File& folder, const juce::String& patterns,
                      Answer answer) {
    launch(title, folder, patterns + ";" + patterns.toUpperCase(), juce::FileBrowserComponent::openMode,
           std::move(answer));
}

void FileDialog::save(const juce::String& title, const juce::File& suggestion, const juce::String& patterns,
                      Answer answer) {
    launch(title, suggestion, patterns,
           juce::FileBrowserComponent::saveMode | juce::FileBrowserComponent::warnAboutOverwriting,
           [=, answer = std::move(answer)](const juce::File& file) {
               // The dialog has asked about replacing only the name that was typed.
               const juce::File named(file.getFullPathName() + suggestion.getFileExtension());
               answer(file.hasFileExtension(patterns.removeCharacters("*")) ? file
                                                                            : named.getNonexistentSibling());
           });
}

void FileDialog::launch(const juce::String& title, const juce::File& start, const juce::String& patterns,
                        int flags, Answer answer) {
    // As a child of the scaled canvas, JUCE's own dialog gets the editor's theme and size.
    juce::Component* const canvas = owner_.getParentComponent();
    chooser_ = std::make_unique<juce::FileChooser>(title, start, patterns, true, false, canvas);
    chooser_->launchAsync(flags | juce::FileBrowserComponent::canSelectFiles,
                          [answer = std::move(answer)](const juce::FileChooser& chooser) {
                              if (chooser.getResult() != juce::File())
                                  answer(chooser.getResult());
                          });
    for (juce::Component* child : canvas->getChildren())
        if (auto* const dialog = dynamic_cast<juce::FileChooserDialogBox*>(child)) {
            dialog->setBounds(canvas->getLocalBounds().withSizeKeepingCentre(760, 540));
            sendKeysToNameBox(*dialog);
        }
}

} // namespace lapse::editor
