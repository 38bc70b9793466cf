#include "Formats/Ffmpeg/Programs.h"

#include <sstream>

namespace lapse::formats {

bool ffmpegIsInstalled() {
    return findProgram("ffmpeg") && findProgram("ffprobe");
}

Arguments& Arguments::add(std::string_view wordsWithSpaces) {
    std::istringstream text{std::string(wordsWithSpaces)};
    for (std::string word; text >> word;)
        words.push_back(word);
    return *this;
}

Arguments& Arguments::addFile(const std::filesystem::path& path) {
    words.push_back("file:" + toName(path));
    return *this;
}

std::unique_ptr<Process> startFfmpeg(const std::string& name, const Arguments& arguments,
                                     const std::filesystem::path& inputFile) {
    return std::make_unique<Process>(findProgram(name).value(), arguments.words, inputFile);
}

std::string complaintOf(Process& process) {
    std::string line = process.log();
    line = line.substr(0, line.find_first_of("\r\n"));
    if (line.starts_with('['))
        line.erase(0, line.rfind("] ") + 2);
    else if (line.starts_with("file:") || line.starts_with("cache:"))
        line.erase(0, line.rfind(": ") + 2);
    return line.empty() ? "FFmpeg gives no reason" : line;
}

} // namespace lapse::formats
