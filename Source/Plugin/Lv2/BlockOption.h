#pragma once

#include <lv2/atom/atom.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/options/options.h>
#include <lv2/urid/urid.h>

#include <cstdint>

namespace lapse::plugin::lv2 {

/// The host's option for the longest block, or the blank one that ends its list. Audacity calls the value an
/// Int and gives it 8 bytes, which JUCE refuses, so that one comes back as a Long.
inline LV2_Options_Option mendedBlockOption(const LV2_Options_Option* options, const LV2_URID_Map& map) {
    const LV2_URID key = map.map(map.handle, LV2_BUF_SIZE__maxBlockLength);
    while (options->key != 0 && options->key != key)
        ++options;
    LV2_Options_Option option = *options;
    if (option.type == map.map(map.handle, LV2_ATOM__Int) && option.size == sizeof(std::int64_t))
        option.type = map.map(map.handle, LV2_ATOM__Long);
    return option;
}

} // namespace lapse::plugin::lv2
