// A libFuzzer entry. `./run fuzz` builds it.
#include "Plugin/State.h"

#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace lapse::plugin;
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    const StateReading reading = readState(bytes);

    // What is refused is explained; what is accepted is in range and survives being saved.
    bool sound = reading.state ? readState(writeState(*reading.state)).state == reading.state
                               : !reading.notice.empty();
    for (const ParameterSpec& spec : parameterSpecs()) {
        const double value =
            reading.state ? reading.state->values[spec.id] : spec.parse(bytes).value_or(spec.standard);
        sound = sound && value >= spec.least && value <= spec.most;
    }
    if (!sound)
        std::abort();
    return 0;
}
