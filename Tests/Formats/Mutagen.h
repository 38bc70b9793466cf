#pragma once

#include "Cli/Workspace.h"

namespace lapse::clitest {

/// Runs Python with the file open in the tagger Mutagen as `f`, and returns what it prints.
inline std::string withMutagen(Workspace& space, const std::string& name, const std::string& code) {
    space.write("tagger.py",
                "import mutagen\nfrom mutagen import id3\nf = mutagen.File('" + name + "')\n" + code + "\n");
    // Debian's package is for its own Python, which need not be the first on the path.
    return space.succeed("$([ -f /etc/debian_version ] && echo /usr/bin/)python3 -X utf8 tagger.py").out;
}

} // namespace lapse::clitest
