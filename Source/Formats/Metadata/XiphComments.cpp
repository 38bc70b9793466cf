#include "Formats/Metadata/XiphComments.h"

#include "Formats/Metadata/Lyrics.h"
#include "Formats/Metadata/TagLibStream.h"
#include "Formats/System/Errors.h"
#include "Formats/System/Text.h"

#include <flacfile.h>
#include <id3v2framefactory.h>
#include <oggflacfile.h>
#include <taglib/opusfile.h> // Xiph has a header of the same name
#include <vorbisfile.h>
#include <xiphcomment.h>

#include <algorithm>

namespace lapse::formats {
namespace {

struct XiphFile {
    XiphFile(TagLibStream& stream, XiphFormat format) {
        if (format == XiphFormat::oggFlac) {
            openOgg<TagLib::Ogg::FLAC::File>(stream);
        } else if (format == XiphFormat::vorbis) {
            openOgg<TagLib::Ogg::Vorbis::File>(stream);
        } else if (format == XiphFormat::opus) {
            openOgg<TagLib::Ogg::Opus::File>(stream);
        } else {
#if TAGLIB_MAJOR_VERSION >= 2
            file.reset(flac = new TagLib::FLAC::File(&stream, false));
#else
            file.reset(flac =
                           new TagLib::FLAC::File(&stream, TagLib::ID3v2::FrameFactory::instance(), false));
#endif
            comments = flac->isValid() ? flac->xiphComment(true) : nullptr;
        }
    }

    template <typename OggFile>
    void openOgg(TagLibStream& stream) {
        auto ogg = std::make_unique<OggFile>(&stream, false);
        comments = ogg->isValid() ? ogg->tag() : nullptr;
        file = std::move(ogg);
    }

    std::unique_ptr<TagLib::File> file;
    TagLib::FLAC::File* flac = nullptr; ///< which keeps its pictures in blocks of their own
    TagLib::Ogg::XiphComment* comments = nullptr;
};

void addXiphPictures(const TagLib::List<TagLib::FLAC::Picture*>& pictures, Metadata& metadata) {
    for (const TagLib::FLAC::Picture* picture : pictures)
        metadata.addPicture(picture->type(), picture->mimeType().to8Bit(true),
                            picture->description().to8Bit(true), viewOf(picture->data()));
}

std::unique_ptr<TagLib::FLAC::Picture> toFlacPicture(const Picture& picture) {
    auto block = std::make_unique<TagLib::FLAC::Picture>();
    block->setType(static_cast<TagLib::FLAC::Picture::Type>(picture.role));
    block->setMimeType(toTagLibText(picture.mimeType));
    block->setDescription(toTagLibText(picture.description));
    block->setData(toTagLibBytes(*picture.bytes));
    return block;
}

/// CHAPTER001=00:01:30.000 and CHAPTER001NAME=Title.
void takeChapterTags(Metadata& metadata, double lengthSeconds) {
    constexpr std::string_view prefix = "CHAPTER";
    std::vector<Chapter>& chapters = metadata.chapters;
    for (const auto& [name, texts] : Tags(metadata.tags)) {
        const bool isChapter = name.starts_with(prefix) && parseNumber(name.substr(prefix.size()));
        if (const auto start = isChapter ? parseClock(texts.front()) : std::nullopt) {
            chapters.push_back(
                {*start, std::max(*start, lengthSeconds), takeTag(metadata.tags, name + "NAME")});
            metadata.tags.erase(name);
        }
    }
    std::ranges::stable_sort(chapters, {}, &Chapter::startSeconds);
    for (std::size_t next = 1; next < chapters.size(); ++next)
        chapters[next - 1].endSeconds = chapters[next].startSeconds;
}

void addChapterTags(const std::vector<Chapter>& chapters, Tags& tags) {
    for (std::size_t index = 0; index < chapters.size(); ++index) {
        const std::string number = std::to_string(index + 1);
        const std::string name =
            "CHAPTER" + std::string(3 - std::min<std::size_t>(3, number.size()), '0') + number;
        tags[name] = {clockText(chapters[index].startSeconds)};
        addTag(tags, name + "NAME", chapters[index].title);
    }
}

} // namespace

Metadata readXiphComments(File& file, XiphFormat format, double lengthSeconds) {
    Metadata metadata;
    constexpr std::int64_t pastLargestFlacBlock = 17 << 20; // TagLib gives all of the blocks or none
    TagLibStream stream(file, format == XiphFormat::flac ? pastLargestFlacBlock : tagBudgetBytes);
    const XiphFile xiph(stream, format);
    if (xiph.comments != nullptr) {
        metadata.tags = toTags(xiph.comments->properties());
        addXiphPictures(xiph.comments->pictureList(), metadata);
        if (xiph.flac != nullptr)
            addXiphPictures(xiph.flac->pictureList(), metadata);
    }
    stream.finish(metadata);
    takeChapterTags(metadata, lengthSeconds);
    if (metadata.tags.erase("CUESHEET") > 0)
        metadata.unread.insert("the cue sheet");
    return metadata;
}

void writeXiphComments(File& file, XiphFormat format, const Metadata& metadata) {
    Tags tags = metadata.tags;
    addChapterTags(metadata.chapters, tags);
    addAsLrc(metadata.timedTexts, tags);
    if (tags.empty() && metadata.pictures.empty())
        return;
    TagLibStream stream(file, INT64_MAX);
    const XiphFile xiph(stream, format);
    if (xiph.comments != nullptr) {
        xiph.comments->setProperties(toProperties(tags));
        for (const Picture& picture : metadata.pictures)
            if (xiph.flac != nullptr)
                xiph.flac->addPicture(toFlacPicture(picture).release());
            else
                xiph.comments->addPicture(toFlacPicture(picture).release());
    }
    const bool isSaved = xiph.comments != nullptr && xiph.file->save();
    stream.finish();
    if (!isSaved)
        throw FileError(file.name(), "cannot write its tags");
}

} // namespace lapse::formats
