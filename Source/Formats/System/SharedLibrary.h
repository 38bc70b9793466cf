#pragma once

// Loading libsndfile and its seven codec libraries takes as long as stretching a second or two of audio.
// Where the build says so, a codec library is loaded only when a file needs it.
//
// A table of functions is a struct with a `SharedLibrary library`, then a LAPSE_IMPORT for each function.

#include "Formats/System/Errors.h"

#ifdef LAPSE_LOAD_CODECS_ON_DEMAND
#include <dlfcn.h>
// Two steps, because a header may rename its functions with macros.
#define LAPSE_SYMBOL_NAME(name) #name
#define LAPSE_FIND(name) reinterpret_cast<decltype(&::name)>(library.find(LAPSE_SYMBOL_NAME(name)))
#else
#define LAPSE_FIND(name) &::name
#endif
#define LAPSE_IMPORT(name) decltype(&::name) name = LAPSE_FIND(name) // NOLINT(bugprone-macro-parentheses)

namespace lapse::formats {

struct SharedLibrary {
    const char* fileName;

#ifdef LAPSE_LOAD_CODECS_ON_DEMAND
    void* module = dlopen(fileName, RTLD_LAZY);

    void* find(const char* name) const {
        void* function = module != nullptr ? dlsym(module, name) : nullptr;
        if (function == nullptr)
            throw std::runtime_error(dlerror());
        return function;
    }
#endif
};

/// Fills the table on first use. A failure is reported as that of the file that needed it.
template <typename Table>
const Table& importFor(const std::string& fileName) {
    try {
        static const Table table;
        return table;
    } catch (const std::runtime_error& error) {
        throw FileError(fileName, std::string("its format needs a library that is missing: ") + error.what());
    }
}

} // namespace lapse::formats
