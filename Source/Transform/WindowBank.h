#pragma once

#include <lapse/Windows.h>

#include <span>

namespace lapse::transform {

/// Every DFT window at one size, so that changing the window allocates nothing.
class WindowBank {
public:
    void prepare(int frameSize) {
        for (std::size_t index = 0; index < windows_.size(); ++index)
            windows_[index] = makeWindow(static_cast<DftWindow>(index), frameSize);
    }

    std::span<const float> operator[](DftWindow window) const {
        return windows_[static_cast<std::size_t>(window)];
    }

private:
    std::array<std::vector<float>, dftWindowNames.size()> windows_;
};

} // namespace lapse::transform
