#include "Formats/Audio/OggLinks.h"

#include "Formats/Metadata/TagLibStream.h"

#include <oggpageheader.h>

namespace lapse::formats {

OggLinks findOggLinks(File& file) {
    TagLibStream stream(file, INT64_MAX);
    AnyTagLibFile ogg(stream);
    OggLinks links;
    bool isPastHeaders = false;
    for (TagLibStream::Offset at = 0, end = stream.length(); at >= 0 && at < end;) {
        const TagLib::Ogg::PageHeader page(&ogg, at);
        if (!page.isValid()) {
            links.isCutShort = links.isCutShort || file.bytesAt(at, 4) == "OggS";
            at = ogg.find("OggS", at + 1);
            continue;
        }
        if (page.firstPageOfStream() && isPastHeaders)
            links.laterStarts.push_back(at);
        isPastHeaders = !page.firstPageOfStream();
        at += page.size() + page.dataSize();
        links.isCutShort = at > end; // many recorders never mark their last page
    }
    stream.finish();
    return links;
}

} // namespace lapse::formats
