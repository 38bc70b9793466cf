#include "Formats/Metadata/Id3.h"

#include "Formats/System/Bytes.h"
#include "Formats/System/Text.h"

#include <vector>

namespace lapse::formats {
namespace {

enum Id3Encoding : char { id3Latin1, id3Utf16, id3Utf16BigEndian, id3Utf8 };

/// Sizes have seven bits a byte, so that none looks like the start of an MPEG frame.
std::uint32_t syncSafeAt(std::string_view bytes, std::size_t offset) {
    const std::uint32_t word = bigEndianAt(bytes, offset, 4);
    return (word & 0x7F) | (word & 0x7F00) >> 1 | (word & 0x7F0000) >> 2 | (word & 0x7F000000) >> 3;
}

std::string syncSafe(std::size_t size) {
    return bigEndian<1>(size >> 21 & 0x7F, size >> 14 & 0x7F, size >> 7 & 0x7F, size & 0x7F);
}

/// Takes out the zero that unsynchronisation puts after each 0xFF.
std::string resynchronised(std::string_view bytes) {
    std::string plain;
    for (std::size_t at = 0; at < bytes.size(); ++at)
        if (at == 0 || bytes[at] != '\0' || bytes[at - 1] != '\xFF')
            plain += bytes[at];
    return plain;
}

std::vector<std::string> id3Strings(char encoding, std::string_view bytes) {
    const std::string text = encoding == id3Utf16 || encoding == id3Utf16BigEndian
                                 ? utf16AsUtf8(bytes, encoding == id3Utf16BigEndian)
                                 : asUtf8(bytes);
    std::vector<std::string> strings(1);
    for (const char byte : text.substr(0, text.find_last_not_of('\0') + 1))
        if (byte == '\0' && strings.size() < 1000)
            strings.emplace_back();
        else if (byte != '\0')
            strings.back() += byte;
    return strings;
}

void addId3Frame(Tags& tags, std::string_view code, std::string_view body) {
    std::string name = tagNameFor(code, code.size() == 3 ? &TagSpelling::oldId3 : &TagSpelling::id3);
    const bool hasLanguage = name == "COMMENT" || name == "LYRICS";
    const std::size_t textAt = hasLanguage ? 4 : 1;
    if (body.size() <= textAt || !(hasLanguage || code.starts_with('T')))
        return;
    std::vector<std::string> strings = id3Strings(body[0], body.substr(textAt));
    if (hasLanguage || code == "TXXX" || code == "TXX") {
        if (!strings.front().empty() && name != "LYRICS")
            name = strings.front();
        strings.erase(strings.begin());
    }
    for (const std::string& text : strings)
        addTag(tags, name, text);
}

Tags readId3v1(std::string_view tag) {
    Tags tags;
    for (const auto& [name, at, size] : {std::tuple{"TITLE", 3, 30},
                                         {"ARTIST", 33, 30},
                                         {"ALBUM", 63, 30},
                                         {"DATE", 93, 4},
                                         {"COMMENT", 97, 30}}) {
        const std::string_view field = tag.substr(at, size).substr(0, tag.substr(at, size).find('\0'));
        addTag(tags, name, asUtf8(field.substr(0, field.find_last_not_of(' ') + 1)));
    }
    return tags;
}

} // namespace

std::int64_t id3Bytes(std::string_view header) {
    if (header.size() < id3HeaderBytes || !header.starts_with("ID3"))
        return 0;
    const bool hasFooter = (header[5] & 0x10) != 0;
    return static_cast<std::int64_t>(id3HeaderBytes * (hasFooter ? 2 : 1) + syncSafeAt(header, 6));
}

Tags readId3(std::string_view tag) {
    if (tag.size() == id3v1Bytes && tag.starts_with("TAG"))
        return readId3v1(tag);
    if (id3Bytes(tag) == 0)
        return {};
    const int version = static_cast<unsigned char>(tag[3]);
    const bool isUnsynchronised = (tag[5] & 0x80) != 0, hasExtendedHeader = (tag[5] & 0x40) != 0;
    tag.remove_prefix(id3HeaderBytes);
    const std::string frames = isUnsynchronised && version < 4 ? resynchronised(tag) : std::string(tag);
    const std::size_t codeBytes = version < 3 ? 3 : 4, headBytes = version < 3 ? 6 : 10;
    const auto sizeAt = [&](std::size_t at) -> std::size_t {
        return version < 4 ? bigEndianAt(frames, at, codeBytes) : syncSafeAt(frames, at);
    };

    Tags tags;
    std::size_t at = hasExtendedHeader ? sizeAt(0) + (version < 4 ? 4 : 0) : 0;
    for (; at + headBytes <= frames.size() && frames[at] != '\0'; at += headBytes + sizeAt(at + codeBytes)) {
        std::string body = frames.substr(at + headBytes, sizeAt(at + codeBytes));
        int flags = version < 3 ? 0 : frames[at + 9];
        if (version >= 4) {
            constexpr int unsynchronised = 2, startsWithLength = 1;
            if ((flags & unsynchronised) != 0)
                body = resynchronised(body);
            body.erase(0, (flags & startsWithLength) != 0 ? 4 : 0);
            flags &= ~(unsynchronised | startsWithLength);
        }
        if (flags == 0) // the others mean compressed, encrypted or grouped
            addId3Frame(tags, std::string_view(frames).substr(at, codeBytes), body);
    }
    return tags;
}

std::string makeId3(const Tags& tags) {
    std::string frames;
    for (const auto& [name, text] : tags) {
        std::string_view code = tagCodeFor(name, &TagSpelling::id3);
        std::string body(1, id3Utf8);
        if (code.empty()) {
            code = "TXXX";
            body += name + '\0';
        } else if (!code.starts_with('T')) {
            body.append("eng") += '\0'; // players show other languages' comments less readily
        }
        body += asUtf8(text);
        frames.append(code).append(syncSafe(body.size())).append(2, '\0').append(body);
    }
    return frames.empty() ? "" : "ID3" + bigEndian<1>(4, 0, 0) + syncSafe(frames.size()) + frames;
}

} // namespace lapse::formats
