#include "Formats/Metadata/Mp4Tags.h"

#include "Formats/Metadata/Lyrics.h"
#include "Formats/Metadata/TagLibStream.h"

#include <mp4file.h>

#include <algorithm>

namespace lapse::formats {

namespace mp4 = TagLib::MP4;

struct Mp4Atoms {
    mp4::ItemMap items;
};

namespace {

const TagLib::String freeFormPrefix = "----:com.apple.iTunes:";

constexpr std::array<std::pair<mp4::CoverArt::Format, std::string_view>, 4> coverTypes{
    {{mp4::CoverArt::JPEG, "image/jpeg"},
     {mp4::CoverArt::PNG, "image/png"},
     {mp4::CoverArt::BMP, "image/bmp"},
     {mp4::CoverArt::GIF, "image/gif"}}};

/// FFmpeg names some atoms that TagLib does not. The media type is what makes an audiobook.
void addUnknownTag(const std::string& name, const TagLib::StringList& texts, mp4::Tag& tag) {
    constexpr std::pair<std::string_view, const char*> atoms[]{{"DESCRIPTION", "desc"},
                                                               {"SYNOPSIS", "ldes"},
                                                               {"MEDIA_TYPE", "stik"},
                                                               {"GAPLESS_PLAYBACK", "pgap"},
                                                               {"RATING", "rtng"}};
    const auto* row = std::ranges::find(atoms, name, [](const auto& pair) { return pair.first; });
    if (row != std::end(atoms) && tag.contains(row->second))
        return;
    if (name == "DESCRIPTION" || name == "SYNOPSIS")
        tag.setItem(row->second, texts);
    else if (bool isNumber = false; name == "MEDIA_TYPE" && texts.front().toInt(&isNumber) >= 0 && isNumber)
        tag.setItem(row->second, static_cast<unsigned char>(texts.front().toInt()));
    else
        tag.setItem(freeFormPrefix + toTagLibText(name), texts);
}

} // namespace

void readMp4Tags(File& file, Metadata& metadata) {
    TagLibStream stream(file, tagBudgetBytes);
    if (const mp4::File parsed(&stream, false); parsed.isValid() && parsed.tag() != nullptr) {
        TagLib::PropertyMap properties = parsed.tag()->properties();
        const auto nameless = std::make_shared<Mp4Atoms>();
        for (const TagLib::String& atom : TagLib::StringList(properties.unsupportedData()))
            if (atom.startsWith(freeFormPrefix))
                properties.replace(atom.substr(freeFormPrefix.size()),
                                   parsed.tag()->item(atom).toStringList());
            else if (atom != "covr" && atom.upper().find("GAIN") < 0)
                nameless->items.insert(atom, parsed.tag()->item(atom));
        metadata.mp4Atoms = nameless;
        for (const auto& [name, texts] : toTags(properties))
            metadata.tags[name == "ENCODEDBY" || name == "ENCODING" ? "ENCODER" : name] = texts;
        for (const mp4::CoverArt& cover : parsed.tag()->item("covr").toCoverArtList()) {
            const auto type =
                std::ranges::find(coverTypes, cover.format(), [](const auto& row) { return row.first; });
            metadata.addPicture(Picture::frontCover,
                                std::string(type != coverTypes.end() ? type->second : "image/"), "",
                                viewOf(cover.data()));
        }
    }
    stream.finish(metadata);
}

Warnings writeMp4Tags(File& file, const Metadata& metadata) {
    Tags tags = metadata.tags;
    addAsLrc(metadata.timedTexts, tags);
    roundTempo(tags);
    tags.erase("ENCODER"); // ffmpeg has written its own
    tags.erase("CREATION_TIME");
    Warnings warnings;
    TagLibStream stream(file, INT64_MAX);
    mp4::File parsed(&stream, false);
    if (mp4::Tag* tag = parsed.isValid() ? parsed.tag() : nullptr) {
        const Tags unknown = toTags(tag->setProperties(toProperties(tags)));
        if (metadata.mp4Atoms)
            for (const auto& [atom, item] : metadata.mp4Atoms->items)
                tag->setItem(atom, item);
        for (const auto& [name, texts] : toProperties(unknown))
            addUnknownTag(name.to8Bit(), texts, *tag);
        std::vector<Picture> pictures = metadata.pictures; // players show the first
        std::ranges::stable_sort(pictures, {},
                                 [](const Picture& each) { return each.role != Picture::frontCover; });
        mp4::CoverArtList covers;
        for (const Picture& picture : pictures) {
            const auto type = std::ranges::find(
                coverTypes, picture.mimeType == "image/jpg" ? "image/jpeg" : picture.mimeType,
                [](const auto& row) { return row.second; });
            if (type == coverTypes.end())
                warnings.push_back("a picture is left out, because MP4 cannot hold " + picture.mimeType);
            else
                covers.append({type->first, toTagLibBytes(*picture.bytes)});
        }
        if (!covers.isEmpty())
            tag->setItem("covr", covers);
    }
    const bool isSaved = parsed.isValid() && parsed.save();
    stream.finish();
    if (!isSaved)
        throw FileError(file.name(), "cannot write its tags");
    return warnings;
}

} // namespace lapse::formats
