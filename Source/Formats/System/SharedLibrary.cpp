#include "Formats/System/SharedLibrary.h"

#include <dlfcn.h>

namespace lapse::formats {

void* SharedLibrary::find(const char* function) {
    if (module_ == nullptr)
        module_ = dlopen(fileName_.c_str(), RTLD_LAZY);
    void* found = module_ != nullptr ? dlsym(module_, function) : nullptr;
    if (found == nullptr)
        throw std::runtime_error(dlerror());
    return found;
}

} // namespace lapse::formats
