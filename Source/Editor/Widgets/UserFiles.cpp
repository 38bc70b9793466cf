#include "Editor/Widgets/UserFiles.h"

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

FileDialog::FileDialog(juce::Component& owner) : owner_(owner) {
    juce::Desktop::getInstance().addFocusChangeListener(this);
}

FileDialog::~FileDialog() {
    juce::Desktop::getInstance().removeFocusChangeListener(this);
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
    for (juce::Component* child : canvas->getChildren()) {
        if (dynamic_cast<juce::FileChooserDialogBox*>(child) == nullptr)
            continue;
        child->setBounds(canvas->getLocalBounds().withSizeKeepingCentre(760, 540));
        nameBox_ = nameBoxIn(*child);
        if (nameBox_ != nullptr) {
            nameBox_->onEscapeKey = [child] { child->exitModalState(0); };
            nameBox_->grabKeyboardFocus();
        }
    }
}

// When a menu has led to the dialog, the window then gives the focus back to a control that the dialog
// blocks.
void FileDialog::globalFocusChanged(juce::Component* focused) {
    if (nameBox_ != nullptr && nameBox_->isShowing() &&
        !nameBox_->isCurrentlyBlockedByAnotherModalComponent() && focused != nullptr &&
        focused->isCurrentlyBlockedByAnotherModalComponent() && focused->getPeer() == nameBox_->getPeer())
        nameBox_->grabKeyboardFocus();
}

} // namespace lapse::editor
