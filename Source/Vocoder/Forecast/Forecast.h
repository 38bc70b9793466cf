#pragma once

#include "Vocoder/Forecast/FrameJoiner.h"
#include "Vocoder/Layout.h"

namespace lapse::vocoder {

/// Gives a Forecast the converter's short frames.
class ShortFrameSource {
public:
    virtual ~ShortFrameSource() = default;

    /// Fills `spectrum.bins` bins of the DFT of samples [frame M, frame M + 2M).
    virtual void convertShort(int channel, std::int64_t frame, transform::Spectrum& spectrum) = 0;
};

/// Long spectra without the wait for their later half. The part of a window that has been heard comes from
/// short converted frames. In the rest the low band is predicted, and the high band fades out.
///
///     forecast.aim(centre, heardSamples, window, source);
///     forecast.transform(Resolution::main, channel, centre, spectrum);
class Forecast {
public:
    /// Unless `withMain`, only the long band can be asked for.
    Forecast(const Layout& layout, int shortFrameSize, bool withMain);
    void reset() { window_.reset(); }

    /// As BinPredictor::setMidSide, from the next aim on.
    void setMidSide(bool midSide);

    /// Gets ready for the frames of a vocoder that reads at `centreSample`, from the first `heardSamples` of
    /// the tape. Those must reach two short frames past it.
    void aim(std::int64_t centreSample, std::int64_t heardSamples, DftWindow window,
             ShortFrameSource& source);

    /// `centreSample` is on the resolution's offset grid, within a step of the aim or up to a quarter of the
    /// frame size before it.
    void transform(Resolution resolution, int channel, std::int64_t centreSample,
                   transform::Spectrum& spectrum);

private:
    /// How far after the aim, and before it, a joiner's windows may reach.
    [[nodiscard]] static int samplesAfter(int longFrameSize) {
        return longFrameSize + longFrameSize / offsetsPerFrame;
    }
    [[nodiscard]] static int samplesBefore(int longFrameSize) {
        return samplesAfter(longFrameSize) + longFrameSize / 4;
    }

    void catchUp(std::int64_t firstFrame, std::int64_t endFrame, ShortFrameSource& source);

    int channels_, shortFrameSize_;
    BinPredictor predictor_;
    std::optional<BinPredictor> highPredictor_;
    std::array<std::optional<FrameJoiner>, 2> joiners_; ///< by resolution
    transform::Spectrum shortFrame_;
    std::optional<DftWindow> window_;            ///< of the frames held; empty if there are none
    std::int64_t firstFrame_ = 0, endFrame_ = 0; ///< the real frames that are held
    std::int64_t predictedEndFrame_ = 0;
    std::optional<std::int64_t> fittedFrame_;
    int keptFrames_;
};

} // namespace lapse::vocoder
