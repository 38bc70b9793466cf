#include "Cli/Heap.h"

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#endif

namespace lapse::cli {

void prepareHeap() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    constexpr int megabyte = 1 << 20;
    mallopt(M_TOP_PAD, 6 * megabyte);
    mallopt(M_MMAP_THRESHOLD, megabyte);
    const auto pageBytes = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
    auto* first = static_cast<char*>(sbrk(0));
    first -= reinterpret_cast<std::uintptr_t>(first) % pageBytes;
    // A block that does not fit makes the heap grow by its pad.
    void* volatile block = std::malloc(megabyte / 2);
    std::free(block);
    madvise(first, static_cast<std::size_t>(static_cast<char*>(sbrk(0)) - first), MADV_HUGEPAGE);
#endif
}

} // namespace lapse::cli
