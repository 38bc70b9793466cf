#pragma once

#include "Cli/Options.h"

#include <variant>

namespace lapse::cli {

/// Help or the version.
struct TextToPrint {
    std::string text;
};

using Command = std::variant<TextToPrint, RenderOptions, SnrOptions, DemoOptions>;

/// `program` is the name that it was started by. Throws a UsageError. Touches no file.
[[nodiscard]] Command parseCommandLine(const std::string& program, std::vector<std::string> arguments);

} // namespace lapse::cli
