#include "Plugin/SharedFile.h"

#include "Formats/System/FileLock.h"
#include "Formats/System/OutputFile.h"
#include "Plugin/Parameter.h"

namespace lapse::plugin {

bool updateSharedFile(const juce::File& file,
                      const std::function<juce::String(const juce::String& present)>& change) {
    const std::string name = file.getFullPathName().toStdString();
    try {
        // JUCE's call fails if another instance makes the folder at the same moment.
        std::filesystem::create_directories(formats::toPath(name).parent_path());
        // The file itself cannot carry the lock, since it is replaced.
        const formats::FileLock lock(
            file.getSiblingFile("." + file.getFileName() + ".lock").getFullPathName().toStdString(),
            std::chrono::seconds(5));
        juce::String present;
        if (std::filesystem::exists(formats::toPath(name))) {
            formats::File old = formats::File::openToRead(name);
            present = toJuce(old.bytesAt(0, old.size()));
        }
        if (const juce::String wanted = change(present); wanted != present) {
            formats::ProtectedFiles none;
            formats::OutputFile output(name, none);
            output.file().write(wanted.toRawUTF8());
            output.commit();
        }
        return true;
    } catch (const std::exception&) {
        return false;
    }
}

} // namespace lapse::plugin
