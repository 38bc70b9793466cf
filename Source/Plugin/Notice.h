#pragma once

#include <mutex>
#include <string>

namespace lapse::plugin {

/// The latest thing that the musician should be told. It outlasts a closed editor, and is not for
/// the audio thread.
class Notice {
public:
    struct Message {
        std::string text; ///< UTF-8
        bool isProblem = false;

        bool operator==(const Message&) const = default;
    };

    void tell(std::string text) { post({std::move(text), false}); }
    void warn(std::string text) { post({std::move(text), true}); }
    void clear() { post({}); }

    [[nodiscard]] Message latest() const {
        const std::scoped_lock lock(mutex_);
        return message_;
    }

private:
    void post(Message message) {
        const std::scoped_lock lock(mutex_);
        message_ = std::move(message);
    }

    mutable std::mutex mutex_;
    Message message_;
};

} // namespace lapse::plugin
