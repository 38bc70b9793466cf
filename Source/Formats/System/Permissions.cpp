#include "Formats/System/Permissions.h"

#include <vector>

#ifdef _WIN32
#include <windows.h>
#else
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __APPLE__
#include <copyfile.h>
#elif defined(__linux__)
#include <sys/xattr.h>
#endif
#endif

namespace lapse::formats {

#ifdef _WIN32

bool mayWrite(const std::filesystem::path& path) {
    const HANDLE file =
        CreateFileW(path.c_str(), GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                    nullptr, OPEN_EXISTING, 0, nullptr);
    if (file == INVALID_HANDLE_VALUE)
        return GetLastError() != ERROR_ACCESS_DENIED;
    CloseHandle(file);
    return (GetFileAttributesW(path.c_str()) & FILE_ATTRIBUTE_READONLY) == 0;
}

void copyPermissions(const std::filesystem::path& model, const File& file) {
    std::vector<char> security(1 << 17); // an ACL has at most 64 kB
    DWORD bytes = 0;
    for (const SECURITY_INFORMATION part : {DACL_SECURITY_INFORMATION, OWNER_SECURITY_INFORMATION})
        if (GetFileSecurityW(model.c_str(), part, security.data(), static_cast<DWORD>(security.size()),
                             &bytes) != 0)
            SetFileSecurityW(file.path().c_str(), part, security.data());
}

#else

bool mayWrite(const std::filesystem::path& path) {
    struct stat status {};
    return stat(path.c_str(), &status) == 0 && (status.st_mode & 0222) != 0 &&
           faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0;
}

// Failures are passed over: many disks have no owners, modes or ACLs.
void copyPermissions(const std::filesystem::path& model, const File& file) {
    struct stat status {};
    if (stat(model.c_str(), &status) != 0)
        return;
    const int descriptor = file.descriptor();
    if (fchown(descriptor, status.st_uid, status.st_gid) != 0)
        std::ignore = fchown(descriptor, static_cast<uid_t>(-1), status.st_gid);
#ifdef __APPLE__
    copyfile(model.c_str(), file.path().c_str(), nullptr, COPYFILE_ACL);
#elif defined(__linux__)
    std::vector<char> acl(1 << 16); // the most that Linux allows
    for (const char* name : {"system.posix_acl_access", "system.nfs4_acl"})
        if (const ssize_t bytes = getxattr(model.c_str(), name, acl.data(), acl.size()); bytes > 0)
            fsetxattr(descriptor, name, acl.data(), bytes, 0);
        else
            fremovexattr(descriptor, name); // the folder may have handed one down
#endif
    fchmod(descriptor, status.st_mode & 07777);
}

#endif

} // namespace lapse::formats
