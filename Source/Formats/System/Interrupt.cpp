#include "Formats/System/Interrupt.h"

#include <utility>

namespace lapse::formats {
namespace {

thread_local const std::function<bool()>* threadsCondition = nullptr;

} // namespace

InterruptWhen::InterruptWhen(std::function<bool()> condition)
    : condition_(std::move(condition)), outerCondition_(std::exchange(threadsCondition, &condition_)) {}

InterruptWhen::~InterruptWhen() {
    threadsCondition = outerCondition_;
}

void throwIfInterrupted() {
    if (threadsCondition != nullptr && (*threadsCondition)())
        throw Interrupted{};
}

} // namespace lapse::formats
