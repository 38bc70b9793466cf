#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace lapse::transform {

/// Floats in the widest vector of any kernel, which is also one cache line.
inline constexpr int widestLanes = 16;

constexpr int roundUpToLanes(int count) {
    return (count + widestLanes - 1) / widestLanes * widestLanes;
}

template <typename T>
struct AlignedAllocator {
    using value_type = T;
    static constexpr std::align_val_t alignment{widestLanes * sizeof(float)};

    AlignedAllocator() = default;
    template <typename Other>
    explicit AlignedAllocator(const AlignedAllocator<Other>& /*other*/) {}

    T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), alignment)); }
    void deallocate(T* memory, std::size_t /*count*/) { ::operator delete(memory, alignment); }
    bool operator==(const AlignedAllocator&) const = default;
};

template <typename T>
using AlignedVector = std::vector<T, AlignedAllocator<T>>;

} // namespace lapse::transform
