// A libFuzzer target for the headers and tags that Lapse parses itself; see ./run fuzz.
#include "Formats/Aac/AdtsHeader.h"
#include "Formats/Aac/Packets.h"
#include "Formats/Audio/OggLinks.h"
#include "Formats/Audio/WavHeader.h"
#include "Formats/Metadata/AiffMetadata.h"
#include "Formats/Metadata/Id3.h"
#include "Formats/Metadata/Retiming.h"
#include "Formats/Metadata/WavMetadata.h"
#include "Formats/Metadata/XiphComments.h"

namespace {

void walkAdts(lapse::formats::File& file) {
    std::ignore = findAdtsChanges(file, 0);
    const auto packets = openAdts(file, 0);
    for (std::string packet; packets->read(packet);)
        continue;
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
    using namespace lapse::formats;
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    File file = File::scratch();
    file.write(bytes);

    if (startsAdtsStream(bytes, 1))
        walkAdts(file);
    std::ignore = findOggLinks(file);
    std::ignore = readMp4Track(file, 0, std::string(bytes.substr(0, 60)));
    Metadata metadata =
        bytes.starts_with("fLaC") ? readXiphComments(file, XiphFormat::flac, 1) : readTagsAroundStream(file);
    readAiffMetadata(file, metadata);
    if (const auto wav = readWavHeader(file))
        metadata = wav->info.metadata;

    // The whole input also stands as each kind of text that is parsed on its way through.
    for (const char* name : {"BPM", "INITIALKEY", "LOOPSTART", "LOOPEND", "LYRICS"})
        addTag(metadata.tags, name, bytes);
    for (const char* id : {"iXML", "cart", "bext"})
        metadata.wavChunks.push_back({id, std::string(bytes)});
    std::ignore = metadata.tempoBpm();
    metadata = retime(metadata, {48000, 48000, [](std::int64_t sample) { return 20 * sample; }, 0.05, 7});

    Warnings warnings;
    std::ignore = wavMetadataChunks(metadata, 48000, warnings);
    appendAiffMetadata(file, metadata, warnings);
    return 0;
} catch (const lapse::formats::FileError&) {
    return 0;
}
