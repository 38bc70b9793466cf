#pragma once

#include "Engine/Signals.h"

#include <catch2/catch.hpp>
#include <lv2/core/lv2.h>

#include <fstream>
#include <iomanip>
#include <map>

#include <sstream>

#include <dlfcn.h>

namespace lapse::rig {

inline std::string pedalTurtle(const std::string& name) {
    std::ostringstream text;
    text << std::ifstream(LAPSE_PEDAL_BUNDLE "/" + name + ".ttl").rdbuf();
    return text.str();
}

inline const LV2_Descriptor* pedalDescriptor(std::uint32_t index) {
    static void* const library = dlopen(LAPSE_PEDAL_BUNDLE "/LapsePedal.so", RTLD_NOW);
    REQUIRE(library != nullptr);
    return reinterpret_cast<LV2_Descriptor_Function>(dlsym(library, "lv2_descriptor"))(index);
}

/// Runs the built pedal with no features, and knows its ports only from its Turtle, as a host does.
class PedalHost {
public:
    struct Port {
        std::string symbol;
        float least = 0, most = 0, value = 0;
    };

    explicit PedalHost(int channels = 1, double sampleRateHz = signals::rateHz)
        : lv2(*pedalDescriptor(channels - 1)), channels_(channels) {
        const std::array<const LV2_Feature*, 1> features{};
        instance = lv2.instantiate(&lv2, sampleRateHz, LAPSE_PEDAL_BUNDLE "/", features.data());
        REQUIRE(instance != nullptr);
        readPorts(pedalTurtle(channels == 1 ? "mono" : "stereo"));
        for (std::uint32_t index = 2 * channels; index < ports.size(); ++index)
            lv2.connect_port(instance, index, &ports[index].value);
        lv2.activate(instance);
    }

    ~PedalHost() {
        lv2.deactivate(instance);
        lv2.cleanup(instance);
    }

    PedalHost(const PedalHost&) = delete;
    PedalHost& operator=(const PedalHost&) = delete;

    float& operator[](const std::string& symbol) {
        const auto port = std::ranges::find(ports, symbol, &Port::symbol);
        REQUIRE(port != ports.end());
        return port->value;
    }

    /// The ports between the audio and the latency.
    [[nodiscard]] std::span<const Port> controls() const {
        return {ports.begin() + 2 * channels_, ports.end() - 1};
    }

    void set(const std::map<std::string, float>& values) {
        for (const auto& [symbol, value] : values)
            (*this)[symbol] = value;
    }

    /// `output` may be `input`.
    void run(signals::Audio& input, signals::Audio& output, int firstSample, int samples) const {
        for (int channel = 0; channel < channels_; ++channel) {
            lv2.connect_port(instance, channel, input[channel].data() + firstSample);
            lv2.connect_port(instance, channels_ + channel, output[channel].data() + firstSample);
        }
        lv2.run(instance, samples);
    }

    /// Gives every input the same audio.
    signals::Audio play(const signals::Channel& sound, int blockSamples = 256, bool inPlace = false) const {
        signals::Audio input(channels_, sound), output = input;
        const auto length = static_cast<int>(sound.size());
        for (int done = 0; done < length; done += blockSamples)
            run(inPlace ? output : input, output, done, std::min(blockSamples, length - done));
        return output;
    }

    const LV2_Descriptor& lv2;
    LV2_Handle instance = nullptr;
    std::vector<Port> ports;

private:
    void readPorts(const std::string& turtle) {
        std::istringstream words(turtle);
        for (std::string word; words >> word;) {
            if (word == "lv2:index") {
                std::size_t index = 0;
                words >> index;
                REQUIRE(index == ports.size());
                ports.emplace_back();
            } else if (word == "lv2:symbol") {
                words >> std::quoted(ports.back().symbol);
            } else if (word == "lv2:minimum") {
                words >> ports.back().least;
            } else if (word == "lv2:maximum") {
                words >> ports.back().most;
            } else if (word == "lv2:default") {
                words >> ports.back().value;
            }
        }
    }

    int channels_;
};

} // namespace lapse::rig
