#pragma once

#include "Cli/Console.h"
#include "Cli/Options.h"

namespace lapse::cli {

ExitStatus runCommand(RenderOptions options, Console& console);
ExitStatus runCommand(const SnrOptions& options, Console& console);
ExitStatus runCommand(const DemoOptions& options, Console& console);

} // namespace lapse::cli
