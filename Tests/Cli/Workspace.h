#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <set>
#include <string>
#include <vector>

namespace lapse::clitest {

struct Outcome {
    int status = 0; ///< as a shell gives it: 128 plus the number of a signal
    std::string out, err;
};

struct Sound {
    int rateHz = 48000;
    int channels = 1;
    std::vector<float> samples; ///< interleaved
    int format = 0;             ///< libsndfile's; set by `Workspace::load`

    [[nodiscard]] std::int64_t frames() const { return std::ssize(samples) / channels; }
};

Sound synthesise(int frames, int channels, const std::function<double(int frame, int channel)>& sample);

/// Channel c holds a sine at (c + 1) x 440 Hz.
Sound sines(int frames, int channels = 1);

/// Stereo, and the same every time.
Sound whiteNoise(int frames);

double peakOf(const Sound& sound);
double frequencyHz(const Sound& sound, std::int64_t firstFrame, std::int64_t frames, int channel = 0);

/// How far the difference lies below `reference`. Infinite for equal sounds.
double nullDepthDb(const Sound& reference, const Sound& other);

/// A temporary folder in which shell commands run, with the built `lapse` on the path. Audio goes in and
/// out through libsndfile alone, so that the command's own readers and writers do not judge themselves.
/// $LAPSE_COMMAND_FOLDER, if set, holds another `lapse` to test. Tests tagged [posix] need signals, links,
/// limits, terminals or file names that Windows lacks.
class Workspace {
public:
    Workspace();
    ~Workspace();
    Workspace(const Workspace&) = delete;
    Workspace& operator=(const Workspace&) = delete;

    Outcome run(const std::string& command);

    /// Fails the test unless the command succeeds.
    Outcome succeed(const std::string& command);

    /// Checks for this status, one line that holds `cause`, and a folder in which nothing has changed.
    void refuse(const std::string& command, int status, const std::string& cause);

    void write(const std::string& name, const std::string& bytes);
    [[nodiscard]] std::string read(const std::string& name) const;

    /// `format` is libsndfile's; zero is 16-bit WAV.
    void save(const std::string& name, const Sound& sound, int format = 0);
    [[nodiscard]] Sound load(const std::string& name) const;

    [[nodiscard]] std::filesystem::path path(const std::string& name) const { return root_ / "work" / name; }
    [[nodiscard]] std::set<std::string> names() const;

private:
    [[nodiscard]] std::set<std::pair<std::string, std::size_t>> fingerprints() const;

    std::filesystem::path root_;
};

} // namespace lapse::clitest
