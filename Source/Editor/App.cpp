#include "Editor/AppSession.h"
#include "Editor/DesktopScale.h"
#include "Editor/Editor.h"

namespace lapse::editor {
namespace {

/// Names the audio device, and opens its input and its settings.
class DeviceStrip final : public juce::Component, private juce::Timer {
public:
    explicit DeviceStrip(AppSession& session) : session_(session) {
        describe(input_, "Input",
                 "Opens the audio input, to play through. Use headphones with a microphone.");
        describe(settings_, "Audio settings", "Chooses the audio device, its rate and its buffer.");
        input_.onClick = [this] { session_.setInputOpen(!session_.inputOpen()); };
        settings_.onClick = [this] { showSettings(); };
        setMouseClickGrabsKeyboardFocus(false);
        addAndMakeVisible(input_);
        addAndMakeVisible(settings_);
        startTimerHz(4);
    }

    ~DeviceStrip() override { dialog_.deleteAndZero(); }

    void paint(juce::Graphics& graphics) override {
        graphics.fillAll(colours::panel);
        drawText(graphics, status_, getLocalBounds().reduced(21, 0).withTrimmedRight(240).toFloat(), font(14),
                 needsInput_ ? colours::amber : colours::dimText);
    }

    void resized() override {
        juce::Rectangle<int> row = getLocalBounds().reduced(16, 7).removeFromRight(226);
        place(input_, row, 0, 92);
        place(settings_, row, 6, 128);
    }

private:
    void timerCallback() override {
        input_.setToggleState(session_.inputOpen(), juce::dontSendNotification);
        input_.setButtonText(session_.inputOpen() ? "Input on" : "Input off");
        needsInput_ =
            !session_.inputOpen() && session_.processor().values().controls().source == players::Source::live;

        juce::String status = "No audio device";
        if (juce::AudioIODevice* const device = session_.devices().getCurrentAudioDevice())
            status = needsInput_
                         ? "The input is off. Put on headphones, then turn it on."
                         : device->getName() + ", " + juce::String(device->getCurrentSampleRate() / 1000) +
                               " kHz, buffer of " + juce::String(device->getCurrentBufferSizeSamples()) +
                               " samples";
        if (std::exchange(status_, status) != status)
            repaint();
        // Unchanged settings are not written again.
        session_.save();
    }

    void showSettings() {
        juce::DialogWindow::LaunchOptions options;
        options.content.setOwned(
            new juce::AudioDeviceSelectorComponent(session_.devices(), 0, players::maxChannels, 1,
                                                   players::maxChannels, false, false, false, false));
        options.content->setSize(540, 420);
        options.dialogTitle = "Audio settings";
        options.dialogBackgroundColour = colours::panel;
        options.componentToCentreAround = getTopLevelComponent();
        options.resizable = false;
        dialog_ = options.launchAsync();
    }

    AppSession& session_;
    juce::TextButton input_{"Input off"}, settings_{"Audio settings"};
    SafePointer<juce::DialogWindow> dialog_;
    juce::String status_;
    bool needsInput_ = false;
};

/// The editor over the device strip.
class AppContent final : public juce::Component {
public:
    explicit AppContent(AppSession& session) : editor_(session.processor()), strip_(session) {
        editor_.setResizable(false, false);
        addAndMakeVisible(editor_);
        addAndMakeVisible(strip_);
        setSize(editor_.getWidth(), editor_.getHeight() + stripHeight);
    }

    static constexpr int stripHeight = 40;

    [[nodiscard]] Editor& editor() { return editor_; }

    void resized() override {
        juce::Rectangle<int> area = getLocalBounds();
        strip_.setBounds(area.removeFromBottom(stripHeight));
        editor_.setBounds(area);
    }

private:
    Editor editor_;
    DeviceStrip strip_;
};

class AppWindow final : public juce::DocumentWindow {
public:
    explicit AppWindow(AppSession& session)
        : DocumentWindow("Lapse", colours::window, allButtons), content_(session) {

        setUsingNativeTitleBar(true);
        setWantsKeyboardFocus(false); // so that focus which arrives later goes on to the editor
        setContentNonOwned(&content_, true);
        setResizable(true, false);
        setResizeLimits(plugin::leastEditorWidth, plugin::leastEditorHeight + AppContent::stripHeight,
                        plugin::mostEditorWidth, plugin::mostEditorHeight + AppContent::stripHeight);
        centreWithSize(getWidth(), getHeight());
        setVisible(true);
    }

    ~AppWindow() override { clearContentComponent(); }

    void open(const juce::File& file) { content_.editor().open(file); }

    bool keyPressed(const juce::KeyPress& key) override { return content_.editor().keyPressed(key); }
    void closeButtonPressed() override { juce::JUCEApplication::quit(); }

private:
    AppContent content_;
};

juce::PropertiesFile::Options settingsOptions() {
    juce::PropertiesFile::Options options;
    options.applicationName = "Lapse";
    options.filenameSuffix = "settings";
    options.osxLibrarySubFolder = "Application Support";
    options.millisecondsBeforeSaving = 1000;
#if JUCE_LINUX
    options.folderName = userFolder().getFullPathName();
#endif
    return options;
}

class App final : public juce::JUCEApplication {
public:
    const juce::String getApplicationName() override { return "Lapse"; }
    const juce::String getApplicationVersion() override { return LAPSE_VERSION; }

    void initialise(const juce::String& /*commandLine*/) override {
        const juce::StringArray arguments = getCommandLineParameterArray();
        if (arguments.contains("--help") || arguments.contains("--version")) {
            std::puts("Lapse " LAPSE_VERSION "\nUsage: Lapse [AUDIO_FILE]");
            quit();
        } else if (juce::Desktop::getInstance().getDisplays().getPrimaryDisplay() == nullptr) {
            std::fputs("Lapse: there is no display to open a window on. `lapse render` works without one.\n",
                       stderr);
            setApplicationReturnValue(1);
            quit();
        } else {
            followDesktopScale();
            running_ = std::make_unique<Running>();
            if (!arguments.isEmpty())
                running_->window.open(juce::File::getCurrentWorkingDirectory().getChildFile(arguments[0]));
        }
    }

    void shutdown() override { running_.reset(); }

private:
    struct DefaultTheme {
        DefaultTheme() { juce::LookAndFeel::setDefaultLookAndFeel(&theme); }
        ~DefaultTheme() { juce::LookAndFeel::setDefaultLookAndFeel(nullptr); }

        Theme theme;
    };

    struct Running {
        DefaultTheme theme;
        juce::PropertiesFile settings{settingsOptions()};
        juce::AudioDeviceManager devices;
        AppSession session{settings, devices};
        AppWindow window{session};
    };

    std::unique_ptr<Running> running_;
};

} // namespace
} // namespace lapse::editor

// JUCE's standalone wrapper holds main(), and calls this.
juce::JUCEApplicationBase* juce_CreateApplication() {
    return new lapse::editor::App();
}
