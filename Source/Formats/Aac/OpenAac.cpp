#include "Formats/Aac/OpenAac.h"

#include "Formats/Aac/AdtsHeader.h"
#include "Formats/Ffmpeg/FfmpegReader.h"
#include "Formats/Metadata/Id3.h"

#ifdef LAPSE_HAS_AAC
#include "Formats/Aac/AacReader.h"
#include "Formats/Audio/JoinedReader.h"
#endif

namespace lapse::formats {

std::optional<std::int64_t> findAdtsStart(File& file) {
    const std::int64_t afterTags = skipId3(file, 0);
    const std::string bytes = file.bytesAt(afterTags, maxAdtsFrameBytes + adtsProofBytes);
    for (std::size_t start = 0; start < std::min(bytes.size(), maxAdtsFrameBytes); ++start)
        if (startsAdtsStream(std::string_view(bytes).substr(start), start == 0 ? 1 : adtsProofFrames))
            return afterTags + static_cast<std::int64_t>(start);
    return {};
}

#ifdef LAPSE_HAS_AAC

std::unique_ptr<AudioReader> openBareAac(File& file) {
    return openJoined(file, findAdtsChanges(file, findAdtsStart(file).value()),
                      [](File& part) -> std::unique_ptr<AudioReader> {
                          if (const auto start = findAdtsStart(part))
                              if (auto reader = std::make_unique<AacReader>(openAdts(part, *start));
                                  reader->readsCorrectly())
                                  return reader;
                          return openWithFfmpeg(part);
                      });
}

std::unique_ptr<AudioReader> openMp4Audio(File& file) {
    const auto input = std::make_shared<FfmpegInput>(file);
    if (auto packets = openMp4(input))
        if (auto reader = std::make_unique<AacReader>(std::move(packets));
            reader->readsCorrectly() && reader->info().sampleRateHz == input->info.sampleRateHz)
            return reader;
    return openWithFfmpeg(input);
}

#else

std::unique_ptr<AudioReader> openBareAac(File& file) {
    return openWithFfmpeg(file);
}

std::unique_ptr<AudioReader> openMp4Audio(File& file) {
    return openWithFfmpeg(file);
}

#endif

} // namespace lapse::formats
