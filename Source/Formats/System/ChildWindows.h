#pragma once

#include "Formats/System/Process.h"

#include <io.h>
#include <windows.h>

namespace lapse::formats {

struct Process::Child {
    struct Closer {
        void operator()(HANDLE handle) const { CloseHandle(handle); }
    };
    using Handle = std::unique_ptr<void, Closer>;

    /// As the C runtime will split it again: backslashes count double before a quotation mark.
    static std::wstring quoted(const std::wstring& word) {
        std::wstring text = L"\"";
        std::size_t backslashes = 0;
        for (const wchar_t letter : word) {
            text.append(letter == L'"' ? backslashes + 1 : 0, L'\\') += letter;
            backslashes = letter == L'\\' ? backslashes + 1 : 0;
        }
        return text.append(backslashes, L'\\') + L"\" ";
    }

    static Handle inheritable(HANDLE handle) {
        HANDLE copy = nullptr;
        DuplicateHandle(GetCurrentProcess(), handle, GetCurrentProcess(), &copy, 0, TRUE,
                        DUPLICATE_SAME_ACCESS);
        return Handle(copy);
    }

    /// Returns the system's reason if it fails.
    std::error_code start(const std::filesystem::path& program, const std::vector<std::string>& arguments,
                          const std::filesystem::path& inputFile, int logDescriptor) {
        const auto join = [](Handle& ours, bool weWrite) {
            HANDLE readEnd = nullptr, writeEnd = nullptr;
            CreatePipe(&readEnd, &writeEnd, nullptr, 1 << 16);
            ours.reset(weWrite ? writeEnd : readEnd);
            return inheritable(Handle(weWrite ? readEnd : writeEnd).get());
        };
        const auto handleOf = [](int descriptor) {
            return inheritable(reinterpret_cast<HANDLE>(_get_osfhandle(descriptor)));
        };
        const Handle in = inputFile.empty() ? join(input, true)
                                            : handleOf(File::openToRead(toName(inputFile)).descriptor());
        const Handle out = join(output, false), log = handleOf(logDescriptor);
        STARTUPINFOW streams{};
        streams.cb = sizeof streams;
        streams.dwFlags = STARTF_USESTDHANDLES;
        streams.hStdInput = in.get();
        streams.hStdOutput = out.get();
        streams.hStdError = log.get();

        std::wstring line = quoted(program.native());
        for (const std::string& argument : arguments)
            line += quoted(toPath(argument).native());
        PROCESS_INFORMATION started{};
        if (CreateProcessW(program.c_str(), line.data(), nullptr, nullptr, TRUE, CREATE_NO_WINDOW, nullptr,
                           nullptr, &streams, &started) == 0)
            return {static_cast<int>(GetLastError()), std::system_category()};
        CloseHandle(started.hThread);
        process.reset(started.hProcess);
        return {};
    }

    ~Child() {
        if (process && TerminateProcess(process.get(), 1) != 0)
            wait();
    }

    std::size_t readSome(std::span<char> bytes) {
        DWORD count = 0;
        while (count == 0 &&
               ReadFile(output.get(), bytes.data(), static_cast<DWORD>(bytes.size()), &count, nullptr) != 0)
            continue;
        return count;
    }

    std::size_t writeSome(std::string_view bytes) {
        DWORD count = 0;
        WriteFile(input.get(), bytes.data(), static_cast<DWORD>(bytes.size()), &count, nullptr);
        return count;
    }

    void endInput() { input.reset(); }

    bool wait() {
        DWORD status = 1;
        WaitForSingleObject(process.get(), INFINITE);
        GetExitCodeProcess(process.get(), &status);
        return status == 0;
    }

    Handle process, input, output;
};

} // namespace lapse::formats
