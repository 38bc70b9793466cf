#include "Formats/Ffmpeg/FfmpegInput.h"

#include "Formats/Metadata/Mp4Tags.h"
#include "Formats/Metadata/XiphComments.h"
#include "Formats/System/Text.h"

#include <nlohmann/json.hpp>

#include <cmath>
#include <sstream>

namespace lapse::formats {

/// A part of ffprobe's JSON. What is missing reads as empty or zero.
class FfmpegInput::Report {
public:
    explicit Report(const nlohmann::json& json) : json_(&json) {}

    Report operator[](const char* key) const {
        static const nlohmann::json nothing;
        return Report(json_->contains(key) ? (*json_)[key] : nothing);
    }
    [[nodiscard]] std::vector<Report> list() const { return {json_->begin(), json_->end()}; }
    [[nodiscard]] auto items() const { return json_->items(); }
    [[nodiscard]] std::string text() const { return json_->is_string() ? json_->get<std::string>() : ""; }
    [[nodiscard]] double number() const {
        return json_->is_number() ? json_->get<double>() : parseNumber(text()).value_or(0);
    }
    [[nodiscard]] int integer() const { return static_cast<int>(std::clamp<double>(number(), 0, INT32_MAX)); }

private:
    const nlohmann::json* json_;
};

namespace {

/// These name no other file, and so may be given a path. Any other gets the bytes, and no leave to open
/// files.
constexpr std::string_view selfContainedFormats =
    "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,dtshd,eac3,flac,flv,iff,loas,matroska,mov,mp3,mpc,mpc8,mpeg,"
    "mpegts,mxf,nut,ogg,oma,rm,tak,truehd,tta,voc,w64,wav,wtv,wv,xwma";

/// Empty for a tag that is about the container.
std::string tagNameForFfmpeg(const std::string& key) {
    constexpr std::pair<std::string_view, std::string_view> names[]{{"album_artist", "ALBUMARTIST"},
                                                                    {"track", "TRACKNUMBER"},
                                                                    {"part_number", "TRACKNUMBER"},
                                                                    {"disc", "DISCNUMBER"},
                                                                    {"publisher", "LABEL"},
                                                                    {"tbpm", "BPM"},
                                                                    {"sort_name", "TITLESORT"},
                                                                    {"sort_artist", "ARTISTSORT"},
                                                                    {"sort_album", "ALBUMSORT"},
                                                                    {"sort_album_artist", "ALBUMARTISTSORT"},
                                                                    {"sort_composer", "COMPOSERSORT"},
                                                                    {"major_brand", ""},
                                                                    {"minor_version", ""},
                                                                    {"compatible_brands", ""},
                                                                    {"duration", ""}};
    const auto* row = std::ranges::find(names, lowerCase(key), [](const auto& pair) { return pair.first; });
    return row != std::end(names) ? std::string(row->second) : key;
}

/// Empty for a lossy codec that decodes to floats. `stored` is as in "s16" or "fltp".
std::optional<SampleFormat> depthOf(const std::string& codec, const std::string& stored, int bits) {
    if (stored.starts_with('s') || stored.starts_with('u'))
        return integerFormatFor(bits > 0 ? bits : std::atoi(&stored[1]));
    if (!codec.starts_with("pcm_") && codec != "wavpack")
        return {};
    return stored.starts_with("dbl") ? SampleFormat::float64 : SampleFormat::float32;
}

std::string refusalFor(Process& ffprobe) {
    const std::string log = ffprobe.log();
    if (log.find("Cannot allocate memory") != log.npos)
        return "FFmpeg ran out of memory";
    if (log.find("file:") == log.npos && log.find("pipe:") == log.npos) // it never came to the file
        return "it needs FFmpeg, whose ffprobe does not run (" + complaintOf(ffprobe) + ")";
    if (log.find("not on whitelist") != log.npos || log.find("[concat @") != log.npos ||
        log.find("[hls @") != log.npos)
        return "it is a playlist, and Lapse opens only the file that it is given";
    if (log.find("[mov,") != log.npos)
        return "its MP4 index is missing or damaged";
    if (!log.starts_with('[') && log.find("Invalid data") != log.npos)
        return notAudio;
    return "its header is damaged or of a kind that Lapse does not read (" + complaintOf(ffprobe) + ")";
}

} // namespace

FfmpegInput::FfmpegInput(File& file) : fileName(file.name()) {
    if (!ffmpegIsInstalled())
        throw FileError(
            fileName,
            std::string("it is not audio that Lapse reads by itself; for M4A, video and other formats, ") +
                installFfmpeg);
    std::error_code error;
    path_ = std::filesystem::canonical(file.path(), error);
    if (error || toName(path_).starts_with("/dev/fd/")) { // which in a child would be another file
        copy_ = File::temporary();
        file.seek(0);
        file.copyRestTo(*copy_);
        copy_->flush();
        path_ = copy_->path();
    }

    std::string json;
    for (const bool isPiped : {false, true}) {
        isPiped_ = isPiped;
        const auto ffprobe = run(
            "ffprobe", Arguments().add("-v error -of json -show_format -show_streams -show_chapters"), "");
        json = ffprobe->readAll();
        if (ffprobe->finish())
            break;
        if (isPiped || ffprobe->log().find("Format not on whitelist") == std::string::npos)
            throw FileError(fileName, refusalFor(*ffprobe));
    }
    const auto parsed = nlohmann::json::parse(asUtf8(json), nullptr, false);
    const Report report(parsed), format = report["format"];
    container = format["format_name"].text().substr(0, format["format_name"].text().find(','));
    // Of 100, four frames in a row score 25. So does noise, for formats whose frames have few fixed bits.
    if (format["probe_score"].number() < (isStreamOfFrames() ? 25 : 50))
        throw FileError(fileName, notAudio);
    takeTrack(report, file);
    takeMetadata(report, file);
}

void FfmpegInput::takeTrack(const Report& report, File& file) {
    std::vector<Report> tracks = report["streams"].list();
    std::erase_if(tracks, [](const Report& track) { return track["codec_type"].text() != "audio"; });
    if (tracks.empty())
        throw FileError(fileName, "it has no audio track");
    const auto chosen = std::ranges::max_element(
        tracks, {}, [](const Report& track) { return track["disposition"]["default"].integer(); });
    const Report& track = *chosen;
    trackIndex_ = track["index"].integer();
    codec = track["codec_name"].text();
    profile = track["profile"].text();
    info.sampleRateHz = track["sample_rate"].integer();
    info.channels = track["channels"].integer();
    info.sampleFormat = depthOf(codec, track["sample_fmt"].text(), track["bits_per_raw_sample"].integer());
    info.isAppleLossless = codec == "alac";
    if (container == "mov")
        mp4 = readMp4Track(file, static_cast<int>(chosen - tracks.begin()),
                           report["format"]["tags"]["iTunSMPB"].text());
    if (mp4.isProtected)
        throw FileError(fileName, "it is copy-protected, so it cannot be decoded");

    const double seconds = (track["duration"].number() > 0 ? track : report["format"])["duration"].number();
    if (mp4.lengthTicks)
        info.sampleCount = mp4.samplesIn(*mp4.lengthTicks, info.sampleRateHz);
    else if (seconds > 0 && seconds < 1e7 && !isStreamOfFrames()) // whose length is only a guess
        info.sampleCount = std::llround(seconds * info.sampleRateHz);
}

void FfmpegInput::takeMetadata(const Report& report, File& file) {
    Metadata& metadata = info.metadata;
    if (container == "ogg" && codec == "opus") { // ffprobe joins several values into one
        metadata = readXiphComments(file, XiphFormat::opus, report["format"]["duration"].number());
        return;
    }
    const std::vector<Report> streams = report["streams"].list();
    for (const auto& tag : (container == "ogg" ? streams.at(trackIndex_) : report["format"])["tags"].items())
        addTag(metadata.tags, tagNameForFfmpeg(tag.key()), Report(tag.value()).text());
    for (const Report& chapter : report["chapters"].list())
        metadata.chapters.push_back(
            {chapter["start_time"].number(), chapter["end_time"].number(), chapter["tags"]["title"].text()});
    if (container == "mov")
        return readMp4Tags(file, metadata);

    constexpr std::size_t maxPictures = 16; // each takes a run of ffmpeg
    for (const Report& stream : streams) {
        if (stream["disposition"]["attached_pic"].integer() == 0)
            continue;
        if (metadata.pictures.size() == maxPictures) {
            metadata.unread.insert("pictures past the first 16");
            return;
        }
        const std::string kind = stream["codec_name"].text();
        const auto ffmpeg = run("ffmpeg", Arguments().add("-nostdin -v error"),
                                "-map 0:" + std::to_string(stream["index"].integer()) +
                                    " -c copy -frames 1 -f image2pipe pipe:1");
        metadata.addPicture(Picture::frontCover, "image/" + (kind == "mjpeg" ? "jpeg" : kind), "",
                            ffmpeg->readUpTo(maxMetadataBytes + 1));
    }
}

bool FfmpegInput::isStreamOfFrames() const {
    constexpr std::array<std::string_view, 8> streams{"aac",  "ac3", "dts",  "eac3",
                                                      "loas", "mp3", "mpeg", "mpegts"};
    return std::ranges::count(streams, container) > 0;
}

std::unique_ptr<Process> FfmpegInput::run(const std::string& program, Arguments before,
                                          std::string_view after) const {
    if (isPiped_)
        before.add("-protocol_whitelist cache,pipe -read_ahead_limit -1 -i cache:pipe:0");
    else
        before.add("-protocol_whitelist file -format_whitelist")
            .add(selfContainedFormats)
            .add("-i")
            .addFile(path_);
    return startFfmpeg(program, before.add(after), path_);
}

std::unique_ptr<Process> FfmpegInput::start(std::string_view inputOptions,
                                            std::string_view outputOptions) const {
    return run("ffmpeg", Arguments().add("-nostdin -nostats -v error -guess_layout_max 0").add(inputOptions),
               "-map 0:" + std::to_string(trackIndex_) + " -map_metadata -1 -map_chapters -1 " +
                   std::string(outputOptions));
}

// The log also has complaints about video, from when FFmpeg looked at every track.
bool FfmpegInput::sawDamage(Process& run) const {
    const bool hasFailed = !run.finish();
    std::istringstream log(run.log());
    for (std::string line; std::getline(log, line);)
        if (line.starts_with("[" + container) || line.starts_with("[" + codec) ||
            line.starts_with("[aist#") || line.starts_with("[in#") ||
            line.starts_with("Error while decoding stream"))
            return true;
    return hasFailed;
}

} // namespace lapse::formats
