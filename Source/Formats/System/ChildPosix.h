#pragma once

#include "Formats/System/Interrupt.h"
#include "Formats/System/Process.h"

#include <algorithm>
#include <array>
#include <csignal>
#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron()) // a plugin cannot link to the variable
#endif

namespace lapse::formats {

/// It is joined to us by a socket, because writing to a pipe that it has left would raise SIGPIPE in a host.
struct Process::Child {
    /// Returns the system's reason if it fails.
    std::error_code start(const std::filesystem::path& program, std::vector<std::string> arguments,
                          const std::filesystem::path& inputFile, int logDescriptor) {
        std::array<int, 2> ends{};
        if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0)
            return {errno, std::generic_category()};
        socket = ends[0];
        for (const int end : ends)
            fcntl(end, F_SETFD, FD_CLOEXEC);
        const timeval patience{0, 100'000}; // before we look again whether the user has given up
        for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO})
            setsockopt(socket, SOL_SOCKET, option, &patience, sizeof patience);

        posix_spawn_file_actions_t streams;
        posix_spawn_file_actions_init(&streams);
        posix_spawn_file_actions_adddup2(&streams, logDescriptor, STDERR_FILENO);
        posix_spawn_file_actions_adddup2(&streams, ends[1], STDOUT_FILENO);
        if (inputFile.empty())
            posix_spawn_file_actions_adddup2(&streams, ends[1], STDIN_FILENO);
        else
            posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, inputFile.c_str(), O_RDONLY, 0);
        arguments.insert(arguments.begin(), program);
        std::vector<char*> words(arguments.size() + 1);
        std::ranges::transform(arguments, words.begin(), [](std::string& word) { return word.data(); });
        const int error = posix_spawn(&id, program.c_str(), &streams, nullptr, words.data(), environ);
        posix_spawn_file_actions_destroy(&streams);
        close(ends[1]);
        id = error == 0 ? id : 0;
        return {error, std::generic_category()};
    }

    ~Child() {
        if (id != 0 && waitpid(id, nullptr, WNOHANG) == 0) {
            kill(id, SIGKILL);
            wait();
        }
        if (socket >= 0)
            close(socket);
    }

    template <typename Transfer>
    static std::size_t patiently(Transfer transfer) {
        for (;; throwIfInterrupted())
            if (const ssize_t count = transfer(); count >= 0 || (errno != EAGAIN && errno != EINTR))
                return std::max<ssize_t>(count, 0);
    }

    std::size_t readSome(std::span<char> bytes) {
        return patiently([&] { return recv(socket, bytes.data(), bytes.size(), 0); });
    }

    std::size_t writeSome(std::string_view bytes) {
        return patiently([&] { return send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL); });
    }

    void endInput() { shutdown(socket, SHUT_WR); }

    /// A host that reaps every child leaves us no status, which counts as success.
    bool wait() {
        int status = 0;
        while (waitpid(id, &status, 0) < 0 && errno == EINTR)
            continue;
        id = 0;
        return status == 0;
    }

    pid_t id = 0;
    int socket = -1;
};

} // namespace lapse::formats
