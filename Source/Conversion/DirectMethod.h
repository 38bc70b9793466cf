#pragma once

#include "Conversion/FirDesign.h"
#include "Conversion/Method.h"
#include "Conversion/TapAllocation.h"
#include "Conversion/TapDesigner.h"

namespace lapse::conversion {

/// Zhang and Girin's conversion: (28) on the MDCT grid, and its any-offset form between.
/// Taps are designed when first needed and then kept, so windows and m_tot may change at any frame.
class DirectMethod final : public Method {
public:
    /// Taps are kept for `offsets` evenly spaced places in a block. A frame may start anywhere else too,
    /// at the cost of a design.
    DirectMethod(int frameSize, int offsets, int mostTaps,
                 transform::InstructionSet set = transform::bestInstructionSet());

    /// m_tot, which is held between 1 and `mostTaps`.
    void setTaps(int totalTaps);

    void convert(const transform::FrameRing& ring, const Request& request,
                 transform::Spectrum& spectrum) override;

private:
    struct Recipe {
        BlockSlopes slopes{};
        const float* window = nullptr;
        int offsetSamples = 0, totalTaps = 0;

        // Comparing the arrays would call memcmp, which a narrow band notices.
        bool operator==(const Recipe& other) const {
            return window == other.window && offsetSamples == other.offsetSamples &&
                   totalTaps == other.totalTaps && slopes[0] == other.slopes[0] &&
                   slopes[1] == other.slopes[1] && slopes[2] == other.slopes[2];
        }
    };

    struct Design {
        Recipe recipe;
        FirDesign fir;
    };

    struct Place {
        std::array<Design, 4> designs; ///< a change of slope passes through three more
        int newestDesign = 0;
        int phaseOffsetSamples = 0, phaseEighthTurns = 0;
        transform::AlignedVector<float> cosines, sines;
    };

    const FirDesign& designFor(const Recipe& recipe, Place& place);
    void makePhaseFactors(int offsetSamples, int eighthTurns, int bins, Place& place) const;

    const FirKernels& kernels_;
    int frameSize_, mostTaps_, totalTaps_;
    TapDesigner designer_;
    TapAllocator allocator_;
    std::vector<Place> places_;
    std::vector<std::complex<float>> rootsOfUnity_;
    transform::AlignedVector<float> scratch_;
};

} // namespace lapse::conversion
