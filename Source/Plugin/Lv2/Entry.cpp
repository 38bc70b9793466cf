// The LV2's entry points. They pass every call on to JUCE's wrapper, and add what it leaves out. It drops
// time:barBeat, which is all that Ardour says of the place in the bar; it takes every position to be for
// the start of its block; it does nothing on activation; it has no port of its own for MIDI; and it takes
// every port to be connected.

#include "Plugin/Lv2/BlockOption.h"
#include "Plugin/Lv2/PositionReader.h"
#include "Plugin/Lv2/SparePorts.h"
#include "Plugin/Processor.h"

#include <lv2/atom/util.h>
#include <lv2/core/lv2_util.h>
#include <lv2/instance-access/instance-access.h>
#include <lv2/midi/midi.h>
#include <lv2/state/state.h>
#include <lv2/ui/ui.h>

#if JUCE_LINUX || JUCE_BSD
#define LAPSE_NOT_EXPORTED [[gnu::visibility("hidden")]]
#else
#define LAPSE_NOT_EXPORTED
#endif

// The wrapper's entry points, as Lv2.cmake renames them.
extern "C" LAPSE_NOT_EXPORTED const LV2_Descriptor* wrappedLv2Descriptor(std::uint32_t index);
extern "C" LAPSE_NOT_EXPORTED const LV2UI_Descriptor* wrappedLv2UiDescriptor(std::uint32_t index);

juce::AudioProcessor* JUCE_CALLTYPE createPluginFilter();

namespace lapse::plugin::lv2 {
namespace {

/// The wrapper keeps its processor to itself, so it is noted as it is made.
thread_local Processor* newestProcessor = nullptr;

struct Instance {
    LV2_Handle wrapper;
    Processor& processor;
    PositionReader positions;
    LV2_URID midiType;
    SparePorts spares;
    const LV2_Atom_Sequence *events = nullptr, *midiPort = nullptr;
    juce::MidiBuffer midi{};
};

constexpr int mostMidiBytes = 1 << 15;

Instance& instanceOf(LV2_Handle handle) {
    return *static_cast<Instance*>(handle);
}

const LV2_Descriptor& wrapped() {
    return *wrappedLv2Descriptor(0);
}

/// The host's features, with `ours` in place of the one of its URI.
std::vector<const LV2_Feature*> withFeature(const LV2_Feature* const* features, const LV2_Feature& ours) {
    std::vector<const LV2_Feature*> passed;
    for (; *features != nullptr; ++features)
        passed.push_back(std::string_view((*features)->URI) == ours.URI ? &ours : *features);
    passed.push_back(nullptr);
    return passed;
}

void connectPort(LV2_Handle handle, std::uint32_t index, void* data) {
    Instance& instance = instanceOf(handle);
    const auto port = static_cast<Port>(index);
    if (port == Port::midiIn)
        instance.midiPort = static_cast<const LV2_Atom_Sequence*>(data);
    if (port == Port::eventsIn)
        instance.events = static_cast<const LV2_Atom_Sequence*>(data);
    if (port < Port::midiIn)
        wrapped().connect_port(instance.wrapper, index, data != nullptr ? data : instance.spares[port]);
}

LV2_Handle instantiate(const LV2_Descriptor* /*descriptor*/, double sampleRateHz, const char* bundle,
                       const LV2_Feature* const* features) {
    const auto* const map = static_cast<const LV2_URID_Map*>(lv2_features_data(features, LV2_URID__map));
    const auto* const hostOptions =
        static_cast<const LV2_Options_Option*>(lv2_features_data(features, LV2_OPTIONS__options));
    if (map == nullptr || hostOptions == nullptr)
        return nullptr;
    std::array<LV2_Options_Option, 2> options{mendedBlockOption(hostOptions, *map)};
    const LV2_Feature optionsFeature{LV2_OPTIONS__options, options.data()};
    void* const wrapper =
        wrapped().instantiate(&wrapped(), sampleRateHz, bundle, withFeature(features, optionsFeature).data());
    if (wrapper == nullptr)
        return nullptr;
    newestProcessor->setPlayHead(nullptr);
    auto* const instance = new Instance{wrapper,
                                        *newestProcessor,
                                        {*map, sampleRateHz},
                                        map->map(map->handle, LV2_MIDI__MidiEvent),
                                        SparePorts(newestProcessor->getBlockSize())};
    instance->midi.ensureSize(mostMidiBytes);
    instance->processor.takeMidiFrom(instance->midi);
    for (std::uint32_t index = 0; static_cast<Port>(index) < Port::midiIn; ++index)
        connectPort(instance, index, nullptr);
    return instance;
}

void activate(LV2_Handle handle) {
    const Instance& instance = instanceOf(handle);
    wrapped().activate(instance.wrapper);
    instance.processor.prepareToPlay(instance.processor.getSampleRate(), instance.processor.getBlockSize());
}

void hear(Instance& instance, const LV2_Atom_Event& event) {
    constexpr int roomForOne = 16;
    const auto sample = static_cast<int>(event.time.frames);
    if (const auto report = instance.positions.read(event.body)) {
        instance.processor.reportPosition(sample, *report);
    } else if (event.body.type == instance.midiType) {
        const std::span bytes(reinterpret_cast<const std::uint8_t*>(&event + 1), event.body.size);
        if (midi::readMessage(bytes) && instance.midi.data.size() + roomForOne <= mostMidiBytes)
            instance.midi.addEvent(bytes.data(), static_cast<int>(bytes.size()), sample);
    }
}

void run(LV2_Handle handle, std::uint32_t samples) {
    Instance& instance = instanceOf(handle);
    for (const LV2_Atom_Sequence* const events : {instance.events, instance.midiPort}) {
        if (events == nullptr)
            continue;
        for (const LV2_Atom_Event* event = lv2_atom_sequence_begin(&events->body);
             !lv2_atom_sequence_is_end(&events->body, events->atom.size, event);
             event = lv2_atom_sequence_next(event))
            hear(instance, *event);
    }
    instance.spares.emptyEventsOut();
    wrapped().run(instance.wrapper, samples);
}

void deactivate(LV2_Handle handle) {
    wrapped().deactivate(instanceOf(handle).wrapper);
}

void cleanUp(LV2_Handle handle) {
    const std::unique_ptr<Instance> instance(&instanceOf(handle));
    wrapped().cleanup(instance->wrapper);
}

template <auto call, typename... Arguments>
LV2_State_Status forwardState(LV2_Handle handle, Arguments... arguments) {
    const auto* const state =
        static_cast<const LV2_State_Interface*>(wrapped().extension_data(LV2_STATE__interface));
    return (state->*call)(instanceOf(handle).wrapper, arguments...);
}

const void* extensionData(const char* uri) {
    static const LV2_State_Interface state{forwardState<&LV2_State_Interface::save>,
                                           forwardState<&LV2_State_Interface::restore>};
    return std::string_view(uri) == LV2_STATE__interface ? &state : wrapped().extension_data(uri);
}

// The host hands the editor our instance, where the wrapper expects its own.
LV2UI_Handle instantiateUi(const LV2UI_Descriptor* /*descriptor*/, const char* uri, const char* bundle,
                           LV2UI_Write_Function write, LV2UI_Controller controller, LV2UI_Widget* widget,
                           const LV2_Feature* const* features) {
    LV2_Feature access{LV2_INSTANCE_ACCESS_URI, lv2_features_data(features, LV2_INSTANCE_ACCESS_URI)};
    if (access.data == nullptr)
        return nullptr;
    access.data = instanceOf(access.data).wrapper;
    const LV2UI_Descriptor* const ui = wrappedLv2UiDescriptor(0);
    return ui->instantiate(ui, uri, bundle, write, controller, widget, withFeature(features, access).data());
}

} // namespace
} // namespace lapse::plugin::lv2

juce::AudioProcessor* JUCE_CALLTYPE createLv2Processor() {
    return lapse::plugin::lv2::newestProcessor =
               dynamic_cast<lapse::plugin::Processor*>(createPluginFilter());
}

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(std::uint32_t index) {
    using namespace lapse::plugin::lv2;
    static const LV2_Descriptor descriptor{wrapped().URI, instantiate, connectPort, activate,
                                           run,           deactivate,  cleanUp,     extensionData};
    return index == 0 ? &descriptor : nullptr;
}

LV2_SYMBOL_EXPORT const LV2UI_Descriptor* lv2ui_descriptor(std::uint32_t index) {
    static const LV2UI_Descriptor descriptor = [] {
        LV2UI_Descriptor ui = *wrappedLv2UiDescriptor(0);
        ui.instantiate = lapse::plugin::lv2::instantiateUi;
        return ui;
    }();
    return index == 0 ? &descriptor : nullptr;
}
