#pragma once

#include "Formats/System/File.h"

#include <vector>

namespace lapse::formats {

/// Looks in the folders of PATH, but never in the current one.
[[nodiscard]] std::optional<std::filesystem::path> findProgram(const std::string& name);

/// Another program at work for us. No shell comes between, so each argument arrives as it is.
///
///     Process process(*findProgram("ffprobe"), {"-version"});
///     const std::string version = process.readAll();
///     if (!process.finish()) ... process.log()
class Process {
public:
    /// Its standard input is `inputFile`, or without one what we `write`.
    Process(const std::filesystem::path& program, const std::vector<std::string>& arguments,
            const std::filesystem::path& inputFile = {});

    /// Ends the program if it still runs.
    ~Process();
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    /// From its standard output. Returns less than was asked for only at the end.
    std::size_t read(std::span<char> bytes);
    std::string readUpTo(std::size_t count);
    std::string readAll();

    /// False if it has stopped reading.
    [[nodiscard]] bool write(std::string_view bytes);

    /// Ends its input, waits for it, and returns whether it succeeded.
    bool finish();

    /// The first megabyte of its standard error. Only for a program that has finished.
    [[nodiscard]] std::string log() { return log_.bytesAt(0, 1 << 20); }

private:
    struct Child;

    File log_ = File::scratch();
    std::unique_ptr<Child> child_;
    std::optional<bool> hasSucceeded_;
};

} // namespace lapse::formats
