#pragma once

#include <string>

namespace lapse::formats {

/// Transposes "F#m", "Bb major", or a DJ's "8A" or "1d", in the same notation. Other text stays as it is.
[[nodiscard]] std::string transposedKey(const std::string& key, int semitones);

} // namespace lapse::formats
