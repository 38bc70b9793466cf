#include "Plugin/RealtimeGuard.h"

#include <atomic>
#include <cerrno>
#include <cstddef>

#include <dlfcn.h>
#include <pthread.h>

namespace lapse::rig {
namespace {

thread_local Offences* watchedOffences = nullptr;

void countOffence(int Offences::*kind) {
    if (watchedOffences != nullptr)
        ++(watchedOffences->*kind);
}

template <typename Lock>
int countAndLock(std::atomic<void*>& real, const char* name, Lock* lock) {
    countOffence(&Offences::locks);
    if (real == nullptr)
        real = dlsym(RTLD_NEXT, name);
    return reinterpret_cast<int (*)(Lock*)>(real.load())(lock);
}

} // namespace

RealtimeGuard::RealtimeGuard(Offences& offences) {
    watchedOffences = &offences;
}

RealtimeGuard::~RealtimeGuard() {
    watchedOffences = nullptr;
}

// The executable's definitions take the place of glibc's, in every library of the process.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)
#pragma GCC visibility push(default)
extern "C" {

void* __libc_malloc(std::size_t);
void* __libc_calloc(std::size_t, std::size_t);
void* __libc_realloc(void*, std::size_t);
void* __libc_memalign(std::size_t, std::size_t);
void __libc_free(void*);

void* malloc(std::size_t bytes) noexcept {
    countOffence(&Offences::allocations);
    return __libc_malloc(bytes);
}

void* calloc(std::size_t count, std::size_t bytes) noexcept {
    countOffence(&Offences::allocations);
    return __libc_calloc(count, bytes);
}

void* realloc(void* memory, std::size_t bytes) noexcept {
    countOffence(&Offences::allocations);
    return __libc_realloc(memory, bytes);
}

void* memalign(std::size_t alignment, std::size_t bytes) noexcept {
    countOffence(&Offences::allocations);
    return __libc_memalign(alignment, bytes);
}

void* aligned_alloc(std::size_t alignment, std::size_t bytes) noexcept {
    return memalign(alignment, bytes);
}

int posix_memalign(void** memory, std::size_t alignment, std::size_t bytes) noexcept {
    *memory = memalign(alignment, bytes);
    return *memory != nullptr ? 0 : ENOMEM;
}

void free(void* memory) noexcept {
    if (memory != nullptr)
        countOffence(&Offences::frees);
    __libc_free(memory);
}

int pthread_mutex_lock(pthread_mutex_t* lock) noexcept {
    static std::atomic<void*> real;
    return countAndLock(real, "pthread_mutex_lock", lock);
}

int pthread_rwlock_rdlock(pthread_rwlock_t* lock) noexcept {
    static std::atomic<void*> real;
    return countAndLock(real, "pthread_rwlock_rdlock", lock);
}

int pthread_rwlock_wrlock(pthread_rwlock_t* lock) noexcept {
    static std::atomic<void*> real;
    return countAndLock(real, "pthread_rwlock_wrlock", lock);
}
}
#pragma GCC visibility pop
// NOLINTEND(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)

} // namespace lapse::rig
