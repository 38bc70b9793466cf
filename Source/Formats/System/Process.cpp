#include "Formats/System/Process.h"

#include "Formats/System/Errors.h"
#include "Formats/System/Interrupt.h"

#ifdef _WIN32
#include "Formats/System/ChildWindows.h"
#else
#include "Formats/System/ChildPosix.h"
#endif

#include <mutex>
#include <sstream>

namespace lapse::formats {

std::optional<std::filesystem::path> findProgram(const std::string& name) {
    namespace fs = std::filesystem;
#ifdef _WIN32
    const wchar_t* variable = _wgetenv(L"PATH");
    std::string folders = variable != nullptr ? toName(variable) : "";
    std::erase(folders, '"');
    const auto [separator, extension] = std::pair(';', ".exe");
#else
    const char* variable = std::getenv("PATH");
    std::string folders = variable != nullptr ? variable : "/usr/local/bin:/usr/bin";
    const auto [separator, extension] = std::pair(':', "");
#endif
#ifdef __APPLE__
    folders += ":/opt/homebrew/bin:/usr/local/bin:/opt/local/bin"; // the Finder gives an app none of these
#endif
    std::istringstream list(folders);
    for (std::string folder; std::getline(list, folder, separator);) {
        const fs::path program = toPath(folder) / (name + extension);
        if (std::error_code error; program.is_absolute() && fs::is_regular_file(program, error))
            return program;
    }
    return {};
}

Process::Process(const std::filesystem::path& program, const std::vector<std::string>& arguments,
                 const std::filesystem::path& inputFile)
    : child_(std::make_unique<Child>()) {
    static std::mutex starting; // a child that inherited another's output would keep it from ending
    const std::scoped_lock lock(starting);
    if (const std::error_code error = child_->start(program, arguments, inputFile, log_.descriptor()))
        throw std::runtime_error("cannot start " + toName(program) + ": " + error.message());
}

Process::~Process() = default;

std::size_t Process::read(std::span<char> bytes) {
    std::size_t filled = 0;
    for (std::size_t count = 1; count > 0 && filled < bytes.size(); filled += count)
        count = child_->readSome(bytes.subspan(filled));
    throwIfInterrupted();
    return filled;
}

std::string Process::readUpTo(std::size_t count) {
    std::string bytes(count, '\0');
    bytes.resize(read(bytes));
    return bytes;
}

std::string Process::readAll() {
    std::string all;
    for (std::string more; !(more = readUpTo(1 << 16)).empty();)
        all += more;
    return all;
}

bool Process::write(std::string_view bytes) {
    for (std::size_t count = 1; count > 0 && !bytes.empty(); bytes.remove_prefix(count))
        count = child_->writeSome(bytes);
    throwIfInterrupted();
    return bytes.empty();
}

bool Process::finish() {
    if (!hasSucceeded_) {
        child_->endInput();
        while (!readUpTo(1 << 16).empty())
            continue;
        hasSucceeded_ = child_->wait();
    }
    return *hasSucceeded_;
}

} // namespace lapse::formats
