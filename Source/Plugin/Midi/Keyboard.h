#pragma once

#include "Players/Controls.h"

namespace lapse::plugin::midi {

/// Gives each held key a voice: the one that has been silent longest, or else the one that has been held
/// longest. A key further from middle C than Lapse can shift is ignored.
class Keyboard {
public:
    /// A velocity of 0 lets the key go.
    void play(int note, int velocity);
    void releaseAll();

    [[nodiscard]] const players::Keys& keys() const { return keys_; }

private:
    players::Keys keys_{};
    std::array<std::uint64_t, engine::mostVoices> changedAt_{}; ///< counted in changes
    std::uint64_t changes_ = 0;
};

} // namespace lapse::plugin::midi
