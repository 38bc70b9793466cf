#include "Cli/Signals.h"
#include "Editor/App/DesktopScale.h"
#include "Editor/App/DeviceStrip.h"
#include "Editor/App/QuitQuestion.h"
#include "Editor/App/SystemDevices.h"
#include "Editor/Editor.h"

#include <csignal>

namespace lapse::editor {
namespace {

/// The editor over the device strip.
class AppContent final : public juce::Component {
public:
    explicit AppContent(AppSession& session)
        : editor_(session.processor()), learning_(session, editor_), strip_(session, learning_) {
        editor_.setResizable(false, false);
        addAndMakeVisible(editor_);
        addChildComponent(learning_);
        addAndMakeVisible(strip_);
        setSize(editor_.getWidth(), editor_.getHeight() + stripHeight);
    }

    static constexpr int stripHeight = 40;

    [[nodiscard]] Editor& editor() { return editor_; }

    void resized() override {
        juce::Rectangle<int> area = getLocalBounds();
        strip_.setBounds(area.removeFromBottom(stripHeight));
        editor_.setBounds(area);
        learning_.setBounds(area);
    }

private:
    Editor editor_;
    LearnOverlay learning_;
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
    void closeButtonPressed() override { juce::JUCEApplication::getInstance()->systemRequestedQuit(); }

private:
    AppContent content_;
};

juce::File settingsFile() {
#if JUCE_MAC
    return userFolder().getSiblingFile("Lapse.settings"); // where the first release has it
#else
    return userFolder().getChildFile("Lapse.settings");
#endif
}

class App final : public juce::JUCEApplication, private juce::Timer {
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
#ifdef SIGPIPE
            std::signal(SIGPIPE, SIG_IGN); // a sound server that has died must not take the app with it
#endif
            cli::deferSignals();
            startTimerHz(10);
            followDesktopScale();
            running_ = std::make_unique<Running>();
            if (!arguments.isEmpty())
                running_->window.open(juce::File::getCurrentWorkingDirectory().getChildFile(arguments[0]));
        }
    }

    void systemRequestedQuit() override {
        running_ != nullptr ? running_->quitQuestion.ask() : quit();
    }

    void shutdown() override {
        stopTimer();
        running_.reset();
    }

private:
    // Nobody may be there to answer a question.
    void timerCallback() override {
        if (cli::signalWasNoted())
            quit();
    }

    struct DefaultTheme {
        DefaultTheme() { juce::LookAndFeel::setDefaultLookAndFeel(&theme); }
        ~DefaultTheme() { juce::LookAndFeel::setDefaultLookAndFeel(nullptr); }

        Theme theme;
    };

    struct Running {
        DefaultTheme theme;
        SettingsFile settings{settingsFile()};
        SystemDevices devices;
        AppSession session{settings, devices};
        AppWindow window{session};
        QuitQuestion quitQuestion{session.processor().exporter(), window, quit};
    };

    std::unique_ptr<Running> running_;
};

} // namespace
} // namespace lapse::editor

// JUCE's standalone wrapper holds main(), and calls this.
juce::JUCEApplicationBase* juce_CreateApplication() {
    return new lapse::editor::App();
}
