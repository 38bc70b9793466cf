#include "Cli/Snr/SnrMeter.h"

#include "Conversion/DirectMethod.h"
#include "Conversion/ErrorSum.h"
#include "Conversion/PlainMethod.h"
#include "Transform/Analyser.h"

#include <algorithm>
#include <cmath>

namespace lapse::cli {
namespace {

class SnrMeter {
public:
    SnrMeter(int channels, const Tone& tone, int frameSize, std::span<const SnrRow> rows)
        : frameSize_(frameSize), slope_(static_cast<transform::SlopeId>(tone.mdctWindow)),
          window_(makeWindow(tone.dftWindow, frameSize)), analyser_(channels, frameSize), fft_(2 * frameSize),
          converted_(frameSize + 1), exact_(frameSize + 1),
          lastThreeBlocks_(channels, std::vector<float>(3 * window_.size() / 2)), sums_(rows.size()) {
        ring_.prepare(channels, frameSize, 4, transform::standardSlopes(frameSize));
        for (const SnrRow& row : rows)
            if (row.totalTaps)
                methods_.push_back(std::make_unique<conversion::DirectMethod>(frameSize, 1, *row.totalTaps));
            else
                methods_.push_back(std::make_unique<conversion::PlainMethod>(channels, frameSize));
    }

    /// Takes M samples. The DFT frame that they complete ends one block earlier: that is the lookahead.
    void addBlock(std::span<const float> interleaved) {
        const int channels = ring_.channels();
        std::array<const float*, limits::maxChannels> newest{};
        for (int channel = 0; channel < channels; ++channel) {
            std::vector<float>& samples = lastThreeBlocks_[channel];
            float* block = std::shift_left(samples.data(), samples.data() + samples.size(), frameSize_);
            for (int n = 0; n < frameSize_; ++n) {
                const float sample = interleaved[n * channels + channel];
                block[n] = std::abs(sample) < 1e9F ? sample : 0; // one NaN must not void the reading
            }
            newest[channel] = block;
        }
        analyser_.process(newest.data(), frameSize_, slope_, ring_);
        if (const std::int64_t frame = ring_.endFrame() - 2; frame >= -1)
            for (int channel = 0; channel < channels; ++channel)
                compare({channel, frame * frameSize_, window_, {0, converted_.bins}});
    }

    [[nodiscard]] std::optional<double> snrDb(std::size_t row) const { return sums_[row].snrDb(); }

private:
    void compare(const conversion::Request& request) {
        std::ranges::transform(window_, lastThreeBlocks_[request.channel], fft_.input().begin(),
                               std::multiplies<>());
        fft_.run();
        for (int bin = 0; bin < exact_.bins; ++bin) {
            exact_.real[bin] = fft_.output()[bin].real();
            exact_.imag[bin] = fft_.output()[bin].imag();
        }
        for (std::size_t row = 0; row < methods_.size(); ++row) {
            methods_[row]->convert(ring_, request, converted_);
            sums_[row].add(converted_, exact_);
        }
    }

    int frameSize_;
    transform::SlopeId slope_;
    std::vector<float> window_;
    transform::FrameRing ring_;
    transform::Analyser analyser_;
    transform::RealFft fft_;
    transform::Spectrum converted_, exact_;
    std::vector<std::vector<float>> lastThreeBlocks_;
    std::vector<std::unique_ptr<conversion::Method>> methods_;
    std::vector<conversion::ErrorSum> sums_;
};

} // namespace

void measureSnr(AudioReader& input, const Tone& tone, int frameSize, std::span<SnrRow> rows,
                const std::function<void(double)>& showProgress) {
    const AudioInfo& info = input.info();
    SnrMeter meter(info.channels, tone, frameSize, rows);
    std::vector<float> block(static_cast<std::size_t>(frameSize) * info.channels);
    double samplesDone = 0;
    // Two blocks of silence bring out the frames that hold the last samples.
    for (int silentBlocks = 0; silentBlocks < 2;) {
        const std::size_t samples = readFully(input, block, info.channels).size();
        std::ranges::fill(std::span(block).subspan(samples), 0.0F);
        meter.addBlock(block);
        silentBlocks += samples == 0 ? 1 : 0;
        samplesDone += frameSize;
        if (info.sampleCount > 0)
            showProgress(samplesDone / static_cast<double>(*info.sampleCount));
    }
    for (std::size_t row = 0; row < rows.size(); ++row)
        rows[row].measuredDb = meter.snrDb(row);
}

} // namespace lapse::cli
