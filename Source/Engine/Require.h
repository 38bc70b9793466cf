#pragma once

#include <sstream>
#include <stdexcept>
#include <string_view>

namespace lapse::engine {

/// Throws std::invalid_argument unless `value` is a number from `least` to `most`.
inline void requireWithin(std::string_view name, double value, double least, double most) {
    if (value >= least && value <= most)
        return;
    std::ostringstream message;
    message << name << " must be from " << least << " to " << most << ", not " << value;
    throw std::invalid_argument(message.str());
}

} // namespace lapse::engine
