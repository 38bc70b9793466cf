#include "Cli/Console.h"

#include "Cli/Errors.h"
#include "Formats/System/File.h"
#include "Formats/System/Text.h"

#include <algorithm>
#include <numeric>

namespace lapse::cli {

void printResult(std::string_view text) {
    File output = File::openStream(std::string(standardStream));
    output.write(text);
    output.flush();
}

Console::~Console() {
    eraseBar();
}

void Console::error(std::string_view text) {
    printLine("lapse: ", text);
}

void Console::warning(std::string_view text) {
    printLine("lapse: warning: ", text);
}

void Console::note(std::string_view text) {
    printLine("", text);
}

void Console::showProgress(std::size_t jobCount) {
    if (isTerminal(stderr))
        fractions_.assign(jobCount, 0);
}

void Console::setProgress(std::size_t job, double fraction) {
    if (fractions_.empty())
        return;
    const std::scoped_lock lock(mutex_);
    fractions_[job] = std::clamp(fraction, 0.0, 1.0);
    const auto now = std::chrono::steady_clock::now();
    if (now < nextDraw_)
        return;
    nextDraw_ = now + std::chrono::milliseconds(80);

    constexpr std::size_t cells = 30;
    const double done =
        std::accumulate(fractions_.begin(), fractions_.end(), 0.0) / static_cast<double>(fractions_.size());
    const auto filled = static_cast<std::size_t>(done * cells);
    std::string bar = "[" + std::string(filled, '#') + std::string(cells - filled, '.') + "] " +
                      std::to_string(static_cast<int>(done * 100)) + "%";
    if (fractions_.size() > 1)
        bar += " of " + std::to_string(fractions_.size()) + " files";
    barColumns_ = std::max(barColumns_, bar.size());
    bar.resize(barColumns_, ' ');
    std::fprintf(stderr, "\r%s", bar.c_str());
}

void Console::hideProgress() {
    const std::scoped_lock lock(mutex_);
    eraseBar();
}

void Console::printLine(std::string_view prefix, std::string_view text) {
    const std::scoped_lock lock(mutex_);
    eraseBar();
    std::fputs((std::string(prefix) + printable(text) + "\n").c_str(), stderr);
}

void Console::eraseBar() {
    if (barColumns_ > 0)
        std::fprintf(stderr, "\r%*s\r", static_cast<int>(barColumns_), "");
    barColumns_ = 0;
}

} // namespace lapse::cli
