#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace lapse::formats {

/// On the command line, this stands for standard input or output.
inline constexpr std::string_view standardStream = "-";

/// File names travel as UTF-8, or as the bytes that a POSIX system gave.
[[nodiscard]] std::filesystem::path toPath(const std::string& name);
[[nodiscard]] std::string toName(const std::filesystem::path& path);

/// The same for every name of one regular file, links included. Empty for anything else.
[[nodiscard]] std::optional<std::string> fileIdentity(const std::string& name);

[[nodiscard]] bool isTerminal(std::FILE* stream);

/// An open file or pipe. Every failure throws a FileError with the system's reason.
class File {
public:
    static File openToRead(const std::string& name);

    /// Standard output, a pipe or a device.
    static File openStream(const std::string& name);

    /// A new hidden file in `folder`, whose errors are reported under `name`. It is removed when it is
    /// closed.
    static File createIn(const std::filesystem::path& folder, const std::string& name, bool isPrivate);
    static File temporary();

    /// The same, but it has no path, and so leaves no trace however the process ends.
    static File scratchIn(const std::filesystem::path& folder, const std::string& name);
    static File scratch();

    /// Bytes `start` up to `end` as a file of their own, to read. It shares this file's position, and must
    /// not outlive it.
    [[nodiscard]] File slice(std::int64_t start, std::int64_t end);

    /// Returns less than was asked for only at the end.
    std::size_t read(std::span<char> bytes);
    std::string readUpTo(std::size_t count);

    /// As much of that range as the file has. Moves the position.
    std::string bytesAt(std::int64_t offset, std::int64_t count);

    void write(std::string_view bytes);

    /// Exactly these bytes, unbuffered, for a file that is used in no other way. Threads may share it.
    void readAt(std::int64_t offset, std::span<char> bytes) const;
    void writeAt(std::int64_t offset, std::string_view bytes);

    void copyRestTo(File& target);
    void truncate(std::int64_t bytes);
    void flush();

    /// For a stream. A full disk may show only here.
    void close();

    /// Waits until the disk has all of a created file, closes it, and gives it that name in place of any
    /// file that has it.
    void renameTo(const std::filesystem::path& target);

    [[nodiscard]] int descriptor() const;
    [[nodiscard]] bool isSeekable() const;
    void seek(std::int64_t offset);
    [[nodiscard]] std::int64_t position() const;
    [[nodiscard]] std::int64_t size();

    [[nodiscard]] const std::string& name() const { return name_; }

    /// Changes only the name that errors use, and returns the old one.
    std::string reportAs(std::string name) { return std::exchange(name_, std::move(name)); }

    /// Empty for a standard stream, a scratch file and a slice.
    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    struct Closer {
        bool isOwner;
        std::filesystem::path pathToRemove; ///< after closing, since Windows cannot remove an open file
        void operator()(std::FILE* stream) const;
    };

    File(std::FILE* stream, std::string name, const char* action);
    static File create(const std::filesystem::path& folder, const std::string& name, const char* mode,
                       bool isPrivate);
    [[noreturn]] void fail(const char* action) const;

    std::unique_ptr<std::FILE, Closer> stream_;
    std::string name_;
    std::filesystem::path path_;
    bool isCreated_ = false;
    std::int64_t origin_ = 0;
    std::optional<std::int64_t> sliceBytes_;
};

} // namespace lapse::formats
