#pragma once

#include "Formats/System/Bytes.h"

namespace lapse::clitest {

using formats::littleEndian;
using formats::riffChunk;

inline std::string wavOf(const std::string& chunks) {
    return riffChunk("RIFF", "WAVE" + chunks);
}

/// The two chunks of a plain 16-bit file.
struct WavParts {
    explicit WavParts(const std::string& wav) : format(wav.substr(12, 24)), data(wav.substr(36)) {}
    std::string format, data;
};

inline std::string withChunks(const std::string& plainWav, const std::string& chunks) {
    return wavOf(plainWav.substr(12) + chunks);
}

/// The body of the first chunk of this name. Empty if there is none.
inline std::string chunkIn(const std::string& wav, const std::string& id) {
    for (std::size_t at = 12, bytes = 0; at < wav.size(); at += 8 + bytes + bytes % 2)
        if (bytes = formats::word32At(wav, at + 4); wav.substr(at, 4) == id)
            return wav.substr(at + 8, bytes);
    return {};
}

/// A `smpl` chunk with one loop that goes forwards for ever.
inline std::string samplerChunkOf(int rootNote, int loopStart, int loopEnd) {
    return riffChunk(
        "smpl", littleEndian<4>(0, 0, 20833, rootNote, 0, 0, 0, 1, 0, 0, 0, loopStart, loopEnd - 1, 0, 0));
}

} // namespace lapse::clitest
