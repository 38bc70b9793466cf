#include "Plugin/Practice/RecentSongs.h"

#include "Plugin/SharedFile.h"

namespace lapse::plugin {
namespace {

double clockSeconds() {
    return juce::Time::getMillisecondCounterHiRes() / 1000;
}

} // namespace

void RecentSongs::open(const juce::File& file) {
    save();
    openedPath_ = file.getFullPathName().toStdString();
    const std::optional<SongSettings> known = song_list::find(text(), {openedPath_, file.getSize()});
    wasKnown_ = known.has_value();
    processor_.sources().switchTo(players::Source::clip);
    processor_.songs().open(file, known.value_or(SongSettings()));
}

void RecentSongs::keepUp() {
    constexpr double lookEverySeconds = 1, placeEverySeconds = 10;
    const double now = clockSeconds();
    if (processor_.clipSlot().status().clip != metClip_.lock())
        return save();
    if (now - lookedSeconds_ < lookEverySeconds)
        return;
    lookedSeconds_ = now;
    SongSettings song = processor_.songs().present();
    if (now - savedSeconds_ < placeEverySeconds)
        song.placeSeconds = saved_.placeSeconds;
    if (song != saved_)
        save();
}

void RecentSongs::save() {
    // In this order, so that a clip which has just arrived has its own settings by the time they are read.
    const ClipSlot::Status status = processor_.clipSlot().status();
    processor_.keepUp();
    const SongSettings song = processor_.songs().present();
    if (status.clip != processor_.clipSlot().status().clip)
        return;
    const bool isNew = std::exchange(metClip_, status.clip).lock() != status.clip;
    if (status.clip == nullptr || status.path.empty())
        return;
    // A file that has only been decoded again is not a new song.
    if (isNew && (status.path == openedPath_ || status.path != file_.path))
        return meet(status);
    file_.seconds = status.clip->seconds();
    if (song != saved_)
        write([&](std::string_view list) { return song_list::with(list, file_, saved_, song); });
    saved_ = song;
}

void RecentSongs::meet(const ClipSlot::Status& status) {
    file_ = {status.path, juce::File(toJuce(status.path)).getSize(), status.clip->seconds()};
    const bool wasOpened = std::exchange(openedPath_, "") == status.path;
    if (const std::optional<SongSettings> known = song_list::find(text(), file_);
        known && wasOpened && !wasKnown_)
        processor_.songs().take(*known);
    // The app's session has the rest. A host's session is left as it was saved.
    else if (known && !wasOpened && processor_.isApp())
        processor_.songs().takePlaces(*known);
    saved_ = processor_.songs().present();
    write([&](std::string_view list) { return song_list::with(list, file_, saved_, saved_); });
}

void RecentSongs::write(const std::function<std::string(std::string_view)>& change) {
    savedSeconds_ = clockSeconds();
    const bool written = updateSharedFile(list_, [&](const juce::String& present) {
        if (song_list::isDamaged(present.toRawUTF8())) {
            const juce::File copy = list_.withFileExtension("damaged").getNonexistentSibling();
            if (!list_.copyFileTo(copy))
                return present;
            processor_.notice().warn(
                "The list of songs was damaged, and has been started again. The old one is " +
                copy.getFullPathName().toStdString());
        }
        return toJuce(change(present.toRawUTF8()));
    });
    if (!written)
        processor_.notice().warn("This song's settings and loops could not be saved. " +
                                 list_.getFullPathName().toStdString());
}

juce::Array<juce::File> RecentSongs::files() {
    save();
    juce::Array<juce::File> all;
    for (const std::string& path : song_list::paths(text()))
        if (juce::File::isAbsolutePath(toJuce(path)))
            all.add(juce::File(toJuce(path)));
    return all;
}

void RecentSongs::forgetUnmarked() {
    write(song_list::onlyMarked);
}

} // namespace lapse::plugin
