// A libFuzzer entry. `./run fuzz` builds it.
#include "Plugin/Practice/SongList.h"

#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace lapse::plugin;
    const std::string bytes(reinterpret_cast<const char*>(data), size);
    const SongFile file{"/a.wav", 1};
    // The bytes as a whole list, and as the rest of this song's entry.
    for (const std::string& list : {bytes, R"([{"path": "/a.wav", "bytes": 1, )" + bytes + "}]"}) {
        SongSettings song = song_list::find(list, file).value_or(SongSettings());
        song.marks = song.marks.value_or(lapse::players::Marks());
        // Whatever was read survives being saved.
        if (song_list::find(song_list::with(list, file, song, song), file) != song)
            std::abort();
    }
    return 0;
}
