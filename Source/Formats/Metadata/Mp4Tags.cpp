#include "Formats/Metadata/Mp4Tags.h"

#include "Formats/Metadata/TagLibStream.h"

#include <mp4file.h>

namespace lapse::formats {

void readMp4Tags(File& file, Metadata& metadata) {
    TagLibStream stream(file, tagBudgetBytes);
    if (const TagLib::MP4::File mp4(&stream, false); mp4.isValid() && mp4.tag() != nullptr)
        for (const auto& [name, text] : toTags(mp4.tag()->properties()))
            metadata.tags[name == "ENCODEDBY" || name == "ENCODING" ? "ENCODER" : name] = text;
    stream.finish(metadata);
}

} // namespace lapse::formats
