#include "Formats/Metadata/Lyrics.h"

#include "Formats/System/Text.h"

#include <algorithm>
#include <cmath>

namespace lapse::formats {
namespace {

/// LRC has no hours, and most players take only two decimals.
std::string lrcTime(double seconds, int decimals) {
    const double stepsPerSecond = std::pow(10.0, decimals), steps = std::round(seconds * stepsPerSecond);
    const double minutes = std::floor(steps / (60 * stepsPerSecond)),
                 rest = steps / stepsPerSecond - 60 * minutes;
    return (minutes < 10 ? "0" : "") + fixedNumber(minutes, 0) + (rest < 10 ? ":0" : ":") +
           fixedNumber(rest, decimals);
}

/// [offset:+500] shows every line half a second early. It is taken out, to be added to each time.
double takeOffsetSeconds(std::string& lrc) {
    constexpr std::string_view opening = "[offset:";
    const std::size_t start = lowerCase(lrc).find(opening), end = lrc.find(']', start);
    if (end == lrc.npos)
        return 0;
    std::string number = lrc.substr(0, end).substr(start + opening.size());
    std::erase(number, ' ');
    const auto milliseconds = parseNumber(number);
    if (milliseconds)
        lrc.erase(start, end + 1 - start);
    return milliseconds.value_or(0) / 1000;
}

/// What stands between a pair of brackets, moved if it is a time.
std::string movedStamp(std::string stamp, double offsetSeconds, const Retiming& retiming) {
    if (stamp.starts_with("length:")) {
        std::string time = stamp.substr(stamp.find(':') + 1);
        std::erase(time, ' ');
        const auto seconds = parseClock(time);
        return seconds ? "length:" + lrcTime(*seconds / retiming.speed, 0) : stamp;
    }
    const auto colons = std::ranges::count(stamp, ':');
    if (colons == 0 || stamp.find_first_not_of("0123456789:.,") != stamp.npos)
        return stamp;
    std::string time = stamp;
    std::ranges::replace(time, ',', '.');
    if (colons == 2 && time.find('.') == time.npos) // 01:02:50 is an old spelling of 01:02.50
        time[time.rfind(':')] = '.';
    const auto seconds = parseClock(time);
    const int decimals = time.size() > 4 && time[time.size() - 4] == '.' ? 3 : 2;
    return seconds ? lrcTime(retiming.outputSecondsFor(*seconds - offsetSeconds), decimals) : stamp;
}

/// A line's time is in square brackets, and a word's in angle brackets.
std::string movedLrc(std::string lrc, const Retiming& retiming) {
    const double offsetSeconds = takeOffsetSeconds(lrc);
    std::string moved;
    for (std::size_t at = 0, end = 0; at < lrc.size(); at = end + 1) {
        end = std::min(lrc.find_first_of("[]<>", at), lrc.size());
        const std::string brackets = at > 0 ? std::string{lrc[at - 1], lrc[end]} : "",
                          text = lrc.substr(at, end - at);
        moved.append(brackets == "[]" || brackets == "<>" ? movedStamp(text, offsetSeconds, retiming) : text)
            .append(lrc, end, 1);
    }
    return moved;
}

} // namespace

void moveLyrics(Metadata& metadata, const Retiming& retiming) {
    for (auto& [name, texts] : metadata.tags)
        if (name.find("LYRICS") != name.npos || name == "LRC")
            for (std::string& text : texts)
                text = movedLrc(text, retiming);
    for (TimedText& text : metadata.timedTexts) {
        for (TimedText::Part& part : text.parts)
            part.startSeconds = retiming.outputSecondsFor(part.startSeconds);
        std::ranges::stable_sort(text.parts, {}, &TimedText::Part::startSeconds);
    }
}

void addAsLrc(const std::vector<TimedText>& texts, Tags& tags) {
    const char* name = tags.contains("LYRICS") ? "SYNCEDLYRICS" : "LYRICS";
    for (const TimedText& text : texts) {
        std::string lrc;
        for (TimedText::Part part : text.parts) {
            std::erase(part.text, '\n');
            lrc += "[" + lrcTime(part.startSeconds, 2) + "]" + part.text + "\n";
        }
        addTag(tags, name, lrc);
    }
}

} // namespace lapse::formats
