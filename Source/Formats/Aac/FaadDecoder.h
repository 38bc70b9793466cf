#pragma once

#include <lapse/MdctSource.h>

#include <memory>
#include <optional>
#include <string>

namespace lapse::formats {

struct AacFormat {
    int sampleRateHz = 0, channels = 0;
    int frameSamples = 0; ///< twice the frame size in HE-AAC
    std::string profile;  ///< empty for plain AAC-LC

    bool operator==(const AacFormat&) const = default;
};

struct DecodedFrame {
    AacFormat format;
    std::span<const float> samples; ///< interleaved, valid until the next packet
    int stride = 0;                 ///< FAAD2 gives mono twice
};

/// FAAD2, an ADTS frame at a time.
class FaadDecoder {
public:
    /// With `frames`, gives the coefficients and no samples. Empty for a packet that it cannot decode,
    /// after which it starts afresh.
    std::optional<DecodedFrame> decode(std::string& packet, std::span<MdctFrame> frames = {});

private:
    struct Closer {
        void operator()(void* handle) const;
    };

    bool start(std::string& packet);
    std::nullopt_t fail();

    std::unique_ptr<void, Closer> handle_;
};

} // namespace lapse::formats
