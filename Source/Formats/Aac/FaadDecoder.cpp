#include "Formats/Aac/FaadDecoder.h"

#include "Formats/Aac/FilterBankHook.h"

#include <neaacdec.h>

namespace lapse::formats {
namespace {

unsigned char* forFaad(std::string& bytes) {
    return reinterpret_cast<unsigned char*>(bytes.data());
}

std::string profileOf(const NeAACDecFrameInfo& info) {
    if (info.sbr == SBR_UPSAMPLED || info.sbr == SBR_DOWNSAMPLED)
        return "HE-AAC";
    return info.object_type == LC ? "" : "AAC of object type " + std::to_string(info.object_type);
}

} // namespace

void FaadDecoder::Closer::operator()(void* handle) const {
    NeAACDecClose(handle);
}

bool FaadDecoder::start(std::string& packet) {
    handle_.reset(NeAACDecOpen());
    if (!handle_)
        throw std::bad_alloc();
    NeAACDecConfiguration* settings = NeAACDecGetCurrentConfiguration(handle_.get());
    settings->outputFormat = FAAD_FMT_FLOAT;
    settings->dontUpSampleImplicitSBR = 1;
    NeAACDecSetConfiguration(handle_.get(), settings);

    unsigned long rateHz = 0;
    unsigned char channels = 0;
    const bool started = NeAACDecInit(handle_.get(), forFaad(packet), packet.size(), &rateHz, &channels) >= 0;
    // FAAD2 would withhold what it takes for the first frame. The container says what is delay.
    NeAACDecPostSeekReset(handle_.get(), 1);
    return started;
}

std::optional<DecodedFrame> FaadDecoder::decode(std::string& packet, std::span<MdctFrame> frames) {
    if (packet.empty())
        return fail();
    if (!handle_ && !start(packet))
        return fail();

    FilterBankHook hook(frames);
    NeAACDecFrameInfo info{};
    const auto* samples =
        static_cast<const float*>(NeAACDecDecode(handle_.get(), &info, forFaad(packet), packet.size()));
    if (info.error != 0)
        return fail();
    if (hook.sawDamage || samples == nullptr || info.samples == 0 || hook.channels == 0 ||
        hook.channels > info.channels)
        return fail();

    const int channels = hook.channels == 1 && info.ps == 0 ? 1 : info.channels;
    return DecodedFrame{{static_cast<int>(info.samplerate), channels,
                         static_cast<int>(info.samples / info.channels), profileOf(info)},
                        {samples, frames.empty() ? info.samples : 0},
                        info.channels};
}

std::nullopt_t FaadDecoder::fail() {
    handle_.reset();
    return std::nullopt;
}

} // namespace lapse::formats
