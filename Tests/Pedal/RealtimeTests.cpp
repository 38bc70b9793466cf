#include "Pedal/PedalHost.h"
#include "Plugin/RealtimeGuard.h"

#include <random>

namespace lapse::rig {
namespace {

TEST_CASE("The pedal neither allocates nor locks, whatever its controls do") {
    PedalHost host(2);
    Offences loading;
    {
        const RealtimeGuard guard(loading);
        host.lv2.cleanup(host.lv2.instantiate(&host.lv2, 48000, "", nullptr));
    }
    REQUIRE(loading.allocations > 0); // the guard sees into the plugin

    constexpr int blockSamples = 1000;
    signals::Audio input(2, signals::noise(blockSamples, 0.1, 1)), output = input;
    std::mt19937 random(1);
    float& quality = host["quality"];
    Offences offences;
    for (int block = 0; block < 100; ++block) {
        for (PedalHost::Port& port : host.ports)
            port.value = std::uniform_real_distribution(port.least, port.most)(random);
        quality = static_cast<float>(block / 12 % 4);
        const RealtimeGuard guard(offences);
        if (block == 70)
            host.lv2.activate(host.instance);
        host.run(input, output, 0, blockSamples);
    }
    CHECK(signals::allFinite(output[0]));
    CHECK(offences.allocations == 0);
    CHECK(offences.frees == 0);
    CHECK(offences.locks == 0);
}

} // namespace
} // namespace lapse::rig
