#pragma once

// Loading libsndfile and its seven codec libraries takes as long as stretching a second or two of audio.
// Where the build says so, a codec library is loaded only when a file needs it.
//
// A table of functions is a struct with a `SharedLibrary library`, then a LAPSE_IMPORT for each function.

#include "Formats/System/Errors.h"

// Two steps, because a header may rename its functions with macros.
#define LAPSE_QUOTE(name) #name
// NOLINTBEGIN(bugprone-macro-parentheses)
#ifdef LAPSE_LOAD_CODECS_ON_DEMAND
#define LAPSE_IMPORT(name)                                                                                   \
    decltype(&::name) name = reinterpret_cast<decltype(&::name)>(library.find(LAPSE_QUOTE(name)))
#else
#define LAPSE_IMPORT(name) decltype(&::name) name = &::name
#endif
// NOLINTEND(bugprone-macro-parentheses)

namespace lapse::formats {

/// It is loaded by the first `find`, and stays loaded.
class SharedLibrary {
public:
    /// As in ("sndfile", 1) for libsndfile.so.1.
    SharedLibrary(const std::string& name, int version)
        : fileName_("lib" + name + ".so." + std::to_string(version)) {}

    /// Throws std::runtime_error if the library or the function is missing.
    [[nodiscard]] void* find(const char* function);

private:
    std::string fileName_;
    void* module_ = nullptr;
};

/// Fills the table on first use. A failure is reported as that of the file that needed it.
template <typename Table>
const Table& importFor(const std::string& fileName) {
    try {
        static const Table table;
        return table;
    } catch (const std::runtime_error& error) {
        throw FileError(fileName, std::string("it needs a library that cannot be loaded: ") + error.what());
    }
}

} // namespace lapse::formats
