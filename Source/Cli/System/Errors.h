#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace lapse::cli {

/// Scripts rely on these. A signal ends the command by that signal.
enum ExitStatus : int { success = 0, fileFailed = 1, badUsage = 2 };

/// One file could not be done. The others of a batch go on.
class FileError : public std::runtime_error {
public:
    FileError(const std::string& fileName, const std::string& cause)
        : std::runtime_error(fileName + ": " + cause) {}
};

/// The command line is wrong, whatever the files hold.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Things that went wrong with one file without stopping it.
using Warnings = std::vector<std::string>;

} // namespace lapse::cli
