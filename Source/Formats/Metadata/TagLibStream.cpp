#include "Formats/Metadata/TagLibStream.h"

#include "Formats/System/Text.h"

#include <algorithm>

namespace lapse::formats {

void TagLibStream::finish(Metadata& metadata) const {
    finish();
    if (budgetBytes_ < 0)
        metadata.unread.insert(oversizedMetadata);
}

TagLibStream::Offset TagLibStream::length() {
    return error_.guard(Offset{0}, [&] { return file_.size(); });
}

void TagLibStream::seek(Offset offset, Position from) {
    position_ = std::max<std::int64_t>(0, offset + (from == Current ? position_
                                                    : from == End   ? length()
                                                                    : 0));
}

TagLib::ByteVector TagLibStream::readBlock(Size bytes) {
    return error_.guard(TagLib::ByteVector(), [&] {
        const auto count = static_cast<std::int64_t>(
            std::min<std::uint64_t>(bytes, std::max<std::int64_t>(0, file_.size() - position_)));
        budgetBytes_ -= count;
        if (count == 0 || budgetBytes_ < 0)
            return TagLib::ByteVector();
        TagLib::ByteVector block(static_cast<unsigned>(count));
        file_.seek(position_);
        position_ += static_cast<std::int64_t>(file_.read({block.data(), block.size()}));
        return block;
    });
}

void TagLibStream::writeBlock(const TagLib::ByteVector& bytes) {
    insert(bytes, static_cast<Start>(position_), bytes.size());
}

void TagLibStream::insert(const TagLib::ByteVector& bytes, Start start, Size replacedBytes) {
    position_ = static_cast<std::int64_t>(start) + bytes.size();
    error_.guard(false, [&] {
        if (replacedBytes != bytes.size())
            moveTail(std::min(static_cast<std::int64_t>(start + replacedBytes), file_.size()), position_);
        file_.seek(static_cast<std::int64_t>(start));
        file_.write(viewOf(bytes));
        return true;
    });
}

void TagLibStream::truncate(Offset bytes) {
    error_.guard(false, [&] {
        file_.truncate(bytes);
        return true;
    });
}

void TagLibStream::moveTail(std::int64_t from, std::int64_t to) {
    constexpr std::int64_t blockBytes = 1 << 18;
    const std::int64_t tailBytes = file_.size() - from;
    for (std::int64_t done = 0; done < tailBytes; done += blockBytes) {
        const std::int64_t count = std::min(blockBytes, tailBytes - done);
        const std::int64_t at = to > from ? tailBytes - done - count : done; // never over what is yet to move
        const std::string block = file_.bytesAt(from + at, count);
        file_.seek(to + at);
        file_.write(block);
    }
    file_.truncate(to + tailBytes);
}

TagLib::ByteVector toTagLibBytes(std::string_view bytes) {
    return {bytes.data(), static_cast<unsigned>(bytes.size())};
}

TagLib::String toTagLibText(std::string_view text) {
    return {asUtf8(text), TagLib::String::UTF8};
}

std::string_view viewOf(const TagLib::ByteVector& bytes) {
    return {bytes.data(), bytes.size()};
}

TagLib::PropertyMap toProperties(const Tags& tags) {
    TagLib::PropertyMap properties;
    for (const auto& [name, texts] : tags)
        for (const std::string& text : texts)
            properties.insert(toTagLibText(name), toTagLibText(text));
    return properties;
}

Tags toTags(const TagLib::PropertyMap& properties) {
    Tags tags;
    for (const auto& [name, texts] : properties)
        for (const TagLib::String& text : texts)
            addTag(tags, name.to8Bit(true), text.to8Bit(true));
    return tags;
}

} // namespace lapse::formats
