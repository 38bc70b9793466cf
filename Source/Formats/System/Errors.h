#pragma once

#include <new>
#include <stdexcept>
#include <string>
#include <vector>

namespace lapse::formats {

/// One file could not be done. The others of a batch go on.
class FileError : public std::runtime_error {
public:
    FileError(const std::string& fileName, const std::string& cause)
        : std::runtime_error(fileName + ": " + cause), causeAt_(fileName.size() + 2) {}

    /// The message without the file's name.
    [[nodiscard]] const char* cause() const { return what() + causeAt_; }

private:
    std::size_t causeAt_;
};

/// What to tell the user. The library's own words for a lack of memory are "std::bad_alloc".
[[nodiscard]] inline std::string causeOf(const std::exception& error) {
    return dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
}

/// Things that went wrong with one file without stopping it.
using Warnings = std::vector<std::string>;

} // namespace lapse::formats
