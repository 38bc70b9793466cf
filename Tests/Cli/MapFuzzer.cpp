// A libFuzzer target; see ./run fuzz.
#include "Cli/MapFile.h"

#include <cmath>
#include <cstdlib>

namespace {

/// Whatever the bytes, the parser refuses them or returns a map that keeps its promises.
void checkMapPromises(std::string_view bytes, lapse::cli::MapKind kind) try {
    const auto points = lapse::cli::parseMap(bytes, kind, "map").points;
    bool isSound = !points.empty();
    const lapse::cli::MapPoint* last = nullptr;
    for (const auto& point : points) {
        isSound = isSound && point.inputFrame >= 0 && std::isfinite(point.value);
        // In a time map one column may stay, for a pause that is put in or cut out.
        if (last != nullptr && kind == lapse::cli::MapKind::time)
            isSound = isSound && point.inputFrame >= last->inputFrame && point.value >= last->value &&
                      (point.inputFrame > last->inputFrame || point.value > last->value);
        else if (last != nullptr)
            isSound = isSound && point.inputFrame > last->inputFrame;
        isSound = isSound && (last == nullptr || point.line > last->line);
        last = &point;
    }
    if (!isSound)
        std::abort();
} catch (const lapse::cli::FileError& refusal) {
    if (std::string_view(refusal.what()).find('\n') != std::string_view::npos)
        std::abort();
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using enum lapse::cli::MapKind;
    for (const auto kind : {time, pitch, frequency})
        checkMapPromises({reinterpret_cast<const char*>(data), size}, kind);
    return 0;
}
