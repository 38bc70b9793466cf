#include "Conversion/AllocationCount.h"

#include <atomic>
#include <cstdlib>
#include <memory>
#include <new>

namespace {

std::atomic<long> allocations;

// Every block is preceded by the address to free, since not every system has aligned_alloc.
void* allocateCounted(std::size_t bytes, std::size_t alignment) {
    ++allocations;
    std::size_t room = bytes + alignment;
    void* const block = std::malloc(room + sizeof(void*));
    if (block == nullptr)
        throw std::bad_alloc();
    void* memory = static_cast<void**>(block) + 1;
    std::align(alignment, bytes, memory, room);
    static_cast<void**>(memory)[-1] = block;
    return memory;
}

} // namespace

long lapse::conversion::allocationCount() {
    return allocations;
}

void* operator new(std::size_t bytes) {
    return allocateCounted(bytes, __STDCPP_DEFAULT_NEW_ALIGNMENT__);
}

void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
    return operator new(bytes);
}

void* operator new(std::size_t bytes, std::align_val_t alignment) {
    return allocateCounted(bytes, static_cast<std::size_t>(alignment));
}

void operator delete(void* memory) noexcept {
    if (memory != nullptr)
        std::free(static_cast<void**>(memory)[-1]);
}

void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
    operator delete(memory);
}

void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
    operator delete(memory);
}

void operator delete(void* memory, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept {
    operator delete(memory);
}
