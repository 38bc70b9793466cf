#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

namespace lapse::formats {

static_assert(std::endian::native == std::endian::little, "samples are copied to and from WAV as they are");

/// Bytes past the end read as zero, so a short chunk cannot be overrun.
template <typename Unsigned>
Unsigned littleEndianAt(std::string_view bytes, std::size_t offset) {
    std::uint64_t value = 0;
    for (std::size_t index = 0; index < sizeof(Unsigned) && offset + index < bytes.size(); ++index)
        value |= std::uint64_t{static_cast<unsigned char>(bytes[offset + index])} << 8 * index;
    return static_cast<Unsigned>(value);
}

inline std::uint32_t word32At(std::string_view bytes, std::size_t offset) {
    return littleEndianAt<std::uint32_t>(bytes, offset);
}

/// Up to four bytes. Those past the end read as zero.
inline std::uint32_t bigEndianAt(std::string_view bytes, std::size_t offset, std::size_t size) {
    std::uint32_t value = 0;
    for (std::size_t at = offset; at < offset + size; ++at)
        value = value << 8 | littleEndianAt<std::uint8_t>(bytes, at);
    return value;
}

/// The low `Size` bytes of each value, one value after another.
template <int Size, typename... Integers>
std::string littleEndian(Integers... values) {
    std::string bytes;
    for (const std::uint64_t value : {static_cast<std::uint64_t>(values)...})
        for (int index = 0; index < Size; ++index)
            bytes += static_cast<char>(value >> 8 * index);
    return bytes;
}

template <int Size, typename... Integers>
std::string bigEndian(Integers... values) {
    std::string bytes = littleEndian<Size>(values...);
    for (auto value = bytes.begin(); value != bytes.end(); value += Size)
        std::reverse(value, value + Size);
    return bytes;
}

inline std::string paddedToEven(std::string bytes) {
    bytes.resize(bytes.size() + bytes.size() % 2);
    return bytes;
}

inline std::string riffChunk(std::string_view id, std::string_view body) {
    return paddedToEven(std::string(id).append(littleEndian<4>(body.size())).append(body));
}

} // namespace lapse::formats
