#pragma once

#include "Formats/System/File.h"

namespace lapse::formats {

/// Whether this user may write an existing file. One that nobody may write is closed to root as well.
[[nodiscard]] bool mayWrite(const std::filesystem::path& path);

/// Gives a created file the mode and the ACL of `model`, and its owner and group where this user may.
void copyPermissions(const std::filesystem::path& model, const File& file);

} // namespace lapse::formats
