#include "Cli/CommandLine.h"
#include "Cli/Commands.h"
#include "Cli/Signals.h"
#include "Formats/System/Interrupt.h"

#ifdef _WIN32
#include <windows.h>
#endif

namespace lapse::cli {
namespace {

ExitStatus runCommand(const TextToPrint& request, Console&) {
    printResult(request.text);
    return success;
}

ExitStatus runReportingErrors(std::vector<std::string> arguments) {
    Console console;
    const InterruptWhen signalled(signalWasNoted);
    try {
        const std::string program = arguments.empty() ? "" : arguments.front();
        arguments.erase(arguments.begin(), arguments.begin() + (arguments.empty() ? 0 : 1));
        return std::visit([&](const auto& command) { return runCommand(command, console); },
                          parseCommandLine(program, std::move(arguments)));
    } catch (const UsageError& error) {
        console.error(error.what());
        return badUsage;
    } catch (const std::exception& error) {
        console.error(causeOf(error));
        return fileFailed;
    } catch (const Interrupted&) {
        return fileFailed;
    }
}

int runProgram(std::vector<std::string> arguments) {
    deferSignals();
    const ExitStatus status = runReportingErrors(std::move(arguments));
    deliverSignal();
    return status;
}

} // namespace
} // namespace lapse::cli

#ifdef _WIN32
int wmain(int count, wchar_t** words) {
    std::vector<std::string> arguments;
    for (int index = 0; index < count; ++index)
        arguments.push_back(lapse::cli::toName(words[index]));
    // Messages are UTF-8. The console outlives us, so it gets its own code page back.
    const UINT codePage = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    const int status = lapse::cli::runProgram(std::move(arguments));
    SetConsoleOutputCP(codePage);
    return status;
}
#else
int main(int count, char** words) {
    return lapse::cli::runProgram({words, words + count});
}
#endif
