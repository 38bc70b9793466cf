#pragma once

#include "Formats/System/File.h"

#include <map>
#include <mutex>

namespace lapse::formats {

/// The files that this run reads or has written, none of which it may replace. It goes by identity,
/// not by name, so links and disks that ignore case cannot mislead it.
class ProtectedFiles {
public:
    void protectInput(const std::string& name);

    /// Throws if writing `output` would destroy one of them.
    void check(const std::string& output);

    /// Checks `output`, renames `finished` to `target` and protects it, as one step.
    void replace(const std::string& output, File& finished, const std::filesystem::path& target);

private:
    std::recursive_mutex mutex_;
    std::map<std::string, std::string> descriptionsByIdentity_;
};

/// True for standard output, a pipe or a device: things to write to, not to replace.
[[nodiscard]] bool isStream(const std::string& output);

/// A file that appears whole or not at all. It is written beside its target and renamed by `commit`.
/// For a stream it is written to a temporary file, which `commit` copies out.
class OutputFile {
public:
    OutputFile(std::string name, ProtectedFiles& protectedFiles);

    [[nodiscard]] File& file() { return *file_; }

    /// Room for working data, on the disk that was chosen to hold the result.
    [[nodiscard]] File makeScratch() const;

    /// Throws away what has been written.
    void restart();
    void commit();

private:
    std::string name_;
    ProtectedFiles& protectedFiles_;
    std::optional<std::filesystem::path> target_; ///< empty for a stream
    std::optional<File> file_;
};

} // namespace lapse::formats
