#pragma once

#include "Cli/Options.h"

#include <CLI/App.hpp>

namespace lapse::cli {

/// Declares a command's flags and their help. Parsing writes to `options`, which must last until then.
void addRenderFlags(CLI::App& command, RenderOptions& options);
void addSnrFlags(CLI::App& command, SnrOptions& options);

} // namespace lapse::cli
