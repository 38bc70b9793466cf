#include "Formats/System/FileLock.h"

#include "Formats/System/Errors.h"
#include "Formats/System/File.h"

#include <cerrno>
#include <fcntl.h>
#include <sys/stat.h>
#include <thread>

#ifdef _WIN32
#include <io.h>
#include <windows.h>
#else
#include <sys/file.h>
#include <unistd.h>
#endif

namespace lapse::formats {
namespace {

// A disk that has no locks is used without one, so only another holder counts as a refusal.
#ifdef _WIN32
int openLockFile(const std::filesystem::path& path) {
    return _wopen(path.c_str(), _O_RDWR | _O_CREAT | _O_NOINHERIT, _S_IREAD | _S_IWRITE);
}

bool isLockRefused(int descriptor) {
    OVERLAPPED fromStart{};
    return LockFileEx(reinterpret_cast<HANDLE>(_get_osfhandle(descriptor)),
                      LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &fromStart) == 0 &&
           GetLastError() == ERROR_LOCK_VIOLATION;
}

void closeLockFile(int descriptor) {
    OVERLAPPED fromStart{};
    UnlockFileEx(reinterpret_cast<HANDLE>(_get_osfhandle(descriptor)), 0, 1, 0, &fromStart);
    _close(descriptor);
}
#else
int openLockFile(const std::filesystem::path& path) {
    return open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
}

bool isLockRefused(int descriptor) {
    return flock(descriptor, LOCK_EX | LOCK_NB) != 0 && (errno == EWOULDBLOCK || errno == EINTR);
}

void closeLockFile(int descriptor) {
    flock(descriptor, LOCK_UN); // a child that was forked meanwhile would keep it
    close(descriptor);
}
#endif

} // namespace

FileLock::FileLock(const std::string& name, std::chrono::milliseconds patience)
    : descriptor_(openLockFile(toPath(name))) {
    if (descriptor_ < 0)
        throw FileError(name, "cannot open it: " + std::generic_category().message(errno));
    const auto deadline = std::chrono::steady_clock::now() + patience;
    while (isLockRefused(descriptor_)) {
        if (std::chrono::steady_clock::now() >= deadline) {
            closeLockFile(descriptor_);
            throw FileError(name, "another program has locked it");
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
}

FileLock::~FileLock() {
    closeLockFile(descriptor_);
}

} // namespace lapse::formats
