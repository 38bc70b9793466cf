#pragma once

#include <exception>

namespace lapse::formats {

/// An exception must not cross a library's code, so a callback holds it until the library has returned.
class HeldError {
public:
    /// What `action` returns, or `failure` if it throws or one before it did.
    template <typename Result, typename Action>
    Result guard(Result failure, Action action) noexcept {
        try {
            return error_ ? failure : static_cast<Result>(action());
        } catch (...) {
            error_ = std::current_exception();
            return failure;
        }
    }

    void rethrow() const {
        if (error_)
            std::rethrow_exception(error_);
    }

private:
    std::exception_ptr error_;
};

} // namespace lapse::formats
