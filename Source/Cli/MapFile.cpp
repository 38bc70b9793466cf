#include "Cli/MapFile.h"

#include "Formats/System/Text.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <map>
#include <set>

namespace lapse::cli {
namespace {

using Fields = std::vector<std::string_view>;
constexpr auto nowhere = std::string_view::npos;

/// Maps start with ASCII, so without a byte-order mark a zero byte gives UTF-16 away.
std::string decodeMapText(std::string_view bytes) {
    const bool hasTwoBytes = bytes.size() >= 2;
    const bool isBig = bytes.starts_with("\xFE\xFF") || (hasTwoBytes && bytes[0] == '\0');
    const bool isLittle = bytes.starts_with("\xFF\xFE") || (hasTwoBytes && bytes[1] == '\0');
    return isBig || isLittle ? utf16AsUtf8(bytes, isBig) : asUtf8(bytes);
}

/// One line ending, and ASCII for what word processors put in its place.
std::string plainMapText(std::string_view text) {
    constexpr std::pair<std::string_view, std::string_view> replacements[]{
        {"\r\r\n", "\n"},      {"\r\n", "\n"},        {"\r", "\n"},         {"\x1A", ""},
        {"\xEF\xBB\xBF", ""},  {"\xE2\x80\x8B", ""},  {"\xC2\xA0", " "},    {"\xE2\x80\xAF", " "},
        {"\xE3\x80\x80", " "}, {"\xE2\x88\x92", "-"}, {"\xE2\x80\x93", "-"}};
    std::string plain;
    while (!text.empty()) {
        const auto* match = std::ranges::find_if(
            replacements, [&](const auto& pair) { return text.starts_with(pair.first); });
        const bool isReplaced = match != std::end(replacements);
        plain += isReplaced ? match->second : text.substr(0, 1);
        text.remove_prefix(isReplaced ? match->first.size() : 1);
    }
    return plain;
}

std::string_view trimmed(std::string_view text, std::string_view unwanted = " \t\"'") {
    text.remove_prefix(std::min(text.find_first_not_of(unwanted), text.size()));
    return text.substr(0, text.find_last_not_of(unwanted) + 1);
}

Fields splitAt(std::string_view line, std::string_view separators) {
    constexpr std::size_t enoughToRefuse = 8;
    Fields fields;
    bool isQuoted = false;
    for (std::size_t start = 0, at = 0; at <= line.size() && fields.size() < enoughToRefuse; ++at) {
        if (at < line.size() && line[at] == '"')
            isQuoted = !isQuoted;
        if (at < line.size() && (isQuoted || separators.find(line[at]) == nowhere))
            continue;
        if (const auto field = trimmed(line.substr(start, at - start)); !field.empty())
            fields.push_back(field);
        start = at + 1;
    }
    return fields;
}

/// A comma separates the columns only if nothing else does; otherwise it is part of a number.
Fields splitColumns(std::string_view line) {
    for (const std::string_view separators : {";|", "\t", " \t"}) {
        Fields fields = splitAt(line, separators);
        if (fields.size() == 2 && std::ranges::none_of(fields, [](std::string_view field) {
                return field.starts_with(',') || field.ends_with(',');
            }))
            return fields;
    }
    return splitAt(line, ",;|\t ");
}

std::string_view withoutComment(std::string_view line) {
    line = trimmed(line.substr(0, std::min(line.find('#'), line.find("//"))), " \t");
    return line.starts_with('%') ? "" : line;
}

std::string quotedExcerpt(std::string_view text) {
    constexpr std::size_t maxBytes = 40;
    return "'" + printable(text.substr(0, maxBytes)) + (text.size() > maxBytes ? "...'" : "'");
}

/// Where the first of `words` stands in `text` as a word of its own.
std::size_t findWord(std::string_view text, std::initializer_list<std::string_view> words) {
    constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz";
    for (std::size_t at = text.find_first_of(letters); at != nowhere;) {
        const std::size_t end = text.find_first_not_of(letters, at);
        if (std::ranges::find(words, text.substr(at, end - at)) != words.end())
            return at;
        at = text.find_first_of(letters, end);
    }
    return nowhere;
}

class MapParser {
public:
    MapParser(MapKind kind, const std::string& name) : kind_(kind), map_{name, {}} {}

    void addLine(std::string_view text) {
        ++line_;
        text = withoutComment(text);
        const Fields fields = splitColumns(text);
        if (fields.empty())
            return;
        if (map_.points.empty() && isHeader(fields))
            return checkHeader(lowerCase(text));
        if (fields.size() != 2)
            fail("expected two numbers, not " + quotedExcerpt(text));
        addPoint({line_, placeFrom(fields[0]), valueFrom(fields[1])});
    }

    Map finish() {
        if (map_.points.empty())
            throw FileError(map_.name, "it has no line with two numbers");
        refuseIfAmbiguous();
        return std::move(map_);
    }

private:
    [[noreturn]] void fail(const std::string& cause) const {
        refuseIfAmbiguous();
        throw map_.errorAt(line_, cause);
    }

    /// 44.100 is a fraction only in a map that also has one like 0.000 or 44100.500, with the same mark.
    void refuseIfAmbiguous() const {
        for (const auto& [mark, place] : ambiguousByMark_)
            if (decimalMarks_.count(mark) == 0)
                throw map_.errorAt(place.first,
                                   quotedExcerpt(place.second) +
                                       " could be thousands or a fraction; write frames as plain digits");
    }

    /// A mistyped first point must not pass for a header, but "Take 2 time map" may.
    static bool isHeader(const Fields& fields) {
        const auto isNumeric = [](std::string_view field) {
            const std::string word = lowerCase(field);
            return word.find_first_of("0123456789+-.") == 0 || word == "nan" || word == "inf";
        };
        return !isNumeric(fields[0]) && (fields.size() != 2 || !isNumeric(fields[1]));
    }

    void checkHeader(const std::string& header) const {
        if (findWord(header, {"sec", "secs", "seconds", "ms", "milliseconds", "beats", "cents"}) != nowhere ||
            header.find("(s)") != nowhere)
            fail("the header names other units; a map is in sample frames" +
                 std::string(kind_ == MapKind::pitch ? " and semitones" : ""));
        const std::size_t inputAt = kind_ == MapKind::time
                                        ? findWord(header, {"input", "in", "source", "src"})
                                        : findWord(header, {"frame", "frames", "sample"});
        const std::size_t valueAt = kind_ == MapKind::time
                                        ? findWord(header, {"output", "out", "target", "dst"})
                                        : findWord(header, {"semitones", "pitch", "ratio"});
        if (inputAt != nowhere && valueAt < inputAt && splitColumns(header).size() == 2)
            fail("the header has the columns the other way round; the input frame comes first");
    }

    [[nodiscard]] double numberFrom(std::string_view field) const {
        std::string text(field);
        std::ranges::replace(text, ',', '.');
        const auto number = parseNumber(text);
        if (!number)
            fail(quotedExcerpt(field) + " is not a number");
        return *number;
    }

    double placeFrom(std::string_view field) {
        const double place = numberFrom(field);
        if (const std::size_t mark = field.find_first_of(".,");
            mark != nowhere && field.find_first_of("eE") == nowhere) {
            if (mark >= 1 && mark <= 3 && field.size() == mark + 4 && field[0] != '0')
                ambiguousByMark_.try_emplace(field[mark], line_, field);
            else
                decimalMarks_.insert(field[mark]);
        }
        constexpr double maxPlace = 1e15; // whole numbers are still exact here
        if (place < 0 || place > maxPlace)
            fail(quotedExcerpt(field) + " cannot be a frame number");
        return place;
    }

    double valueFrom(std::string_view field) {
        if (kind_ == MapKind::time)
            return placeFrom(field);
        const double value = numberFrom(field);
        if (kind_ == MapKind::frequency && value <= 0)
            fail("a frequency ratio must be above zero, not " + quotedExcerpt(field));
        return kind_ == MapKind::frequency ? 12 * std::log2(value) : value;
    }

    void addPoint(const MapPoint& point) {
        if (!map_.points.empty()) {
            const MapPoint& last = map_.points.back();
            if (point.inputFrame == last.inputFrame && point.value == last.value)
                return;
            const auto requireRise = [&](const std::string& column, double before, double now) {
                if (kind_ == MapKind::time ? now < before : now <= before)
                    fail(column + " frame " + placeText(now) + " does not come after " + placeText(before) +
                         " on line " + std::to_string(last.line) + "; a map must go forwards");
            };
            requireRise("input", last.inputFrame, point.inputFrame);
            if (kind_ == MapKind::time)
                requireRise("output", last.value, point.value);
        }
        if (map_.points.size() == maxMapPoints)
            fail("a map may have at most " + std::to_string(maxMapPoints) + " points");
        map_.points.push_back(point);
    }

    MapKind kind_;
    Map map_;
    int line_ = 0;
    std::map<char, std::pair<int, std::string>> ambiguousByMark_; ///< the first line and field with each
    std::set<char> decimalMarks_;
};

} // namespace

std::string placeText(double place) {
    return shortNumber(place, 15);
}

Map parseMap(std::string_view bytes, MapKind kind, const std::string& name) {
    if (bytes.size() > maxMapBytes)
        throw FileError(name, "a map may be at most " + std::to_string(maxMapBytes >> 20) + " MB");
    const std::string text = plainMapText(decodeMapText(bytes));
    if (text.find('\0') != nowhere)
        throw FileError(name, "it is not text in UTF-8 or UTF-16, so it cannot be a map");
    MapParser parser(kind, name);
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        parser.addLine(std::string_view(text).substr(start, end - start));
        start = end + 1;
    }
    return parser.finish();
}

} // namespace lapse::cli
