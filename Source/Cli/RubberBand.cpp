#include "Cli/RubberBand.h"

#include "Cli/Errors.h"
#include "Formats/System/File.h"
#include "Formats/System/Text.h"

#include <algorithm>

namespace lapse::cli {

bool isRubberBandsName(const std::string& program) {
    return lowerCase(toName(toPath(program).filename())).starts_with("rubberband");
}

void spellOutFlags(std::vector<std::string>& arguments, std::span<const std::string> longFlags) {
    for (std::string& argument : arguments) {
        if (argument == "--")
            return;
        const std::string start = argument.substr(0, argument.find('='));
        const auto fits = [&](const std::string& flag) { return flag.starts_with(start); };
        if (start.starts_with("--") && std::ranges::count_if(longFlags, fits) == 1)
            argument.replace(0, start.size(), *std::ranges::find_if(longFlags, fits));
    }
}

} // namespace lapse::cli
