#include "Formats/System/File.h"

#include "Formats/System/Errors.h"
#include "Formats/System/Interrupt.h"

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <fcntl.h>
#include <sys/stat.h>
#include <system_error>

#ifdef _WIN32
#include <io.h>
#include <windows.h>
#ifndef fseeko // MinGW has its own
#define fseeko _fseeki64
#define ftello _ftelli64
#endif
#else
#include <unistd.h>
#endif

namespace lapse::formats {
namespace {

#ifdef _WIN32
using FileStatus = struct _stat64;
constexpr const char* scratchMode = "w+bxD";

std::FILE* openPath(const std::filesystem::path& path, std::string_view mode, bool /*isPrivate*/ = false) {
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
        errno = EISDIR; // Windows would blame the permissions
        return nullptr;
    }
    if (mode.find('x') == std::string_view::npos)
        return _wfopen(path.c_str(), std::wstring(mode.begin(), mode.end()).c_str());
    // The C library that MinGW uses is older than fopen's "x". A child that inherited the file would keep
    // it from being renamed.
    const int flags =
        _O_RDWR | _O_BINARY | _O_CREAT | _O_EXCL | _O_NOINHERIT | (mode.ends_with('D') ? _O_TEMPORARY : 0);
    const int descriptor = _wopen(path.c_str(), flags, _S_IREAD | _S_IWRITE);
    return descriptor < 0 ? nullptr : _fdopen(descriptor, "w+b");
}

// A name would not do: Windows ignores its case, and has short names and hard links.
std::optional<std::string> identityOf(HANDLE file) {
    BY_HANDLE_FILE_INFORMATION facts{};
    if (GetFileType(file) != FILE_TYPE_DISK || GetFileInformationByHandle(file, &facts) == 0)
        return {};
    return std::to_string(facts.dwVolumeSerialNumber) + ":" + std::to_string(facts.nFileIndexHigh) + ":" +
           std::to_string(facts.nFileIndexLow);
}

std::FILE* binary(std::FILE* stream) {
    _setmode(_fileno(stream), _O_BINARY);
    return stream;
}

bool isRegular(std::FILE* stream, FileStatus& status) {
    return _fstat64(_fileno(stream), &status) == 0 && (status.st_mode & _S_IFMT) == _S_IFREG;
}

/// As POSIX's pread and pwrite.
template <typename Transfer, typename Byte>
std::int64_t transferAt(Transfer transfer, int descriptor, Byte* bytes, std::size_t count,
                        std::int64_t offset) {
    OVERLAPPED place{};
    place.Offset = static_cast<DWORD>(offset);
    place.OffsetHigh = static_cast<DWORD>(offset >> 32);
    DWORD done = 0;
    if (transfer(reinterpret_cast<HANDLE>(_get_osfhandle(descriptor)), bytes, static_cast<DWORD>(count),
                 &done, &place) != 0)
        return done;
    errno = GetLastError() == ERROR_DISK_FULL ? ENOSPC : EIO;
    return -1;
}

std::int64_t pread(int descriptor, char* bytes, std::size_t count, std::int64_t offset) {
    return transferAt(ReadFile, descriptor, bytes, count, offset);
}

std::int64_t pwrite(int descriptor, const char* bytes, std::size_t count, std::int64_t offset) {
    return transferAt(WriteFile, descriptor, bytes, count, offset);
}
#else
using FileStatus = struct stat;
constexpr const char* scratchMode = "w+bx";

std::FILE* openPath(const std::filesystem::path& path, std::string_view mode, bool isPrivate = false) {
    if (!mode.ends_with('x'))
        return std::fopen(path.c_str(), std::string(mode).c_str());
    const int descriptor = open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, isPrivate ? 0600 : 0666);
    return descriptor < 0 ? nullptr : fdopen(descriptor, "w+b");
}

std::FILE* binary(std::FILE* stream) {
    return stream;
}

bool isRegular(std::FILE* stream, FileStatus& status) {
    return fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode);
}
#endif

/// Repeats a transfer that was cut short. False, with the reason in errno, if it cannot be finished.
template <typename Transfer>
bool transferAll(std::size_t count, Transfer transferFrom) {
    for (std::size_t done = 0; done < count;) {
        errno = EIO; // for the end of the file
        if (const std::int64_t more = transferFrom(done); more > 0)
            done += more;
        else if (errno != EINTR)
            return false;
    }
    return true;
}

std::filesystem::path temporaryFolder() {
    std::error_code error;
    auto folder = std::filesystem::temp_directory_path(error);
    if (error)
        throw FileError("the folder for temporary files (TMPDIR)", error.message());
    return folder;
}

} // namespace

std::filesystem::path toPath(const std::string& name) {
#ifdef _WIN32
    return std::u8string(name.begin(), name.end());
#else
    return name;
#endif
}

std::string toName(const std::filesystem::path& path) {
#ifdef _WIN32
    const std::u8string name = path.u8string();
    return {name.begin(), name.end()};
#else
    return path.native();
#endif
}

std::optional<std::string> fileIdentity(const std::string& name) {
#ifdef _WIN32
    if (name == "/dev/stdin" || name == "/dev/stdout")
        return identityOf(GetStdHandle(name == "/dev/stdin" ? STD_INPUT_HANDLE : STD_OUTPUT_HANDLE));
    const HANDLE file =
        CreateFileW(toPath(name).c_str(), 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                    OPEN_EXISTING, 0, nullptr);
    if (file == INVALID_HANDLE_VALUE)
        return {};
    auto identity = identityOf(file);
    CloseHandle(file);
    return identity;
#else
    FileStatus status{};
    if (stat(name.c_str(), &status) != 0 || !S_ISREG(status.st_mode))
        return {};
    return std::to_string(status.st_dev) + ":" + std::to_string(status.st_ino);
#endif
}

bool isTerminal(std::FILE* stream) {
#ifdef _WIN32
    DWORD mode = 0; // _isatty would take NUL for one
    return GetConsoleMode(reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(stream))), &mode) != 0;
#else
    return isatty(fileno(stream)) != 0;
#endif
}

void File::Closer::operator()(std::FILE* stream) const {
    if (isOwner)
        std::fclose(stream);
    if (std::error_code ignored; !pathToRemove.empty())
        std::filesystem::remove(pathToRemove, ignored);
}

File::File(std::FILE* stream, std::string name, const char* action)
    : stream_(stream, {stream != stdin && stream != stdout, {}}), name_(std::move(name)) {
    if (!stream_)
        fail(action);
}

File File::openToRead(const std::string& name) {
    if (name == standardStream)
        return {binary(stdin), "standard input", "open it"};
    File file(openPath(toPath(name), "rb"), name, "open it");
    file.path_ = toPath(name);
    return file;
}

File File::openStream(const std::string& name) {
    if (name == standardStream)
        return {binary(stdout), "standard output", "open it"};
    return {openPath(toPath(name), "wb"), name, "open it"};
}

File File::create(const std::filesystem::path& folder, const std::string& name, const char* mode,
                  bool isPrivate) {
    static std::atomic<std::int64_t> serial = std::chrono::system_clock::now().time_since_epoch().count();
    std::filesystem::path path;
    std::FILE* stream = nullptr;
    do {
        path = folder / (".lapse-" + std::to_string(serial++) + ".part");
        stream = openPath(path, mode, isPrivate);
    } while (stream == nullptr && errno == EEXIST);
    File file(stream, name, "create it");
    file.path_ = std::move(path);
    file.isCreated_ = true;
    return file;
}

File File::createIn(const std::filesystem::path& folder, const std::string& name, bool isPrivate) {
    File file = create(folder, name, "w+bx", isPrivate);
    file.stream_.get_deleter().pathToRemove = file.path_;
    return file;
}

File File::temporary() {
    return createIn(temporaryFolder(), "a temporary file in " + toName(temporaryFolder()), true);
}

File File::scratchIn(const std::filesystem::path& folder, const std::string& name) {
    File file = create(folder, name, scratchMode, true);
    std::error_code openOnWindows;
    std::filesystem::remove(std::exchange(file.path_, {}), openOnWindows);
    return file;
}

File File::scratch() {
    return scratchIn(temporaryFolder(), "a temporary file in " + toName(temporaryFolder()));
}

File File::slice(std::int64_t start, std::int64_t end) {
    File part(stream_.get(), name_, "read it");
    part.stream_.get_deleter().isOwner = false;
    part.origin_ = origin_ + start;
    part.sliceBytes_ = end - start;
    return part;
}

std::size_t File::read(std::span<char> bytes) {
    throwIfInterrupted();
    if (sliceBytes_)
        bytes = bytes.first(std::clamp<std::int64_t>(*sliceBytes_ - position(), 0, std::ssize(bytes)));
    const std::size_t count = std::fread(bytes.data(), 1, bytes.size(), stream_.get());
    if (count < bytes.size() && std::ferror(stream_.get()) != 0)
        fail("read it");
    return count;
}

std::string File::readUpTo(std::size_t count) {
    std::string bytes(count, '\0');
    bytes.resize(read(bytes));
    return bytes;
}

std::string File::bytesAt(std::int64_t offset, std::int64_t count) {
    const std::int64_t available = size() - offset;
    if (offset < 0 || available <= 0)
        return {};
    seek(offset);
    return readUpTo(std::min(count, available));
}

void File::write(std::string_view bytes) {
    throwIfInterrupted();
    if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), stream_.get()) != bytes.size())
        fail("write it");
}

void File::readAt(std::int64_t offset, std::span<char> bytes) const {
    if (!transferAll(bytes.size(), [&](std::size_t done) {
            return pread(descriptor(), &bytes[done], bytes.size() - done,
                         offset + static_cast<std::int64_t>(done));
        }))
        fail("read it");
}

void File::writeAt(std::int64_t offset, std::string_view bytes) {
    if (!transferAll(bytes.size(), [&](std::size_t done) {
            return pwrite(descriptor(), &bytes[done], bytes.size() - done,
                          offset + static_cast<std::int64_t>(done));
        }))
        fail("write it");
}

void File::copyRestTo(File& target) {
    std::string block(1 << 16, '\0');
    while (const std::size_t count = read(block))
        target.write({block.data(), count});
}

void File::truncate(std::int64_t bytes) {
    flush();
#ifdef _WIN32
    const int status = _chsize_s(_fileno(stream_.get()), bytes);
#else
    const int status = ftruncate(fileno(stream_.get()), bytes);
#endif
    if (status != 0)
        fail("write it");
}

void File::flush() {
    if (std::fflush(stream_.get()) != 0)
        fail("write it");
}

void File::close() {
    flush();
    if (stream_.get() != stdout && std::fclose(stream_.release()) != 0)
        fail("write it");
}

void File::renameTo(const std::filesystem::path& target) {
    flush();
#ifdef _WIN32
    const int status = _commit(_fileno(stream_.get()));
#else
    const int status = fsync(fileno(stream_.get()));
#endif
    if (status != 0 && errno != EINVAL && errno != ENOTSUP) // those are from disks that cannot be asked
        fail("write it");
    throwIfInterrupted();
    std::error_code error, ignored;
    if (std::fclose(stream_.release()) != 0)
        error.assign(errno, std::generic_category());
    else
        std::filesystem::rename(path_, target, error);
    if (error) {
        std::filesystem::remove(path_, ignored);
        throw FileError(name_, "cannot write it: " + error.message());
    }
}

int File::descriptor() const {
    return fileno(stream_.get());
}

bool File::isSeekable() const {
    FileStatus status{};
    return isRegular(stream_.get(), status);
}

void File::seek(std::int64_t offset) {
    if (fseeko(stream_.get(), origin_ + offset, SEEK_SET) != 0)
        fail(isCreated_ ? "write it" : "read it");
}

std::int64_t File::position() const {
    return ftello(stream_.get()) - origin_;
}

std::int64_t File::size() {
    if (sliceBytes_)
        return *sliceBytes_;
    if (isCreated_)
        flush();
    FileStatus status{};
    return isRegular(stream_.get(), status) ? status.st_size : 0;
}

void File::fail(const char* action) const {
    const int reason = errno;
    throwIfInterrupted();
    throw FileError(name_, std::string("cannot ") + action + ": " + std::generic_category().message(reason));
}

} // namespace lapse::formats
