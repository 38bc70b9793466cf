// The LV2 entry point. The ports are the audio inputs, the audio outputs, the controls, and then the latency.

#include "Pedal/Pedal.h"

#include <lv2/core/lv2.h>

#include <exception>

namespace lapse::pedal {
namespace {

struct Instance {
    Pedal pedal;
    std::uint32_t channels;
    Controls controls{};
    std::array<const float*, maxChannels> inputs{};
    std::array<float*, maxChannels> outputs{};
    float* latencySamples = nullptr;
    std::array<const float*, controlRanges.size()> controlPorts{};
};

Instance& instanceOf(LV2_Handle handle) {
    return *static_cast<Instance*>(handle);
}

template <int channels>
LV2_Handle instantiate(const LV2_Descriptor* /*descriptor*/, double sampleRateHz, const char* /*bundle*/,
                       const LV2_Feature* const* /*features*/) {
    try {
        return new Instance{Pedal(sampleRateHz, channels), channels};
    } catch (const std::exception&) {
        return nullptr;
    }
}

void connectPort(LV2_Handle handle, std::uint32_t port, void* data) {
    Instance& instance = instanceOf(handle);
    auto* const values = static_cast<float*>(data);
    const std::uint32_t audioPorts = 2 * instance.channels;
    const std::size_t latencyPort = audioPorts + controlCount(static_cast<int>(instance.channels));
    if (port < instance.channels)
        instance.inputs[port] = values;
    else if (port < audioPorts)
        instance.outputs[port - instance.channels] = values;
    else if (port < latencyPort)
        instance.controlPorts[port - audioPorts] = values;
    else if (port == latencyPort)
        instance.latencySamples = values;
}

void activate(LV2_Handle handle) {
    instanceOf(handle).pedal.reset();
}

void run(LV2_Handle handle, std::uint32_t samples) {
    Instance& instance = instanceOf(handle);
    for (std::size_t index = 0; index < controlRanges.size(); ++index)
        if (const float* const port = instance.controlPorts[index])
            instance.controls.set(static_cast<Control>(index), *port);
    instance.pedal.process(instance.inputs.data(), instance.outputs.data(), samples, instance.controls);
    if (instance.latencySamples != nullptr)
        *instance.latencySamples =
            static_cast<float>(instance.pedal.latencySamples(instance.controls.quality()));
}

// LV2 allows null for this and for extensionData, but not every host checks.
void deactivate(LV2_Handle /*handle*/) {}

const void* extensionData(const char* /*uri*/) {
    return nullptr;
}

void cleanUp(LV2_Handle handle) {
    delete &instanceOf(handle);
}

template <int channels>
constexpr LV2_Descriptor describe(const char* uri) {
    return {uri, instantiate<channels>, connectPort, activate, run, deactivate, cleanUp, extensionData};
}

constexpr std::array descriptors{describe<1>("https://lapse.invalid/plugins/pedal-mono"),
                                 describe<2>("https://lapse.invalid/plugins/pedal-stereo")};

} // namespace
} // namespace lapse::pedal

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(std::uint32_t index) {
    using lapse::pedal::descriptors;
    return index < descriptors.size() ? &descriptors[index] : nullptr;
}
