#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>

namespace lapse::formats {

/// Text by the name that it has as a Vorbis comment. A RIFF or ID3 tag with no such name keeps its code.
/// The text is UTF-8, except that a WAV file's bytes stay as they are until another format needs them.
using Tags = std::map<std::string, std::string>;

struct TagSpelling {
    std::string_view name, riff, id3, oldId3; ///< `oldId3` is version 2.2
};

/// Where a name has several rows, the first is the one written.
inline constexpr std::array<TagSpelling, 19> tagSpellings{{{"TITLE", "INAM", "TIT2", "TT2"},
                                                           {"ARTIST", "IART", "TPE1", "TP1"},
                                                           {"ALBUM", "IPRD", "TALB", "TAL"},
                                                           {"COMMENT", "ICMT", "COMM", "COM"},
                                                           {"DATE", "ICRD", "TDRC", ""},
                                                           {"DATE", "", "TYER", "TYE"},
                                                           {"GENRE", "IGNR", "TCON", "TCO"},
                                                           {"COPYRIGHT", "ICOP", "TCOP", "TCR"},
                                                           {"TRACKNUMBER", "ITRK", "TRCK", "TRK"},
                                                           {"TRACKNUMBER", "IPRT", "", ""},
                                                           {"ENCODER", "ISFT", "TSSE", "TSS"},
                                                           {"ALBUMARTIST", "", "TPE2", "TP2"},
                                                           {"COMPOSER", "", "TCOM", "TCM"},
                                                           {"DISCNUMBER", "", "TPOS", "TPA"},
                                                           {"ISRC", "ISRC", "TSRC", "TRC"},
                                                           {"LABEL", "", "TPUB", "TPB"},
                                                           {"BPM", "", "TBPM", "TBP"},
                                                           {"INITIALKEY", "", "TKEY", "TKE"},
                                                           {"LYRICS", "", "USLT", "ULT"}}};

using TagColumn = std::string_view TagSpelling::*;

/// The name for a format's code, or else the code itself.
[[nodiscard]] std::string tagNameFor(std::string_view code, TagColumn format);

/// RIFF's or ID3's code for a name. Empty if that format has none.
[[nodiscard]] std::string_view tagCodeFor(std::string_view name, TagColumn format);

/// A second text under one name is joined to the first. Tags about the bytes of the input are passed over.
void addTag(Tags& tags, std::string_view name, std::string_view text);

} // namespace lapse::formats
