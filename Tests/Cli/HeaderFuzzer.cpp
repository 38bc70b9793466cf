// A libFuzzer target for the headers and tags that Lapse parses itself; see ./run fuzz.
#include "Formats/Audio/WavHeader.h"
#include "Formats/Metadata/AiffMetadata.h"
#include "Formats/Metadata/Id3.h"
#include "Formats/Metadata/OggPages.h"
#include "Formats/Metadata/VorbisComments.h"
#include "Formats/Metadata/WavMetadata.h"

#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
    using namespace lapse::formats;
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    File file = File::scratch();
    file.write(bytes);

    Metadata metadata;
    metadata.tags = readId3(bytes);
    // The first pass may change a name, as from TIT2 to TITLE. After that nothing may change.
    if (const Tags saved = readId3(makeId3(metadata.tags)); readId3(makeId3(saved)) != saved)
        std::abort();
    metadata.tags.merge(readVorbisComments(file));
    std::ignore = oggEnding(file);
    readAiffMetadata(file, metadata);
    if (const auto wav = readWavHeader(file))
        metadata = wav->info.metadata;

    Warnings warnings;
    std::ignore = wavMetadataChunks(metadata, 48000, warnings);
    appendAiffMetadata(file, metadata, warnings);
    return 0;
} catch (const lapse::formats::FileError&) {
    return 0;
}
