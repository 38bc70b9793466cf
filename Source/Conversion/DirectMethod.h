#pragma once

#include "Conversion/FirKernels.h"
#include "Conversion/Method.h"
#include "Conversion/TapDesigner.h"

namespace lapse::conversion {

/// Zhang and Girin's conversion: (28) on the MDCT grid, and its any-offset form between.
/// Taps are designed when first needed and then kept, so windows and m_tot may change at any frame.
class DirectMethod final : public Method {
public:
    /// Frames may start at `offsets` evenly spaced places in a block; it must divide `frameSize`.
    DirectMethod(int frameSize, int offsets, int mostTaps,
                 transform::InstructionSet set = transform::bestInstructionSet());

    /// m_tot, from 1 to `mostTaps`.
    void setTaps(int totalTaps) { totalTaps_ = totalTaps; }

    void convert(const transform::FrameRing& ring, const Request& request,
                 transform::Spectrum& spectrum) override;

private:
    struct Recipe {
        std::array<const float*, 3> slopes{};
        const float* window = nullptr;
        int totalTaps = 0;

        bool operator==(const Recipe&) const = default;
    };

    struct Design {
        Recipe recipe;
        TapCounts counts{};
        std::vector<std::complex<float>> taps; ///< filter after filter
    };

    struct Offset {
        std::array<Design, 4> designs; ///< a change of slope passes through three more
        int designsMade = 0;
        transform::AlignedVector<float> cosines, sines;
    };

    const Design& designFor(const Recipe& recipe, int offsetSamples, Offset& offset);
    void extendPhaseFactors(int offsetSamples, int bins, Offset& offset) const;
    void extendEnds(float* coefficients, int first, int end) const;

    const FirKernels& kernels_;
    int frameSize_, offsetStepSamples_, marginBins_, totalTaps_;
    TapDesigner designer_;
    std::vector<float> allocationScratch_;
    std::vector<Offset> offsets_;
    std::vector<std::complex<float>> rootsOfUnity_;
    std::array<transform::AlignedVector<float>, filterCount> extended_;
};

} // namespace lapse::conversion
