#pragma once

// All else in the library is hidden, so these declarations are what a shared library can export.
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif
#include <lapse/lapse.h>
#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#include <cstdint>
#include <limits>

namespace lapse::c {

/// Keeps the cause for lapse_last_error, and returns `status`. Not for the audio thread: a thread's first
/// use of a loaded library's thread-local storage allocates.
int report(int status, const char* cause = nullptr) noexcept;

/// Reports the exception that is being handled.
int reportException() noexcept;

/// Runs an action that may throw, and returns its status.
template <typename Action>
int guarded(Action action) noexcept {
    try {
        return report(action());
    } catch (...) {
        return reportException();
    }
}

/// `make` returns a new object.
template <typename Handle, typename Make>
int create(Handle** handle, bool hasInputs, Make make) noexcept {
    if (handle != nullptr)
        *handle = nullptr;
    if (handle == nullptr || !hasInputs)
        return report(LAPSE_ERROR_NULL);
    return guarded([&] {
        *handle = make();
        return LAPSE_OK;
    });
}

/// A number that does not fit the enum's byte must not wrap round to one of its values.
template <typename Choice>
Choice choice(int number) {
    constexpr int unknown = std::numeric_limits<std::uint8_t>::max();
    return static_cast<Choice>(number >= 0 && number < unknown ? number : unknown);
}

} // namespace lapse::c
