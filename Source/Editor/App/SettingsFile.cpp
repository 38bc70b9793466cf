#include "Editor/App/SettingsFile.h"

#include "Editor/App/SettingsMerge.h"
#include "Plugin/SharedFile.h"
#include "Plugin/State.h"

namespace lapse::editor {
namespace {

struct SettingsReading {
    juce::StringPairArray values{false}; ///< those that are sound
    bool isDamaged = false;
};

SettingsReading readSettings(const juce::String& text) {
    SettingsReading reading;
    const std::unique_ptr<juce::XmlElement> root = juce::parseXMLIfTagMatches(text, "PROPERTIES");
    if (root == nullptr) {
        reading.isDamaged = text.isNotEmpty();
        return reading;
    }
    for (const juce::XmlElement* const entry : root->getChildWithTagNameIterator("VALUE")) {
        const juce::XmlElement* const child = entry->getFirstChildElement();
        const juce::String& name = entry->getStringAttribute("name");
        const juce::String value =
            child != nullptr ? child->toString(juce::XmlElement::TextFormat().singleLine().withoutHeader())
                             : entry->getStringAttribute("val");
        if (name.isEmpty() || (name == "state" && !plugin::readState(value.toStdString()).state))
            reading.isDamaged = true;
        else
            reading.values.set(name, value);
    }
    return reading;
}

// JUCE's own writer would take a name that looks like XML for XML, and give it back altered.
juce::String writeSettings(const juce::StringPairArray& values) {
    juce::XmlElement root("PROPERTIES");
    for (const juce::String& name : values.getAllKeys()) {
        juce::XmlElement* const entry = root.createNewChildElement("VALUE");
        entry->setAttribute("name", name);
        if (std::unique_ptr<juce::XmlElement> child = name == "devices" ? parseXML(values[name]) : nullptr)
            entry->addChildElement(child.release());
        else
            entry->setAttribute("val", values[name]);
    }
    return root.toString();
}

} // namespace

SettingsFile::SettingsFile(juce::File file) : file_(std::move(file)) {
    const SettingsReading reading = readSettings(file_.loadFileAsString());
    getAllProperties() = reading.values;
    isSound_ = !reading.isDamaged && file_.exists();
    markUnchanged();
}

bool SettingsFile::save(plugin::Notice& notice) {
    if (isSound_ && getAllProperties() == saved_)
        return true;
    const bool saved = plugin::updateSharedFile(
        file_, [&](const juce::String& present) { return mergedInto(present, notice); });
    if (saved) {
        isSound_ = true;
        markUnchanged();
    } else if (!hasFailed_) {
        notice.warn("The settings could not be saved. Is the file read-only, or its disk full? " +
                    file_.getFullPathName().toStdString());
    }
    hasFailed_ = !saved;
    return saved;
}

juce::String SettingsFile::mergedInto(const juce::String& present, plugin::Notice& notice) {
    const SettingsReading reading = readSettings(present);
    if (reading.isDamaged && !setAside_.hasIdenticalContentTo(file_)) {
        setAside_ = file_.getParentDirectory().getNonexistentChildFile(file_.getFileName() + ".damaged", "");
        if (!file_.copyFileTo(setAside_))
            throw std::runtime_error("the damaged settings could not be set aside");
        notice.warn("The saved settings were damaged, and have been set aside as " +
                    setAside_.getFullPathName().toStdString());
    }
    return writeSettings(mergeSettings(saved_, getAllProperties(), reading.values));
}

} // namespace lapse::editor
