#pragma once

#include <functional>

namespace lapse::formats {

/// Not a std::exception, so that nothing mistakes it for one file's failure.
struct Interrupted {};

/// While this lives, its thread's reads and writes throw Interrupted once `condition` holds.
class InterruptWhen {
public:
    explicit InterruptWhen(std::function<bool()> condition);
    ~InterruptWhen();
    InterruptWhen(const InterruptWhen&) = delete;
    InterruptWhen& operator=(const InterruptWhen&) = delete;

private:
    std::function<bool()> condition_;
    const std::function<bool()>* outerCondition_;
};

void throwIfInterrupted();

} // namespace lapse::formats
