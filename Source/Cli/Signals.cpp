#include "Cli/Signals.h"

#include <atomic>
#include <csignal>
#include <initializer_list>

namespace lapse::cli {
namespace {

std::atomic<int> notedSignal = 0;
static_assert(std::atomic<int>::is_always_lock_free);

void noteSignal(int number) {
    notedSignal = number;
}

} // namespace

void deferSignals() {
#ifdef _WIN32
    for (const int number : {SIGINT, SIGTERM, SIGBREAK})
        std::signal(number, noteSignal);
#else
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE}) {
        struct sigaction action {};
        sigaction(number, nullptr, &action);
        if (action.sa_handler == SIG_IGN) // as under nohup
            continue;
        action.sa_handler = noteSignal;
        action.sa_flags = 0; // no SA_RESTART: a read that waits on a pipe must return
        sigaction(number, &action, nullptr);
    }
    std::signal(SIGXFSZ, SIG_IGN); // a file size limit becomes an ordinary write error
#endif
}

bool signalWasNoted() {
    return notedSignal != 0;
}

void deliverSignal() {
    if (const int number = notedSignal; number != 0) {
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
}

} // namespace lapse::cli
