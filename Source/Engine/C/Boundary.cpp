#include "Engine/C/Boundary.h"

#include <array>
#include <cstdio>
#include <new>
#include <stdexcept>

namespace lapse::c {
namespace {

// Fixed, so that running out of memory can be reported, and no destructor pins the library in its process.
thread_local std::array<char, 256> lastCause{};

} // namespace

int report(int status, const char* cause) noexcept {
    if (cause == nullptr)
        cause = status == LAPSE_OK ? "" : lapse_status_text(status);
    std::snprintf(lastCause.data(), lastCause.size(), "%s", cause);
    return status;
}

int reportException() noexcept {
    try {
        throw;
    } catch (const std::invalid_argument& error) {
        return report(LAPSE_ERROR_SETTINGS, error.what());
    } catch (const std::bad_alloc&) {
        return report(LAPSE_ERROR_MEMORY);
    } catch (const std::exception& error) {
        return report(LAPSE_ERROR_INTERNAL, error.what());
    } catch (...) {
        return report(LAPSE_ERROR_INTERNAL);
    }
}

} // namespace lapse::c

const char* lapse_version() {
    return LAPSE_VERSION;
}

const char* lapse_status_text(int status) {
    switch (status) {
    case LAPSE_ERROR_NULL:
        return "a pointer that is needed is null";
    case LAPSE_ERROR_SETTINGS:
        return "the settings were refused";
    case LAPSE_ERROR_MEMORY:
        return "there is not enough memory";
    case LAPSE_ERROR_COUNT:
        return "a count or a place is negative or too large, or a bin lies outside the frame";
    case LAPSE_ERROR_PARAMETER:
        return "the object has no such parameter";
    case LAPSE_ERROR_RANGE:
        return "the value is outside its range, and was clamped or ignored";
    case LAPSE_ERROR_INTERNAL:
        return "the library failed";
    default:
        return status >= 0 ? "no error" : "there is no such status";
    }
}

const char* lapse_last_error() {
    return lapse::c::lastCause.data();
}
