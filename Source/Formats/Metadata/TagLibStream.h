#pragma once

#include "Formats/Metadata/Metadata.h"
#include "Formats/System/File.h"
#include "Formats/System/HeldError.h"

#include <oggfile.h>
#include <tiostream.h>
#include <tpropertymap.h>

namespace lapse::formats {

/// TagLib at work on one of our Files, so that its reads and writes fail as all others do.
class TagLibStream final : public TagLib::IOStream {
public:
#if TAGLIB_MAJOR_VERSION >= 2
    using Offset = TagLib::offset_t;
    using Start = TagLib::offset_t;
    using Size = std::size_t;
#else
    using Offset = long;
    using Start = unsigned long;
    using Size = unsigned long;
#endif

    /// After `budgetBytes` have been read, the file seems to end.
    TagLibStream(File& file, std::int64_t budgetBytes) : file_(file), budgetBytes_(budgetBytes) {}

    /// Throws what the file threw. Otherwise notes in `metadata` if the budget ran out.
    void finish(Metadata& metadata) const;
    void finish() const {
        error_.rethrow();
    }

    [[nodiscard]] TagLib::FileName name() const override {
        return "";
    }
    [[nodiscard]] bool readOnly() const override {
        return false;
    }
    [[nodiscard]] bool isOpen() const override {
        return true;
    }
    [[nodiscard]] Offset tell() const override {
        return static_cast<Offset>(position_);
    }
    Offset length() override;
    void seek(Offset offset, Position from) override;
    TagLib::ByteVector readBlock(Size bytes) override;
    void writeBlock(const TagLib::ByteVector& bytes) override;
    void insert(const TagLib::ByteVector& bytes, Start start, Size replacedBytes) override;
    void removeBlock(Start start, Size bytes) override {
        insert({}, start, bytes);
    }
    void truncate(Offset bytes) override;

private:
    void moveTail(std::int64_t from, std::int64_t to);

    File& file_;
    std::int64_t budgetBytes_, position_ = 0;
    HeldError error_;
};

/// Enough for `maxMetadataBytes` of pictures in Base64, and for TagLib's search for them.
inline constexpr std::int64_t tagBudgetBytes = maxMetadataBytes * 3 / 2;

/// For the parts of TagLib that read a tag or a page at an offset of a file, whatever its format.
class AnyTagLibFile final : public TagLib::Ogg::File {
public:
    explicit AnyTagLibFile(TagLibStream& stream) : TagLib::Ogg::File(&stream) {}
    [[nodiscard]] TagLib::Tag* tag() const override { return nullptr; }
    [[nodiscard]] TagLib::AudioProperties* audioProperties() const override { return nullptr; }
};

[[nodiscard]] TagLib::ByteVector toTagLibBytes(std::string_view bytes);
[[nodiscard]] TagLib::String toTagLibText(std::string_view text);
[[nodiscard]] std::string_view viewOf(const TagLib::ByteVector& bytes);

[[nodiscard]] TagLib::PropertyMap toProperties(const Tags& tags);
[[nodiscard]] Tags toTags(const TagLib::PropertyMap& properties);

} // namespace lapse::formats
