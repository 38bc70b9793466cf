#include "Formats/Metadata/Id3.h"

#include "Formats/Metadata/TagLibStream.h"

#include <apefooter.h>
#include <apetag.h>
#include <attachedpictureframe.h>
#include <chapterframe.h>
#include <id3v1tag.h>
#include <id3v2header.h>
#include <id3v2tag.h>
#include <synchronizedlyricsframe.h>
#include <tableofcontentsframe.h>
#include <textidentificationframe.h>

#include <algorithm>
#include <cmath>

namespace lapse::formats {
namespace {

namespace id3 = TagLib::ID3v2;

/// The whole size of the ID3v2 tag that `bytes` start with. Zero if they start with none.
std::int64_t id3Bytes(std::string_view bytes) {
    if (bytes.size() < id3::Header::size() || !bytes.starts_with("ID3"))
        return 0;
    return id3::Header(toTagLibBytes(bytes.substr(0, id3::Header::size()))).completeTagSize();
}

class Id3InMemory final : public id3::Tag {
public:
    explicit Id3InMemory(std::string_view bytes) {
        header()->setData(toTagLibBytes(bytes.substr(0, id3::Header::size())));
        parse(toTagLibBytes(bytes.substr(id3::Header::size(), header()->tagSize())));
    }
};

using TimedFrame = id3::SynchronizedLyricsFrame;

unsigned milliseconds(double seconds) {
    return static_cast<unsigned>(std::clamp<double>(std::round(seconds * 1000), 0, UINT32_MAX));
}

void readTimedText(const TimedFrame& frame, Metadata& metadata) {
    if (frame.timestampFormat() != TimedFrame::AbsoluteMilliseconds) {
        metadata.unread.insert("ID3 SYLT");
        return;
    }
    TimedText text{frame.type(), std::string(viewOf(frame.language())), frame.description().to8Bit(true), {}};
    for (const TimedFrame::SynchedText& part : frame.synchedText())
        text.parts.push_back({part.time / 1000.0, part.text.to8Bit(true)});
    metadata.timedTexts.push_back(std::move(text));
}

void addTimedFrame(const TimedText& text, id3::Tag& tag) {
    auto* frame = new TimedFrame(TagLib::String::UTF8);
    tag.addFrame(frame);
    frame->setType(static_cast<TimedFrame::Type>(text.kind));
    frame->setLanguage(toTagLibBytes(text.language));
    frame->setDescription(toTagLibText(text.description));
    TimedFrame::SynchedTextList parts;
    for (const TimedText::Part& part : text.parts)
        parts.append({milliseconds(part.startSeconds), toTagLibText(part.text)});
    frame->setSynchedText(parts);
}

void readOtherThanText(const id3::Tag& tag, Metadata& metadata) {
    for (const id3::Frame* frame : tag.frameList()) {
        if (const auto* timed = dynamic_cast<const TimedFrame*>(frame))
            readTimedText(*timed, metadata);
        if (const auto* picture = dynamic_cast<const id3::AttachedPictureFrame*>(frame))
            metadata.addPicture(picture->type(), picture->mimeType().to8Bit(true),
                                picture->description().to8Bit(true), viewOf(picture->picture()));
        if (const auto* chapter = dynamic_cast<const id3::ChapterFrame*>(frame)) {
            const id3::FrameList& titles = chapter->embeddedFrameList("TIT2");
            metadata.chapters.push_back({chapter->startTime() / 1000.0, chapter->endTime() / 1000.0,
                                         titles.isEmpty() ? "" : titles.front()->toString().to8Bit(true)});
            if (chapter->embeddedFrameList().size() > titles.size())
                metadata.unread.insert("the chapters' links and pictures");
        }
    }
    std::ranges::stable_sort(metadata.chapters, {}, &Chapter::startSeconds);
}

/// The tag owns the frames that it is given.
void addChapterFrames(const std::vector<Chapter>& chapters, id3::Tag& tag) {
    constexpr unsigned noByteOffset = UINT32_MAX, maxListed = 255;
    TagLib::ByteVectorList ids;
    for (const Chapter& chapter : chapters) {
        ids.append(toTagLibBytes("ch" + std::to_string(ids.size())));
        auto* frame = new id3::ChapterFrame(ids.back(), milliseconds(chapter.startSeconds),
                                            milliseconds(chapter.endSeconds), noByteOffset, noByteOffset);
        tag.addFrame(frame);
        if (chapter.title.empty())
            continue;
        auto* title = new id3::TextIdentificationFrame("TIT2", TagLib::String::UTF8);
        frame->addEmbeddedFrame(title);
        title->setText(toTagLibText(chapter.title));
    }
    if (ids.isEmpty() || ids.size() > maxListed) // chapters stand without a table of contents
        return;
    auto* contents = new id3::TableOfContentsFrame("toc", ids);
    tag.addFrame(contents);
    contents->setIsTopLevel(true);
    contents->setIsOrdered(true);
}

} // namespace

std::int64_t skipId3(File& file, std::int64_t offset) {
    while (const std::int64_t tagBytes = id3Bytes(file.bytesAt(offset, id3::Header::size())))
        offset += tagBytes;
    return offset;
}

void readId3(std::string_view tag, Metadata& metadata) {
    if (id3Bytes(tag) == 0)
        return;
    const Id3InMemory parsed(tag);
    const TagLib::PropertyMap properties = parsed.properties();
    for (const auto& [name, texts] : toTags(properties))
        metadata.tags[name == "ENCODING" ? "ENCODER" : name] = texts;
    for (const TagLib::String& frame : properties.unsupportedData())
        if (frame != "APIC" && frame != "SYLT" && frame != "RVA2" && !frame.startsWith("CHAP") &&
            !frame.startsWith("CTOC"))
            metadata.unread.insert("ID3 " +
                                   frame.substr(frame.startsWith("UNKNOWN/") ? 8 : 0, 4).to8Bit(true));
    readOtherThanText(parsed, metadata);
}

Metadata readTagsAroundStream(File& file) {
    Metadata metadata;
    const std::int64_t leadingBytes = id3Bytes(file.bytesAt(0, id3::Header::size()));
    readId3(file.bytesAt(0, std::min(leadingBytes, maxMetadataBytes)), metadata);
    if (leadingBytes > maxMetadataBytes)
        metadata.unread.insert(oversizedMetadata);

    constexpr std::int64_t id3v1Bytes = 128;
    TagLibStream stream(file, maxMetadataBytes);
    AnyTagLibFile any(stream);
    const bool hasId3v1 = file.bytesAt(file.size() - id3v1Bytes, 3) == "TAG";
    const auto end = static_cast<TagLibStream::Offset>(file.size() - (hasId3v1 ? id3v1Bytes : 0));
    if (const TagLibStream::Offset footer = end - static_cast<int>(TagLib::APE::Footer::size());
        file.bytesAt(footer, 8) == "APETAGEX") {
        const TagLib::PropertyMap properties = TagLib::APE::Tag(&any, footer).properties();
        metadata.tags.merge(toTags(properties));
        for (const TagLib::String& item : properties.unsupportedData())
            metadata.unread.insert("APE " + item.to8Bit(true));
    }
    if (hasId3v1)
        metadata.tags.merge(toTags(TagLib::ID3v1::Tag(&any, end).properties()));
    stream.finish(metadata);
    return metadata;
}

std::string makeId3(const Metadata& metadata) {
    Tags tags = metadata.tags;
    if (auto encoder = tags.extract("ENCODER"))
        tags["ENCODING"] = encoder.mapped(); // TagLib's name for TSSE
    roundTempo(tags);
    id3::Tag tag;
    tag.setProperties(toProperties(tags));
    for (const Picture& picture : metadata.pictures) {
        auto* frame = new id3::AttachedPictureFrame;
        tag.addFrame(frame);
        frame->setTextEncoding(TagLib::String::UTF8);
        frame->setType(static_cast<id3::AttachedPictureFrame::Type>(picture.role));
        frame->setMimeType(toTagLibText(picture.mimeType));
        frame->setDescription(toTagLibText(picture.description));
        frame->setPicture(toTagLibBytes(*picture.bytes));
    }
    for (const TimedText& text : metadata.timedTexts)
        addTimedFrame(text, tag);
    addChapterFrames(metadata.chapters, tag);
    return tag.isEmpty() ? "" : std::string(viewOf(tag.render()));
}

} // namespace lapse::formats
