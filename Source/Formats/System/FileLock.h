#pragma once

#include <chrono>
#include <string>

namespace lapse::formats {

/// While this lives, no other can be made for the same file, in this process or in another. A process that
/// dies lets go. POSIX's record locks, which JUCE uses, would not part two plugins in one host.
class FileLock {
public:
    /// Makes the file, and leaves it. Throws a FileError if it cannot, or has waited for all of `patience`.
    FileLock(const std::string& name, std::chrono::milliseconds patience);
    ~FileLock();
    FileLock(const FileLock&) = delete;
    FileLock& operator=(const FileLock&) = delete;

private:
    int descriptor_;
};

} // namespace lapse::formats
