#include "Editor/Clip/ClipPanel.h"

#include "Editor/Clip/TimeText.h"
#include "Formats/Audio/Container.h"
#include "Plugin/ClipFile.h"

namespace lapse::editor {
namespace {

juce::File folderOf(const plugin::ClipSlot::Status& status) {
    return status.clip != nullptr && !status.path.empty()
               ? juce::File(toJuce(status.path)).getParentDirectory()
               : juce::File::getSpecialLocation(juce::File::userHomeDirectory);
}

} // namespace

ClipPanel::ClipPanel(Edits& edits, const juce::File& folder)
    : processor_(edits.processor()), recentSongs_(processor_, folder.getChildFile("recent-clips.json")),
      zoomOut_(toJuce("\xE2\x88\x92")), waveform_(edits, picture_), flags_(edits, picture_),
      overview_(processor_, picture_), loopBar_(edits, picture_), tempoBar_(edits, picture_) {
    describe(play_, "Play", "Plays or stops the clip. It also plays whenever the host does.");
    describe(zoomOut_, "Zoom out", "Shows more of the clip.");
    describe(zoomIn_, "Zoom in", "Looks closer. The wheel zooms too.");
    describe(fit_, "Fit view", "Fills the view with the loop, or with the whole clip.");
    describe(open_, "Open", "Opens an audio file, as Ctrl+O does. You can also drop one on the window.");
    describe(recent_, "Recent", "The clips that were open before. Each comes back as you left it.");
    describe(export_, "Export", "Renders the loop, or the whole clip, to a file with the present settings.");
    offerToMidi(play_, plugin::midi::playTarget);
    play_.setToggleable(true);

    play_.onClick = [this] { processor_.practice().togglePlay(); };
    zoomOut_.onClick = [this] { waveform_.zoom(0.5); };
    zoomIn_.onClick = [this] { waveform_.zoom(2); };
    fit_.onClick = [this] { waveform_.fitView(); };
    open_.onClick = [this] { chooseClip(); };
    recent_.onClick = [this] { chooseRecent(); };
    export_.onClick = [this] {
        if (processor_.exporter().doneShare())
            processor_.exporter().cancel();
        else
            chooseExport();
    };
    for (Component* child :
         std::initializer_list<Component*>{&play_, &zoomOut_, &zoomIn_, &fit_, &open_, &recent_, &export_,
                                           &waveform_, &flags_, &overview_, &loopBar_, &tempoBar_})
        addAndMakeVisible(child);
}

void ClipPanel::chooseClip() {
    dialog_.open("Open a clip", folderOf(processor_.clipSlot().status()), plugin::clipFilePatterns,
                 [this](const juce::File& file) { open(file); });
}

void ClipPanel::chooseRecent() {
    const juce::Array<juce::File> files = recentSongs_.files();
    constexpr int listed = 20, clearId = listed + 1;
    juce::PopupMenu menu;
    for (int index = 0; index < std::min(listed, files.size()); ++index)
        menu.addItem(index + 1, files[index].getFileName(), files[index].existsAsFile());
    menu.addSeparator();
    menu.addItem(clearId, files.isEmpty() ? "No recent clips" : "Forget those with no loops or markers",
                 !files.isEmpty());
    menu.setLookAndFeel(&getLookAndFeel());
    const auto options = juce::PopupMenu::Options().withTargetComponent(recent_).withDeletionCheck(*this);
    menu.showMenuAsync(options.withMinimumWidth(200).withStandardItemHeight(rowHeight - 2),
                       [this, files](int id) {
                           if (id == clearId)
                               recentSongs_.forgetUnmarked();
                           else if (id > 0)
                               open(files[id - 1]);
                       });
}

void ClipPanel::chooseExport() {
    const plugin::ClipSlot::Status status = processor_.clipSlot().status();
    const juce::String stem = toJuce(plugin::clipName(status.path)).upToLastOccurrenceOf(".", false, false);
    dialog_.save("Export", folderOf(status).getNonexistentChildFile(stem + " - Lapse", ".wav"),
                 plugin::exportFilePatterns, [this](const juce::File& file) { exportTo(file); });
}

void ClipPanel::exportTo(const juce::File& file) {
    const auto container = formats::containerFor(file.getFileName().toStdString());
    if (!container || !formats::isLossy(*container))
        return processor_.exportClip(file);
    constexpr int usualId = 1; // the others' IDs are their bitrates
    juce::PopupMenu menu;
    menu.addSectionHeader("Bitrate");
    menu.addItem(usualId, "Standard quality");
    for (const int kbps : {64, 96, 128, 160, 192, 256, 320})
        menu.addItem(kbps, juce::String(kbps) + " kbit/s");
    menu.setLookAndFeel(&getLookAndFeel());
    const auto options = juce::PopupMenu::Options().withTargetComponent(export_).withDeletionCheck(*this);
    menu.showMenuAsync(options.withStandardItemHeight(rowHeight - 2), [this, file](int id) {
        if (id > 0)
            processor_.exportClip(file, id == usualId ? std::nullopt : std::optional(id));
    });
}

void ClipPanel::poll() {
    plugin::ClipSlot& slot = processor_.clipSlot();
    const players::Meters& meters = processor_.meters();
    const plugin::ClipSlot::Status status = slot.status();
    const double seconds = status.clip != nullptr ? status.clip->seconds() : 0;
    recentSongs_.keepUp();

    const std::optional<double> exported = processor_.exporter().doneShare();
    play_.setToggleState(slot.playing() || meters.hostPlaying, juce::dontSendNotification);
    play_.setButtonText(slot.playing() ? "Stop" : "Play");
    fit_.setButtonText(waveform_.wouldFitLoop() ? "Show loop" : "Show all");
    export_.setButtonText(exported ? "Cancel" : "Export");
    export_.setTitle(exported ? "Cancel export" : "Export");
    export_.setEnabled(exported || status.clip != nullptr);

    const std::optional<double> busy = exported ? exported : status.loadedShare;
    juce::String name = toJuce(plugin::clipName(status.path));
    // First, since a long name is cut short.
    if (busy)
        name = (exported ? "Exporting " : "Loading ") + juce::String(juce::roundToInt(100 * *busy)) + " %  " +
               name;
    const juce::String time = status.clip != nullptr ? clockText(processor_.practice().placeSeconds(), 1) +
                                                           " / " + clockText(seconds, 1)
                              : busy ? ""
                                     : "Not loaded";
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
    drawText(graphics, time_, area.removeFromRight(7.0F * static_cast<float>(time_.length()) + 8), font(14),
             colours::dimText, juce::Justification::centredRight);
    drawText(graphics, name_, area, font(15, true), colours::text);
}

void ClipPanel::resized() {
    juce::Rectangle<int> area = getLocalBounds().reduced(gap);
    juce::Rectangle<int> row = area.removeFromTop(rowHeight);
    juce::Rectangle<int> right = row.removeFromRight(400);
    place(play_, row, 56, 76);
    nameArea_ = row.reduced(8, 0);
    place(zoomOut_, right, 0, 30);
    place(zoomIn_, right, 2, 30);
    place(fit_, right, 2, 92);
    place(open_, right, 20, 66);
    place(recent_, right, 2, 76);
    place(export_, right, 6, 74);

    row = area.removeFromBottom(rowHeight);
    loopBar_.setBounds(row.removeFromLeft(LoopBar::width));
    tempoBar_.setBounds(row.removeFromRight(TempoBar::width));
    area.reduce(0, 8);
    overview_.setBounds(area.removeFromBottom(20));
    waveform_.setBounds(area.withTrimmedBottom(3));
    flags_.setBounds(waveform_.getBounds());
}

} // namespace lapse::editor
