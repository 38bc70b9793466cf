#include "Plugin/Clips/FileRecording.h"

#include "Formats/System/Interrupt.h"
#include "Players/Clip.h"

namespace lapse::plugin {
namespace {

constexpr std::int64_t samplesPerPage = players::Clip::pageSamples;

int sidesOf(const formats::AudioInfo& info) {
    return std::min(info.channels, players::maxChannels);
}

std::int64_t expectedSamples(const formats::AudioInfo& info, double knownSeconds) {
    const double guessSeconds = 60 + std::clamp(knownSeconds, 0.0, longestClipHours * 3600.0);
    return std::min<std::int64_t>(mostClipSamples(info.sampleRateHz),
                                  info.sampleCount > 0 ? info.sampleCount.value_or(0)
                                                       : std::llround(guessSeconds * info.sampleRateHz));
}

struct DecodedPage {
    Page page;
    std::int64_t samples = 0;
};

DecodedPage nextPage(formats::AudioReader& reader, std::int64_t mostSamples = samplesPerPage) {
    formats::throwIfInterrupted();
    const int channels = reader.info().channels, sides = sidesOf(reader.info());
    std::vector<float> values(samplesPerPage * channels);
    const std::span<float> room = std::span(values).first(std::min(samplesPerPage, mostSamples) * channels);
    const std::int64_t samples = std::ssize(formats::readFully(reader, room, channels)) / channels;
    std::fill(values.begin() + samples * channels, values.end(), 0.0F);
    if (channels > sides) {
        std::vector<float> mixed(samplesPerPage * sides);
        for (std::int64_t value = 0; value < samples * sides; ++value) {
            const float* const all = &values[value / sides * channels];
            mixed[value] = all[value % sides];
            for (int extra = sides; extra < channels; ++extra)
                mixed[value] += 0.5F * all[extra];
        }
        values = std::move(mixed);
    }
    for (float& value : values)
        value = std::isfinite(value) ? value : 0;
    return {std::make_shared<std::vector<float>>(std::move(values)), samples};
}

} // namespace

FileRecording::Inputs FileRecording::open(const std::string& path, const Options& options) {
    Inputs inputs{{std::make_unique<formats::InputFile>(path)}, {std::make_unique<formats::InputFile>(path)}};
    if (formats::File::openToRead(path).size() >= options.hastyBytes)
        inputs.scout.reader = inputs.scout.file->openToSeek();
    else
        inputs.main.reader = inputs.main.file->open();
    return inputs;
}

FileRecording::FileRecording(Inputs inputs, const Options& options)
    : Recording(inputs.info().sampleRateHz, sidesOf(inputs.info()),
                expectedSamples(inputs.info(), options.knownSeconds), inputs.info().metadata, options.room) {
    // A song is decoded in about the time that a second reader would take to start.
    constexpr double scoutedSeconds = 600;
    const bool scouts = inputs.scout.reader != nullptr || seconds() > scoutedSeconds;
    const auto isOver = [this] { return isQuitting_ || isComplete(); };
    decoder_ = std::thread([this, isOver, input = std::move(inputs.main)]() mutable {
        const formats::InterruptWhen over(isOver);
        try {
            complete(decodeAll(std::move(input)));
        } catch (const formats::Interrupted&) {
            complete({});
        } catch (const formats::FileError& error) {
            complete({.problem = error.cause()});
        } catch (const std::exception& error) {
            complete({.problem = formats::causeOf(error)});
        }
    });
    if (!scouts)
        return;
    scout_ = std::thread([this, isOver, input = std::move(inputs.scout)]() mutable {
        const formats::InterruptWhen over(isOver);
        try {
            scout(std::move(input));
        } catch (...) {
            return; // the decoder comes to the same pages, and reports what is wrong with them
        }
    });
}

FileRecording::~FileRecording() {
    isQuitting_ = true;
    decoder_.join();
    if (scout_.joinable())
        scout_.join();
}

bool FileRecording::hasFormatOf(const formats::AudioReader& reader) const {
    return reader.info().sampleRateHz == sampleRateHz && sidesOf(reader.info()) == channels;
}

Recording::Ending FileRecording::decodeAll(Input input) {
    const std::unique_ptr<formats::AudioReader> reader =
        input.reader ? std::move(input.reader) : input.file->open();
    if (!hasFormatOf(*reader))
        return {.problem = "", .isMisjudged = true};
    for (;;) {
        const std::int64_t roomSamples = mostClipSamples(sampleRateHz) - finalSamples();
        const auto [page, count] = nextPage(*reader, roomSamples);
        if (count > 0)
            appendFinal(page, count);
        if (count == roomSamples && nextPage(*reader).samples > 0)
            return {.problem = "it is longer than " + std::to_string(longestClipHours) + " hours"};
        if (count < samplesPerPage || count == roomSamples)
            return {.isDamaged = !reader->warnings().empty(), .problem = ""};
    }
}

void FileRecording::scout(Input input) {
    constexpr std::int64_t soonDecodedPages = 32;
    std::optional<std::int64_t> readersPage = 0;
    std::int64_t firstUnreachablePage = INT64_MAX;
    for (;; formats::throwIfInterrupted()) {
        const std::int64_t page = hurriedPage_, decodedPages = finalSamples() / samplesPerPage;
        const bool comesSoon = decodedPages > 0 && page < decodedPages + soonDecodedPages;
        if (page < 0 || page >= firstUnreachablePage || comesSoon || hasPage(page)) {
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
            continue;
        }
        if (input.reader == nullptr)
            input.reader = input.file->openToSeek();
        if (!hasFormatOf(*input.reader))
            return;
        readersPage = draftAround(page, *input.reader, readersPage);
        if (!hasPage(page))
            firstUnreachablePage = page;
    }
}

// A seek may cost as much as many pages, so each is followed by a run of them, which starts early enough to
// serve a player that goes backwards too.
std::optional<std::int64_t> FileRecording::draftAround(std::int64_t page, formats::AudioReader& reader,
                                                       std::optional<std::int64_t> readersPage) {
    constexpr std::int64_t pagesBefore = 16, pagesBackwards = 48, pagesAfter = 16;
    std::int64_t first = page;
    while (first > 0 && page - first < (hasPage(page + 1) ? pagesBackwards : pagesBefore) &&
           !hasPage(first - 1))
        --first;
    if (readersPage != first) {
        // The page before lets a lossy codec settle.
        if (!reader.seek(std::max<std::int64_t>(0, first - 1) * samplesPerPage))
            return std::nullopt;
        if (first > 0)
            nextPage(reader);
    }
    std::int64_t index = first;
    for (; index <= page || (index <= page + pagesAfter && !hasPage(index)); ++index) {
        const DecodedPage decoded = nextPage(reader);
        if (decoded.samples > 0)
            putDraft(index, decoded.page);
        if (decoded.samples < samplesPerPage)
            return std::nullopt;
    }
    return index;
}

} // namespace lapse::plugin
