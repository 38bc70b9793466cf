#include "Cli/Workspace.h"

#include <catch2/catch.hpp>
#include <sndfile.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numbers>
#include <random>
#include <sys/wait.h>
#include <unistd.h>

namespace lapse::clitest {
namespace fs = std::filesystem;

Sound synthesise(int frames, int channels, const std::function<double(int, int)>& sample) {
    Sound sound;
    sound.channels = channels;
    for (int frame = 0; frame < frames; ++frame)
        for (int channel = 0; channel < channels; ++channel)
            sound.samples.push_back(static_cast<float>(sample(frame, channel)));
    return sound;
}

Sound sines(int frames, int channels) {
    return synthesise(frames, channels, [](int frame, int channel) {
        return 0.4 * std::sin(2 * std::numbers::pi * 440 * (channel + 1) * frame / 48000);
    });
}

Sound whiteNoise(int frames) {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> level(-0.3, 0.3);
    return synthesise(frames, 2, [&](int, int) { return level(random); });
}

double peakOf(const Sound& sound) {
    const auto [lowest, highest] = std::ranges::minmax(sound.samples);
    return std::max(-lowest, highest);
}

double frequencyHz(const Sound& sound, std::int64_t firstFrame, std::int64_t frames, int channel) {
    std::vector<double> risingCrossings;
    for (std::int64_t frame = firstFrame; frame + 1 < firstFrame + frames; ++frame) {
        const double now = sound.samples.at(frame * sound.channels + channel);
        const double next = sound.samples.at((frame + 1) * sound.channels + channel);
        if (now < 0 && next >= 0)
            risingCrossings.push_back(static_cast<double>(frame) + now / (now - next));
    }
    REQUIRE(risingCrossings.size() > 2);
    return sound.rateHz * static_cast<double>(risingCrossings.size() - 1) /
           (risingCrossings.back() - risingCrossings.front());
}

double nullDepthDb(const Sound& reference, const Sound& other) {
    REQUIRE(other.channels == reference.channels);
    REQUIRE(other.frames() == reference.frames());
    double signal = 0, error = 0;
    for (std::size_t index = 0; index < reference.samples.size(); ++index) {
        signal += std::pow(reference.samples[index], 2);
        error += std::pow(reference.samples[index] - other.samples[index], 2);
    }
    return 10 * std::log10(signal / error);
}

Workspace::Workspace() {
    std::string pattern = fs::temp_directory_path() / "lapse-test-XXXXXX";
    REQUIRE(mkdtemp(pattern.data()) != nullptr);
    root_ = pattern;
    fs::create_directory(path(""));
}

Workspace::~Workspace() {
    std::error_code ignored;
    fs::remove_all(root_, ignored);
}

Outcome Workspace::run(const std::string& command) {
    // Scratch files go to the same folder, so that a stray one would be seen.
    write("../command", "PATH=${LAPSE_COMMAND_FOLDER:-'" LAPSE_COMMAND_FOLDER "'}:$PATH\n"
                        "export TMPDIR=$PWD\nset -o pipefail\n"
                        "ffmpeg() { command ffmpeg -nostdin -v error \"$@\"; }\n" +
                            command + "\nexit\n");
    const std::string line = "cd '" + path("").string() + "' && bash ../command </dev/null >../out 2>../err";
    const int status = std::system(line.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read("../out"), read("../err")};
}

Outcome Workspace::succeed(const std::string& command) {
    Outcome outcome = run(command);
    INFO(command << "\n" << outcome.err);
    REQUIRE(outcome.status == 0);
    return outcome;
}

void Workspace::refuse(const std::string& command, int status, const std::string& cause) {
    const auto before = fingerprints();
    const Outcome outcome = run(command);
    INFO(command);
    CHECK(outcome.status == status);
    CHECK_THAT(outcome.err, Catch::StartsWith("lapse: ") && Catch::Contains(cause));
    CHECK(std::ranges::count(outcome.err, '\n') == 1);
    CHECK((fingerprints() == before));
}

void Workspace::write(const std::string& name, const std::string& bytes) {
    std::ofstream(path(name), std::ios::binary) << bytes;
}

std::string Workspace::read(const std::string& name) const {
    std::string bytes(fs::file_size(path(name)), '\0');
    std::ifstream(path(name), std::ios::binary).read(bytes.data(), std::ssize(bytes));
    return bytes;
}

void Workspace::save(const std::string& name, const Sound& sound, int format) {
    SF_INFO info{0, sound.rateHz, sound.channels, format != 0 ? format : SF_FORMAT_WAV | SF_FORMAT_PCM_16, 0,
                 0};
    SNDFILE* file = sf_open(path(name).c_str(), SFM_WRITE, &info);
    REQUIRE(file != nullptr);
    sf_command(file, SFC_SET_CLIPPING, nullptr, SF_TRUE); // which also makes full scale a power of two
    CHECK(sf_writef_float(file, sound.samples.data(), sound.frames()) == sound.frames());
    sf_close(file);
}

Sound Workspace::load(const std::string& name) const {
    SF_INFO info{};
    SNDFILE* file = sf_open(path(name).c_str(), SFM_READ, &info);
    INFO(name << ": " << sf_strerror(file));
    REQUIRE(file != nullptr);
    Sound sound{info.samplerate, info.channels, {}, info.format};
    std::vector<float> block(std::size_t{4096} * info.channels);
    while (const sf_count_t frames = sf_readf_float(file, block.data(), 4096))
        sound.samples.insert(sound.samples.end(), block.begin(), block.begin() + frames * info.channels);
    sf_close(file);
    return sound;
}

std::set<std::string> Workspace::names() const {
    std::set<std::string> found;
    for (const auto& entry : fs::recursive_directory_iterator(path("")))
        found.insert(entry.path().lexically_relative(path("")));
    return found;
}

std::set<std::pair<std::string, std::size_t>> Workspace::fingerprints() const {
    std::set<std::pair<std::string, std::size_t>> found;
    for (const std::string& name : names())
        found.emplace(name, fs::is_regular_file(path(name)) ? std::hash<std::string>{}(read(name)) : 0);
    return found;
}

} // namespace lapse::clitest
