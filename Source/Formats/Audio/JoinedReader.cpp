#include "Formats/Audio/JoinedReader.h"

#include "Formats/Audio/Conformer.h"

namespace lapse::formats {
namespace {

class JoinedReader final : public AudioReader {
public:
    JoinedReader(File& file, const std::vector<std::int64_t>& ends, OpenPart openPart)
        : openPart_(std::move(openPart)) {
        // Damage can pass for a frame or two of any format, which must not decide that of the whole.
        constexpr std::int64_t leastTrustedBytes = 4096;
        SoundFormat widest, widestTrusted;
        std::optional<double> seconds = 0;
        std::int64_t start = 0;
        for (const std::int64_t end : ends) {
            File part = file.slice(std::exchange(start, end), end);
            const auto reader = openUnlessDamaged(part);
            if (!reader)
                continue;
            const AudioInfo& info = reader->info();
            if (parts_.empty())
                info_ = info;
            widest.widenTo(formatOf(info));
            info_.sampleFormat = std::max(info_.sampleFormat, info.sampleFormat);
            if (part.size() >= leastTrustedBytes)
                widestTrusted.widenTo(formatOf(info));
            seconds =
                seconds && info.sampleCount
                    ? std::optional(*seconds + static_cast<double>(*info.sampleCount) / info.sampleRateHz)
                    : std::nullopt;
            parts_.push_back(std::move(part));
        }
        if (parts_.empty())
            throw FileError(file.name(), lastRefusal_);
        setFormat(info_, widestTrusted.channels > 0 ? widestTrusted : widest);
        info_.sampleCount =
            seconds ? std::optional(static_cast<std::int64_t>(*seconds * info_.sampleRateHz)) : std::nullopt;
        block_.resize(std::size_t{1024} * widest.channels);
        conformer_.emplace([this] { return nextBlock(); }, formatOf(info_), file.name());
    }

    [[nodiscard]] const AudioInfo& info() const override { return info_; }
    [[nodiscard]] std::string kind() const override { return "several streams joined end to end"; }
    [[nodiscard]] Warnings warnings() const override {
        return isDamaged_ ? Warnings{truncationWarning} : Warnings{};
    }
    std::size_t read(std::span<float> interleaved) override { return conformer_->read(interleaved); }

private:
    std::unique_ptr<AudioReader> openUnlessDamaged(File& part) {
        try {
            auto reader = openPart_(part);
            requireWithinLimits(reader->info().sampleRateHz, reader->info().channels, part.name());
            return reader;
        } catch (const FileError& error) {
            lastRefusal_ = error.cause();
            isDamaged_ = true;
            return nullptr;
        }
    }

    Conformer::Block nextBlock() {
        while (reader_ || nextPart_ < parts_.size()) {
            if (!reader_)
                reader_ = openPart_(parts_[nextPart_++]);
            const SoundFormat format = formatOf(reader_->info());
            if (const std::size_t samples = reader_->read(block_))
                return {std::span(block_).first(samples * format.channels), format};
            isDamaged_ = isDamaged_ || !reader_->warnings().empty();
            reader_.reset();
        }
        return {};
    }

    OpenPart openPart_;
    std::vector<File> parts_;
    std::size_t nextPart_ = 0;
    std::unique_ptr<AudioReader> reader_;
    AudioInfo info_;
    std::vector<float> block_;
    std::optional<Conformer> conformer_;
    std::string lastRefusal_;
    bool isDamaged_ = false;
};

} // namespace

std::unique_ptr<AudioReader> openJoined(File& file, std::vector<std::int64_t> laterStarts,
                                        const OpenPart& openPart) {
    if (laterStarts.empty())
        return openPart(file);
    laterStarts.push_back(file.size());
    return std::make_unique<JoinedReader>(file, laterStarts, openPart);
}

} // namespace lapse::formats
