#include "Editor/ClipPanel.h"

#include "Plugin/ClipFile.h"

namespace lapse::editor {
namespace {

juce::File folderOf(const plugin::ClipSlot::Status& status) {
    return status.clip != nullptr && !status.path.empty()
               ? juce::File(toJuce(status.path)).getParentDirectory()
               : juce::File::getSpecialLocation(juce::File::userHomeDirectory);
}

} // namespace

ClipPanel::ClipPanel(plugin::Processor& processor)
    : processor_(processor), follow_(processor.parameter(Id::followTempo), "Follow host",
                                     "Sets the speed to the host's tempo over the clip's."),
      tempo_(processor.parameter(Id::clipTempo), Dial::Shape::field,
             "The clip's own tempo, for following the host."),
      waveform_(processor) {
    describe(play_, "Play", "Plays or stops the clip. It also plays whenever the host does.");
    describe(loop_, "Loop", "Repeats the clip, or the part of it that is marked.");
    describe(open_, "Open", "Opens a WAV, AIFF, FLAC, Ogg or MP3 file. You can also drop one on the window.");
    describe(export_, "Export",
             "Renders the loop, or the whole clip, to a WAV file with the present settings.");
    play_.setToggleable(true);
    loop_.setToggleable(true);
    loop_.setColour(juce::TextButton::buttonOnColourId, colours::teal);

    play_.onClick = [this] { togglePlay(); };
    open_.onClick = [this] { chooseClip(); };
    loop_.onClick = [this] {
        players::Loop loop = processor_.clipSlot().loop();
        loop.on = !loop.on;
        processor_.clipSlot().setLoop(loop);
        processor_.markEdited();
    };
    export_.onClick = [this] {
        if (processor_.exporter().doneShare())
            processor_.exporter().cancel();
        else
            chooseExport();
    };
    for (Component* child :
         std::initializer_list<Component*>{&play_, &loop_, &follow_, &tempo_, &open_, &export_, &waveform_})
        addAndMakeVisible(child);
}

void ClipPanel::togglePlay() {
    plugin::ClipSlot& slot = processor_.clipSlot();
    if (!slot.playing() && pastEnd_)
        slot.seek(0);
    slot.setPlaying(!slot.playing());
}

void ClipPanel::chooseClip() {
    using Browser = juce::FileBrowserComponent;
    const juce::String patterns = plugin::clipFilePatterns;
    chooser_ = std::make_unique<juce::FileChooser>("Open a clip", folderOf(processor_.clipSlot().status()),
                                                   patterns + ";" + patterns.toUpperCase());
    chooser_->launchAsync(Browser::openMode | Browser::canSelectFiles,
                          [this](const juce::FileChooser& chooser) {
                              if (chooser.getResult() != juce::File())
                                  processor_.openClip(chooser.getResult());
                          });
}

void ClipPanel::chooseExport() {
    using Browser = juce::FileBrowserComponent;
    const plugin::ClipSlot::Status status = processor_.clipSlot().status();
    const juce::String stem = toJuce(plugin::clipName(status.path)).upToLastOccurrenceOf(".", false, false);
    const juce::File suggestion = folderOf(status).getNonexistentChildFile(stem + " - Lapse", ".wav");
    chooser_ = std::make_unique<juce::FileChooser>("Export as WAV", suggestion, "*.wav");
    chooser_->launchAsync(Browser::saveMode | Browser::canSelectFiles | Browser::warnAboutOverwriting,
                          [this](const juce::FileChooser& chooser) {
                              const juce::File file = chooser.getResult();
                              if (file == juce::File())
                                  return;
                              // The chooser has asked about replacing only the name that was typed.
                              const juce::File named(file.getFullPathName() + ".wav");
                              processor_.exportClip(
                                  file.hasFileExtension("wav") ? file : named.getNonexistentSibling());
                          });
}

void ClipPanel::poll() {
    plugin::ClipSlot& slot = processor_.clipSlot();
    const players::Meters& meters = processor_.meters();
    const plugin::ClipSlot::Status status = slot.status();
    const double seconds = status.clip != nullptr ? status.clip->seconds() : 0;
    const bool pastEnd = status.clip != nullptr && !slot.loop().on && meters.playheadSeconds >= seconds;
    if (pastEnd && !pastEnd_)
        slot.setPlaying(false);
    pastEnd_ = pastEnd;

    const std::optional<double> exported = processor_.exporter().doneShare();
    play_.setToggleState(slot.playing() || meters.hostPlaying, juce::dontSendNotification);
    play_.setButtonText(slot.playing() ? "Stop" : "Play");
    loop_.setToggleState(slot.loop().on, juce::dontSendNotification);
    export_.setButtonText(exported ? "Cancel" : "Export");
    export_.setTitle(exported ? "Cancel export" : "Export");
    export_.setEnabled(exported || status.clip != nullptr);
    follow_.setAlpha(meters.hostBeatsPerMinute > 0 ? 1 : 0.45F);
    tempo_.setAlpha(follow_.getAlpha());

    const std::optional<double> busy = exported ? exported : status.loadedShare;
    const juce::String name = toJuce(plugin::clipName(status.path));
    const juce::String time =
        busy ? (exported ? "Exporting " : "Loading ") + juce::String(juce::roundToInt(100 * *busy)) + " %"
        : status.clip == nullptr
            ? "Not loaded"
            : clockText(std::min(seconds, meters.playheadSeconds.load())) + " / " + clockText(seconds);
    if (name != name_ || time != time_)
        repaint(nameArea_);
    name_ = name;
    time_ = time;
    busyShare_ = busy;
}

void ClipPanel::paint(juce::Graphics& graphics) {
    drawPanel(graphics, getLocalBounds(), "Clip");
    juce::Rectangle<float> area = nameArea_.toFloat();
    if (busyShare_) {
        graphics.setColour(colours::amber.withAlpha(0.25F));
        graphics.fillRoundedRectangle(area.withWidth(area.getWidth() * static_cast<float>(*busyShare_)), 6);
    }
    area.reduce(8, 0);
    drawText(graphics, time_, area.removeFromRight(120), font(14), colours::dimText,
             juce::Justification::centredRight);
    drawText(graphics, name_, area, font(15, true), colours::text);
}

void ClipPanel::resized() {
    juce::Rectangle<int> area = getLocalBounds().reduced(gap);
    juce::Rectangle<int> row = area.removeFromTop(rowHeight);
    waveform_.setBounds(area.withTrimmedTop(gap - 2));
    place(play_, row, 56, 76);
    place(loop_, row, 6, 64);
    nameArea_ = row.removeFromLeft(398).reduced(8, 0);
    place(follow_, row, 0, 104);
    place(tempo_, row, 6, 108);
    place(open_, row, 20, 68);
    place(export_, row, 6, 72);
}

} // namespace lapse::editor
