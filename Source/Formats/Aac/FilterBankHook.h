#pragma once

#include <lapse/MdctSource.h>

namespace lapse::formats {

/// While it lives, watches the coefficients that FAAD2 hands to its inverse transform on this thread.
/// FAAD2 has no call for that, so the linker sends `ifilter_bank` here with --wrap.
class FilterBankHook {
public:
    /// With `frames`, the coefficients go there and the inverse transform is skipped.
    explicit FilterBankHook(std::span<MdctFrame> frames);
    ~FilterBankHook();
    FilterBankHook(const FilterBankHook&) = delete;
    FilterBankHook& operator=(const FilterBankHook&) = delete;

    /// Returns whether the inverse transform is to run.
    bool take(std::span<float> coefficients, int sequence, bool isKbd);

    std::size_t channels = 0, frameSize = 0;
    bool sawDamage = false; ///< a level that no encoder would write, which the hook has silenced

private:
    std::span<MdctFrame> frames_;
};

} // namespace lapse::formats
