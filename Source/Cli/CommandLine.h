#pragma once

#include "Cli/Options.h"

#include <variant>

namespace lapse::cli {

/// Help or the version.
struct TextToPrint {
    std::string text;
};

using Command = std::variant<TextToPrint, RenderOptions, SnrOptions, DemoOptions>;

/// `arguments` leaves out the program's name. Throws a UsageError. Touches no file.
[[nodiscard]] Command parseCommandLine(std::vector<std::string> arguments);

} // namespace lapse::cli
