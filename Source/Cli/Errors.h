#pragma once

#include "Formats/System/Errors.h"

namespace lapse::cli {

using namespace formats; // the command is a thin layer over them

/// Scripts rely on these. A signal ends the command by that signal.
enum ExitStatus : int { success = 0, fileFailed = 1, badUsage = 2 };

/// The command line is wrong, whatever the files hold.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace lapse::cli
