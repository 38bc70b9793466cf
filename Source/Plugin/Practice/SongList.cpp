#include "Plugin/Practice/SongList.h"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace lapse::plugin::song_list {
namespace {

using Json = nlohmann::ordered_json;

// An older Lapse wrote the bell character as \a, which is not JSON.
Json parsed(std::string_view list) {
    std::string text(list);
    for (std::size_t at = text.find('\\'); at < text.size(); at = text.find('\\', at + 2))
        if (text[at + 1] == 'a')
            text.replace(at + 1, 1, "u0007");
    constexpr int deepest = 16; // copying and writing are recursive
    return Json::parse(
        text, [](int depth, Json::parse_event_t, const Json&) { return depth < deepest; }, false);
}

const Json& field(const Json& object, std::string_view key) {
    static const Json nothing;
    const auto found = object.find(std::string(key));
    return found != object.end() ? *found : nothing;
}

std::string textIn(const Json& object, std::string_view key) {
    const Json& text = field(object, key);
    return text.is_string() ? text.get<std::string>() : "";
}

double numberOr(const Json& number, double otherwise) {
    return number.is_number() ? number.get<double>() : otherwise;
}

double amountIn(const Json& object, std::string_view key) {
    const double amount = numberOr(field(object, key), 0);
    return amount >= 0 && amount <= 1e6 ? amount : 0;
}

std::vector<Json> entriesOf(std::string_view list) {
    const Json all = parsed(list);
    std::vector<Json> entries;
    if (all.is_array())
        std::ranges::copy_if(all, std::back_inserter(entries),
                             [](const Json& entry) { return !textIn(entry, "path").empty(); });
    return entries;
}

std::string written(const std::vector<Json>& entries) {
    return Json(entries).dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

bool hasMarks(const Json& entry) {
    return !field(entry, "marks").empty();
}

bool hasSize(const Json& entry, const SongFile& file) {
    return field(entry, "bytes") == file.bytes;
}

bool isOf(const Json& entry, const SongFile& file) {
    // A lossy file's length is only an estimate until all of it has been decoded.
    constexpr double slackSeconds = 0.1;
    const double seconds = amountIn(entry, "seconds");
    return textIn(entry, "path") == file.path &&
           (hasSize(entry, file) ||
            (std::min(seconds, file.seconds) > 0 && std::abs(seconds - file.seconds) < slackSeconds));
}

std::string nameIn(const std::string& path) {
    return path.substr(path.find_last_of("/\\") + 1);
}

SongSettings songOf(const Json& entry) {
    SongSettings song{
        .loop = {field(entry, "loop") != false, amountIn(entry, "loop_start"), amountIn(entry, "loop_end")},
        .beatsPerMinute = amountIn(entry, "tempo"),
        .targetBeatsPerMinute = amountIn(entry, "target_tempo"),
        .placeSeconds = amountIn(entry, "place")};
    for (const Id id : songIds)
        song.values[id] = specOf(id).snapped(numberOr(field(entry, specOf(id).key), specOf(id).standard));
    if (const Json& marks = field(entry, "marks"); marks.is_array()) {
        song.marks.emplace();
        for (const Json& mark : marks)
            song.marks->put({textIn(mark, "name"), amountIn(mark, "start"), amountIn(mark, "end"),
                             specOf(Id::speed).snapped(numberOr(field(mark, "speed"), 1))});
    }
    return song;
}

Json entryOf(const SongSettings& song) {
    Json entry{{"loop", song.loop.on},
               {"loop_start", song.loop.startSeconds},
               {"loop_end", song.loop.endSeconds},
               {"tempo", song.beatsPerMinute},
               {"target_tempo", song.targetBeatsPerMinute},
               {"place", song.placeSeconds}};
    for (const Id id : songIds)
        entry[std::string(specOf(id).key)] = song.values[id];
    Json& marks = entry["marks"] = Json::array();
    const players::Marks all = song.marks.value_or(players::Marks());
    for (const players::Mark& mark : all.all())
        marks.push_back({{"name", mark.name},
                         {"start", mark.startSeconds},
                         {"end", mark.endSeconds},
                         {"speed", mark.speed}});
    return entry;
}

SongSettings followed(SongSettings song, const SongSettings& before, const SongSettings& after) {
    const auto follow = [&](auto member) {
        if (before.*member != after.*member)
            song.*member = after.*member;
    };
    follow(&SongSettings::loop);
    follow(&SongSettings::beatsPerMinute);
    follow(&SongSettings::targetBeatsPerMinute);
    follow(&SongSettings::placeSeconds);
    for (const Id id : songIds)
        if (before.values[id] != after.values[id])
            song.values[id] = after.values[id];
    if (song.marks && after.marks)
        song.marks->follow(before.marks.value_or(players::Marks()), *after.marks);
    return song;
}

} // namespace

bool isDamaged(std::string_view list) {
    return !list.empty() && !parsed(list).is_array();
}

std::vector<std::string> paths(std::string_view list) {
    std::vector<std::string> all;
    for (const Json& entry : entriesOf(list))
        all.push_back(textIn(entry, "path"));
    return all;
}

std::optional<SongSettings> find(std::string_view list, const SongFile& file) {
    const std::vector<Json> entries = entriesOf(list);
    auto found = std::ranges::find_if(entries, [&](const Json& entry) { return isOf(entry, file); });
    if (found == entries.end())
        found = std::ranges::find_if(entries, [&](const Json& entry) {
            return hasSize(entry, file) && nameIn(textIn(entry, "path")) == nameIn(file.path);
        });
    return found != entries.end() ? std::optional(songOf(*found)) : std::nullopt;
}

std::string with(std::string_view list, const SongFile& file, const SongSettings& before,
                 const SongSettings& after) {
    std::vector<Json> entries = entriesOf(list);
    const auto listed = std::ranges::find_if(entries, [&](const Json& entry) { return isOf(entry, file); });
    Json newest = listed != entries.end() ? *listed : Json::object();
    // An entry with no marks is from a Lapse that kept little, and takes everything.
    const SongSettings song = newest.contains("marks") ? followed(songOf(newest), before, after) : after;
    newest.update({{"path", file.path}, {"bytes", file.bytes}, {"seconds", file.seconds}});
    newest.update(entryOf(song));

    // However old a song is, the work of marking it is kept.
    constexpr int mostUnmarked = 200;
    std::vector<Json> kept(1, newest);
    for (const Json& entry : entries)
        if (textIn(entry, "path") != file.path && (std::ssize(kept) < mostUnmarked || hasMarks(entry)))
            kept.push_back(entry);
    return written(kept);
}

std::string onlyMarked(std::string_view list) {
    std::vector<Json> entries = entriesOf(list);
    std::erase_if(entries, std::not_fn(hasMarks));
    return written(entries);
}

} // namespace lapse::plugin::song_list
