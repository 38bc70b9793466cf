#include "Formats/Audio/BitstreamGuard.h"

#include <cmath>

namespace lapse::formats {
namespace {

class BitstreamGuard final : public AudioReader {
public:
    BitstreamGuard(std::unique_ptr<AudioReader> reader, std::string fileName)
        : reader_(std::move(reader)), fileName_(std::move(fileName)) {}

    [[nodiscard]] const AudioInfo& info() const override { return reader_->info(); }
    [[nodiscard]] Warnings warnings() const override { return reader_->warnings(); }
    [[nodiscard]] std::string kind() const override { return reader_->kind(); }
    bool seek(std::int64_t sample) override { return reader_->seek(sample); }

    std::size_t read(std::span<float> interleaved) override {
        constexpr int soundingWordsToCheck = 1 << 15;
        const std::size_t samples = reader_->read(interleaved);
        for (std::size_t at = 0; at < samples * info().channels && soundingWords_ < soundingWordsToCheck;
             ++at)
            take(std::abs(interleaved[at]) <= 1
                     ? static_cast<std::uint16_t>(static_cast<int>(interleaved[at] * 32768))
                     : 1);
        return samples;
    }

private:
    void take(std::uint16_t word) {
        recent_ = recent_ << 16 | word;
        if ((word != 0 || wordsSinceSilence_ > 0) && wordsSinceSilence_ < 3 && ++wordsSinceSilence_ == 3)
            opening_ = recent_;
        soundingWords_ += word != 0 ? 1 : 0;
        constexpr int framesToBeSure = 3;
        if (const char* codec = codecStarted(); codec != nullptr && ++frames_ == framesToBeSure)
            throw FileError(fileName_, std::string("it holds ") + codec +
                                           " in place of samples, which would play as noise; "
                                           "decode it first, as ffmpeg does from a WAV file");
    }

    /// Null unless the last three words start a frame.
    [[nodiscard]] const char* codecStarted() const {
        const auto sync = static_cast<std::uint32_t>(recent_ >> 16);
        if ((sync == 0x7FFE8001 && (recent_ & 0xFC00) == 0xFC00) ||
            (sync == 0x1FFFE800 && (recent_ & 0xFFF0) == 0x07F0))
            return "DTS";         // in 16 or in 14 bits of each word
        if (sync == 0xF8724E1F) { // IEC 61937, whose third word has the codec
            const auto type = recent_ & 0x1F;
            return type == 1 || type == 21                    ? "AC-3"
                   : (type >= 11 && type <= 13) || type == 17 ? "DTS"
                                                              : "a coded S/PDIF stream";
        }
        // The rest also occur in music, so they count only if they open the file too.
        if (sync == 0xFE7F0180 || sync == 0xFF1F00E8) // the same, with the bytes swapped
            return opening_ >> 16 == sync ? "DTS" : nullptr;
        // AC-3's sync is one word. A checksum follows, then the format.
        constexpr std::uint64_t syncAndFormat = 0xFFFF'0000'FEFE, checksum = 0xFFFF'0000;
        const std::uint64_t change = recent_ ^ opening_;
        const bool isLikeOpening =
            (change & syncAndFormat) == 0 && (change & checksum) != 0; // unlike a steady tone
        return (opening_ >> 32 == 0x770B || opening_ >> 32 == 0x0B77) && isLikeOpening ? "AC-3" : nullptr;
    }

    std::unique_ptr<AudioReader> reader_;
    std::string fileName_;
    std::uint64_t recent_ = 0, opening_ = 0; ///< the latest words, and the first three after any silence
    int soundingWords_ = 0, wordsSinceSilence_ = 0, frames_ = 0;
};

} // namespace

std::unique_ptr<AudioReader> guardAgainstBitstreams(std::unique_ptr<AudioReader> reader,
                                                    std::string fileName) {
    if (!reader->info().sampleFormat) // a lossy codec cannot carry one
        return reader;
    return std::make_unique<BitstreamGuard>(std::move(reader), std::move(fileName));
}

} // namespace lapse::formats
