#include "Plugin/Practice/Songs.h"

#include "Plugin/Processor.h"

namespace lapse::plugin {
namespace {

players::Marks marksOf(const std::vector<FileCue>& cues) {
    players::Marks marks;
    for (const FileCue& cue : cues) {
        const std::string unnamed = marks.freeName(cue.endSeconds > cue.startSeconds ? "Loop" : "Marker");
        marks.put({cue.name.empty() ? unnamed : cue.name, cue.startSeconds, cue.endSeconds});
    }
    return marks;
}

} // namespace

void Songs::open(const juce::File& file, const std::optional<SongSettings>& song) {
    const std::string path = file.getFullPathName().toStdString();
    const ClipSlot::Status status = processor_.clipSlot().status();
    wasMissing_ = status.clip == nullptr && !status.loadedShare && clipName(status.path) == clipName(path);
    awaited_ = wasMissing_ ? std::nullopt : song;
    clipTempoAtOpen_ = processor_.parameter(Id::clipTempo).value();
    std::optional<ClipMarks> marks;
    if (awaited_)
        marks = {awaited_->loop, awaited_->beatsPerMinute, awaited_->placeSeconds};
    processor_.clipSlot().open(path, marks);
    processor_.parameter(Id::source).edit(static_cast<double>(players::Source::clip));
    processor_.markEdited();
}

void Songs::welcome() {
    const std::optional<ClipArrival> arrival = processor_.clipSlot().takeArrival();
    if (!arrival)
        return;
    processor_.history().forgetClip();
    processor_.markEdited();
    if (wasMissing_)
        return;
    const SongSettings song = awaited_.value_or(SongSettings());
    processor_.practice().setMarks(song.marks ? *song.marks : marksOf(arrival->cues));
    if (awaited_) {
        takeParameters(song);
        processor_.clipSlot().setLoop(song.loop);
    }

    // A tempo that was set while the clip loaded is meant for it.
    Parameter& tempo = processor_.parameter(Id::clipTempo);
    if (tempo.value() != clipTempoAtOpen_)
        return;
    tempo.edit(arrival->beatsPerMinute.value_or(tempo.value()));
    if (!processor_.notice().latest().isProblem)
        processor_.notice().tell(arrival->remark);
}

SongSettings Songs::present() const {
    const Sources::Job job = processor_.sources().jobOf(players::Source::clip);
    return {.values = Values().with(songIds, job.values),
            .loop = processor_.clipSlot().loop(),
            .beatsPerMinute = processor_.parameter(Id::clipTempo).value(),
            .targetBeatsPerMinute = job.targetBeatsPerMinute,
            .placeSeconds = processor_.practice().placeSeconds(),
            .marks = processor_.practice().marks()};
}

void Songs::take(const SongSettings& song) {
    takeParameters(song);
    if (song.beatsPerMinute > 0)
        processor_.parameter(Id::clipTempo).edit(song.beatsPerMinute);
    processor_.clipSlot().setLoop(song.loop);
    takePlaces(song);
}

void Songs::takePlaces(const SongSettings& song) {
    if (song.marks)
        processor_.practice().setMarks(*song.marks);
    if (song.placeSeconds > 0)
        processor_.clipSlot().seek(song.placeSeconds);
}

void Songs::takeParameters(const SongSettings& song) {
    Sources::Job job = processor_.sources().jobOf(players::Source::clip);
    const double followsHost = job.values[Id::followTempo];
    job.values = job.values.with(songIds, song.values).with(std::array{Id::trainer, Id::freeze}, Values());
    // Whether a clip keeps to the host's tempo is a matter for the session.
    if (processor_.hostHasTempo())
        job.values[Id::followTempo] = followsHost;
    job.targetBeatsPerMinute =
        song.targetBeatsPerMinute > 0 ? specOf(Id::clipTempo).snapped(song.targetBeatsPerMinute) : 0;
    processor_.sources().setJobOf(players::Source::clip, job);
}

} // namespace lapse::plugin
