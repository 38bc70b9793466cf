#pragma once

#include "Plugin/Rig.h"
#include "Plugin/TempoMap.h"

#include <lv2/atom/forge.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/core/lv2.h>
#include <lv2/midi/midi.h>
#include <lv2/options/options.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>
#include <lv2/time/time.h>

#include <map>

namespace lapse::rig {

/// Runs the built LV2 with the calls that Ardour makes: a position only when it changes, and then with
/// the bar and the beat in it, but no running beat.
class Lv2Host {
public:
    static constexpr int blockSamples = 500;

    TempoMap song{{{}}};
    float latencySamples = 0, freewheeling = 1, enabled = 1;

    struct Habits {
        std::uint32_t unconnectedPorts = 0; ///< a bit for each
        std::uint32_t blockOptionBytes = 4;
    };

    Lv2Host() : Lv2Host(Habits{}) {}

    explicit Lv2Host(Habits habits) {
        REQUIRE(library.open(LAPSE_PLUGINS_FOLDER "/Lapse.lv2/libLapse.so"));
        lv2_ = reinterpret_cast<LV2_Descriptor_Function>(library.getFunction("lv2_descriptor"))(0);
        const std::int64_t wideSamples = blockSamples;
        std::array<LV2_Options_Option, 2> options{
            {{LV2_OPTIONS_INSTANCE, 0, urid(LV2_BUF_SIZE__maxBlockLength), habits.blockOptionBytes,
              urid(LV2_ATOM__Int),
              habits.blockOptionBytes == 8 ? static_cast<const void*>(&wideSamples) : &blockSamples}}};
        const LV2_Feature optionsFeature{LV2_OPTIONS__options, options.data()},
            bounded{LV2_BUF_SIZE__boundedBlockLength, nullptr};
        const std::array<const LV2_Feature*, 4> features{&mapFeature, &optionsFeature, &bounded};
        instance = lv2_->instantiate(lv2_, hostRateHz, LAPSE_PLUGINS_FOLDER "/Lapse.lv2/", features.data());
        REQUIRE(instance != nullptr);
        const std::array<void*, 9> ports{input_.data(),   input_.data(),    left_.data(),
                                         right_.data(),   eventsIn_.data(), eventsOut_.data(),
                                         &latencySamples, &freewheeling,    &enabled};
        for (std::uint32_t port = 0; port < ports.size(); ++port)
            if ((habits.unconnectedPorts >> port & 1) == 0)
                lv2_->connect_port(instance, port, ports[port]);
        lv2_->activate(instance);
        lv2_atom_forge_init(&forge_, &map_);
        beginEvents();
    }

    ~Lv2Host() {
        lv2_->deactivate(instance);
        lv2_->cleanup(instance);
    }

    void set(Id id, double value) {
        addEvent(0, LV2_PATCH__Set, [&] {
            lv2_atom_forge_key(&forge_, urid(LV2_PATCH__property));
            lv2_atom_forge_urid(&forge_, ownUrid(plugin::specOf(id).key));
            addFloat(LV2_PATCH__value, value);
        });
    }

    /// For the next block. Until the first, the MIDI port is left unconnected, as a host may leave it.
    void send(int sample, const juce::MidiMessage& message) {
        midiIn_ = {
            {{sizeof midiIn_ - sizeof(LV2_Atom), urid(LV2_ATOM__Sequence)}, {}},
            {{sample}, {static_cast<std::uint32_t>(message.getRawDataSize()), urid(LV2_MIDI__MidiEvent)}},
            {}};
        std::copy_n(message.getRawData(), message.getRawDataSize(), midiIn_.bytes.begin());
        lv2_->connect_port(instance, 9, &midiIn_);
    }

    void disconnect(std::uint32_t port) { lv2_->connect_port(instance, port, nullptr); }

    void locate(double seconds, bool playing = true) {
        songSample_ = std::llround(seconds * hostRateHz);
        playing_ = playing;
        located_ = true;
    }

    void reactivate() {
        lv2_->deactivate(instance);
        lv2_->activate(instance);
    }

    /// Returns the left channel, late by the latency.
    Channel run(const Channel& input) {
        Channel output;
        for (int done = 0; done < std::ssize(input); done += blockSamples) {
            const int count = std::min(blockSamples, static_cast<int>(input.size()) - done);
            if (std::exchange(located_, false))
                addPosition(0);
            for (const TempoMap::Section& section : song.sections) {
                const auto offset = std::llround(song.secondsAt(section.firstBar) * hostRateHz) - songSample_;
                if (playing_ && section.firstBar > 0 && offset >= 0 && offset < count)
                    addPosition(offset);
            }
            lv2_atom_forge_pop(&forge_, &sequence_);
            *reinterpret_cast<LV2_Atom*>(eventsOut_.data()) = {eventBytes - 8, urid(LV2_ATOM__Chunk)};
            std::copy_n(&input[done], count, input_.begin());
            lv2_->run(instance, count);
            lv2_atom_sequence_clear(&midiIn_.sequence);
            output.insert(output.end(), left_.begin(), left_.begin() + count);
            songSample_ += playing_ ? count : 0;
            beginEvents();
        }
        return output;
    }

    Channel runAligned(Channel input) {
        input.resize(input.size() + second / 2);
        Channel output = run(input);
        output.erase(output.begin(), output.begin() + std::llround(latencySamples));
        output.resize(input.size() - second / 2);
        return output;
    }

    /// A value in LV2's state, under its key.
    struct Stored {
        LV2_URID key = 0, type = 0;
        std::string bytes;
    };

    [[nodiscard]] Stored save() const {
        Stored stored;
        const auto store = [](LV2_State_Handle handle, LV2_URID key, const void* value, std::size_t size,
                              LV2_URID type, std::uint32_t /*flags*/) {
            *static_cast<Stored*>(handle) = {key, type, {static_cast<const char*>(value), size}};
            return LV2_STATE_SUCCESS;
        };
        REQUIRE(state().save(instance, store, &stored, 0, nullptr) == LV2_STATE_SUCCESS);
        return stored;
    }

    void restore(Stored stored) const {
        const auto retrieve = [](LV2_State_Handle handle, LV2_URID key, std::size_t* size, LV2_URID* type,
                                 std::uint32_t* /*flags*/) -> const void* {
            const Stored& kept = *static_cast<Stored*>(handle);
            *size = kept.bytes.size();
            *type = kept.type;
            return key == kept.key ? kept.bytes.data() : nullptr;
        };
        REQUIRE(state().restore(instance, retrieve, &stored, 0, nullptr) == LV2_STATE_SUCCESS);
    }

    void loadPreset(std::int32_t preset) {
        restore(
            {ownUrid("Program"), urid(LV2_ATOM__Int), {reinterpret_cast<char*>(&preset), sizeof(preset)}});
    }

    /// Loads a session that `processor` saves.
    void restore(juce::AudioProcessor& processor) {
        juce::MemoryBlock bytes;
        processor.getStateInformation(bytes);
        restore(
            {ownUrid("StateString"), urid(LV2_ATOM__String), bytes.toBase64Encoding().toStdString() + '\0'});
    }

    juce::DynamicLibrary library;
    LV2_Handle instance = nullptr;
    const LV2_Feature mapFeature{LV2_URID__map, &map_};

private:
    static constexpr std::uint32_t eventBytes = 16384;

    LV2_URID urid(const std::string& uri) {
        return urids_.try_emplace(uri, static_cast<LV2_URID>(urids_.size() + 1)).first->second;
    }
    LV2_URID ownUrid(std::string_view name) { return urid(lv2_->URI + (':' + std::string(name))); }

    [[nodiscard]] const LV2_State_Interface& state() const {
        return *static_cast<const LV2_State_Interface*>(lv2_->extension_data(LV2_STATE__interface));
    }

    void beginEvents() {
        lv2_atom_forge_set_buffer(&forge_, reinterpret_cast<std::uint8_t*>(eventsIn_.data()), eventBytes);
        lv2_atom_forge_sequence_head(&forge_, &sequence_, 0);
    }

    void addEvent(std::int64_t offset, const char* kind, const std::function<void()>& addProperties) {
        LV2_Atom_Forge_Frame object;
        lv2_atom_forge_frame_time(&forge_, offset);
        lv2_atom_forge_object(&forge_, &object, 0, urid(kind));
        addProperties();
        lv2_atom_forge_pop(&forge_, &object);
    }

    void addFloat(const char* key, double value) {
        lv2_atom_forge_key(&forge_, urid(key));
        lv2_atom_forge_float(&forge_, static_cast<float>(value));
    }

    void addPosition(std::int64_t offset) {
        // Half a sample on, so that a change that was rounded down to its sample has been made.
        const std::int64_t sample = songSample_ + offset;
        const TempoMap::Place place =
            song.at(sample > 0 ? (static_cast<double>(sample) + 0.5) / hostRateHz : 0);
        addEvent(offset, LV2_TIME__Position, [&] {
            lv2_atom_forge_key(&forge_, urid(LV2_TIME__frame));
            lv2_atom_forge_long(&forge_, sample);
            lv2_atom_forge_key(&forge_, urid(LV2_TIME__bar));
            lv2_atom_forge_long(&forge_, place.bar);
            lv2_atom_forge_key(&forge_, urid(LV2_TIME__beatUnit));
            lv2_atom_forge_int(&forge_, place.section.noteValue);
            addFloat(LV2_TIME__speed, playing_ ? 1 : 0);
            addFloat(LV2_TIME__barBeat, place.beatsIntoBar * place.section.noteValue / 4);
            addFloat(LV2_TIME__beatsPerBar, place.section.notesPerBar);
            addFloat(LV2_TIME__beatsPerMinute, place.section.beatsPerMinute);
        });
    }

    std::map<std::string, LV2_URID> urids_;
    LV2_URID_Map map_{this,
                      [](void* host, const char* uri) { return static_cast<Lv2Host*>(host)->urid(uri); }};
    const LV2_Descriptor* lv2_ = nullptr;
    std::array<float, blockSamples> input_{}, left_{}, right_{};
    std::array<std::uint64_t, eventBytes / 8> eventsIn_{}, eventsOut_{};
    struct {
        LV2_Atom_Sequence sequence;
        LV2_Atom_Event event;
        std::array<std::uint8_t, 8> bytes;
    } midiIn_{};
    LV2_Atom_Forge forge_{};
    LV2_Atom_Forge_Frame sequence_{};
    std::int64_t songSample_ = 0;
    bool playing_ = false, located_ = false;
};

} // namespace lapse::rig
