#pragma once

#include <chrono>
#include <cstdio>
#include <mutex>
#include <string_view>
#include <vector>

namespace lapse::cli {

/// Writes to standard output, and fails if the text did not get there.
void printResult(std::string_view text);

/// Everything that goes to standard error, from any thread: one-line messages and the progress bar.
class Console {
public:
    ~Console();

    void error(std::string_view text);
    void warning(std::string_view text);
    void note(std::string_view text);

    /// Shows one bar for all the jobs, on a terminal only.
    void showProgress(std::size_t jobCount);
    void setProgress(std::size_t job, double fraction);
    void hideProgress();

private:
    void printLine(std::string_view prefix, std::string_view text);
    void eraseBar();

    std::mutex mutex_;
    std::vector<double> fractions_;
    std::chrono::steady_clock::time_point nextDraw_;
    std::size_t barColumns_ = 0;
};

} // namespace lapse::cli
