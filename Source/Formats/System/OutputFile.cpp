#include "Formats/System/OutputFile.h"

#include "Formats/System/Errors.h"
#include "Formats/System/Permissions.h"

namespace lapse::formats {
namespace fs = std::filesystem;
namespace {

/// Writing to a link changes the file that it points to, which need not exist yet.
fs::path followLinks(const std::string& name) {
    constexpr int maxLinks = 40;
    fs::path path = toPath(name);
    std::error_code error;
    for (int links = 0; fs::is_symlink(path, error); ++links) {
        if (links == maxLinks)
            throw FileError(name, "it is a link that leads in a circle");
        path = path.parent_path() / fs::read_symlink(path, error);
    }
    return path;
}

} // namespace

void ProtectedFiles::protectInput(const std::string& name) {
    const std::scoped_lock lock(mutex_);
    if (const auto identity = fileIdentity(name == standardStream ? "/dev/stdin" : name))
        descriptionsByIdentity_.emplace(*identity, "the input " + name);
}

void ProtectedFiles::check(const std::string& output) {
    const std::scoped_lock lock(mutex_);
    const auto identity = fileIdentity(output == standardStream ? "/dev/stdout" : output);
    if (identity && descriptionsByIdentity_.contains(*identity))
        throw FileError(output, "it is the same file as " + descriptionsByIdentity_[*identity] +
                                    "; choose another name or folder");
}

void ProtectedFiles::replace(const std::string& output, File& finished, const fs::path& target) {
    const std::scoped_lock lock(mutex_);
    check(output);
    finished.renameTo(target);
    if (const auto identity = fileIdentity(output))
        descriptionsByIdentity_.emplace(*identity, "the output " + output);
}

bool isStream(const std::string& output) {
    std::error_code error;
    return output == standardStream || output == "/dev/stdout" || fs::is_other(toPath(output), error);
}

OutputFile::OutputFile(std::string name, ProtectedFiles& protectedFiles)
    : name_(std::move(name)), protectedFiles_(protectedFiles) {
    protectedFiles_.check(name_);
    if (!isStream(name_)) {
        target_ = followLinks(name_);
        std::error_code error;
        const auto status = fs::status(*target_, error);
        if (fs::is_directory(status))
            throw FileError(name_, "it is a folder");
        // A rename would get round the protection that the owner chose.
        if (fs::exists(status) && !mayWrite(*target_))
            throw FileError(name_, "it is read-only, or you have no permission to write it");
    }
    restart();
}

File OutputFile::makeScratch() const {
    return target_ ? File::scratchIn(target_->parent_path(), name_) : File::scratch();
}

void OutputFile::restart() {
    file_.reset();
    // Until it gets the old file's permissions, no one else may read it.
    std::error_code error;
    file_ = target_ ? File::createIn(target_->parent_path(), name_, fs::exists(*target_, error))
                    : File::temporary();
}

void OutputFile::commit() {
    if (target_) {
        file_->flush();
        copyPermissions(*target_, *file_);
        protectedFiles_.replace(name_, *file_, *target_);
    } else {
        File stream = File::openStream(name_);
        file_->seek(0);
        file_->copyRestTo(stream);
        stream.close();
    }
    file_.reset();
}

} // namespace lapse::formats
