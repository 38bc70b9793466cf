#include "Formats/System/SharedLibrary.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace lapse::formats {

SharedLibrary::SharedLibrary(const std::string& name, int version) {
#if defined(_WIN32)
    fileName_ = name + "-" + std::to_string(version) + ".dll";
#elif defined(__APPLE__)
    fileName_ = "lib" + name + "." + std::to_string(version) + ".dylib";
#else
    fileName_ = "lib" + name + ".so." + std::to_string(version);
#endif
}

void* SharedLibrary::find(const char* function) {
#ifdef _WIN32
    if (module_ == nullptr)
        module_ = LoadLibraryA(fileName_.c_str());
    const FARPROC found =
        module_ != nullptr ? GetProcAddress(static_cast<HMODULE>(module_), function) : nullptr;
    if (found == nullptr)
        throw std::runtime_error(fileName_);
    return reinterpret_cast<void*>(found);
#else
    if (module_ == nullptr)
        module_ = dlopen(fileName_.c_str(), RTLD_LAZY);
#ifdef __APPLE__
    // The loader does not look in the folders of Homebrew and MacPorts.
    for (const char* folder : {"/opt/homebrew/lib/", "/usr/local/lib/", "/opt/local/lib/"})
        if (module_ == nullptr)
            module_ = dlopen((folder + fileName_).c_str(), RTLD_LAZY);
#endif
    void* found = module_ != nullptr ? dlsym(module_, function) : nullptr;
    if (found == nullptr)
        throw std::runtime_error(dlerror());
    return found;
#endif
}

} // namespace lapse::formats
