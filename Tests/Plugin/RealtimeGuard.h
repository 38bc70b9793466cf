#pragma once

namespace lapse::rig {

struct Offences {
    int allocations = 0;
    int frees = 0;
    int locks = 0;
};

/// While it lives, counts this thread's calls to the allocator and to locks, whichever library makes them.
class RealtimeGuard {
public:
    explicit RealtimeGuard(Offences& offences);
    ~RealtimeGuard();
    RealtimeGuard(const RealtimeGuard&) = delete;
    RealtimeGuard& operator=(const RealtimeGuard&) = delete;
};

} // namespace lapse::rig
