#include "Cli/Flags.h"

#include "Cli/Errors.h"
#include "Cli/FlagValues.h"
#include "Cli/RubberBand.h"
#include "Formats/System/Text.h"

#include <tuple>

namespace lapse::cli {
namespace {

constexpr int maxJobs = 256;

/// Adds flags to one section of a command's help.
class FlagGroup {
public:
    FlagGroup(CLI::App& command, std::string title) : command_(command), title_(std::move(title)) {}

    CLI::Option* value(const std::string& names, const std::string& placeholder, const std::string& help,
                       std::function<void(const FlagValue&)> take) {
        const auto callback = [flag = names.substr(names.find("--")),
                               take = std::move(take)](const CLI::results_t& texts) {
            for (const std::string& text : texts)
                take({flag, text});
            return true;
        };
        return command_.add_option(names, callback, help)
            ->take_all()
            ->option_text(placeholder)
            ->group(title_);
    }

    CLI::Option* file(const std::string& names, const std::string& placeholder, const std::string& help,
                      std::optional<std::string>& target) {
        return value(names, placeholder, help, [&target](const FlagValue& value) {
            if (value.text.empty())
                value.refuse("a name");
            target = value.text;
        });
    }

    template <typename Enum, typename Target>
    void choice(const std::string& names, std::span<const std::string_view> choices, const std::string& help,
                Target& target) {
        value(names, joined(choices, "|"), help,
              [choices, &target](const FlagValue& value) { target = value.choice<Enum>(choices); });
    }

    void toggle(const std::string& names, const std::string& help, bool& target) {
        action(names, help, [&target] { target = true; });
    }

    void action(const std::string& names, const std::string& help, std::function<void()> act) {
        command_.add_flag_callback(names, std::move(act), help)->group(title_);
    }

private:
    CLI::App& command_;
    std::string title_;
};

void addConverterFlags(CLI::App& command, ConverterOptions& options, const std::string& frameHelp) {
    FlagGroup flags(command, "Converter");
    Tone& tone = options.tone;
    auto* taps = flags.value("--taps", "N|exact",
                             "m_tot, 1 to " + std::to_string(limits::maxTaps) + " (default " +
                                 std::to_string(tone.taps) + "); exact is IMDCT + FFT",
                             [&](const FlagValue& value) {
                                 tone.exact = lowerCase(value.text) == "exact";
                                 if (!tone.exact)
                                     tone.taps = value.wholeNumber(1, limits::maxTaps);
                             });
    flags
        .value("--snr", "DB", "The fewest taps predicted to reach this SNR",
               [&](const FlagValue& value) { options.targetSnrDb = value.positiveNumber(); })
        ->excludes(taps);
    flags.choice<MdctWindow>("--mdct-window", mdctWindowNames,
                             "Default " +
                                 std::string(mdctWindowNames[static_cast<std::size_t>(tone.mdctWindow)]),
                             tone.mdctWindow);
    flags.choice<DftWindow>(
        "--dft-window", dftWindowNames,
        "Default " + std::string(dftWindowNames[static_cast<std::size_t>(tone.dftWindow)]), tone.dftWindow);
    flags.value("--frame", "M", frameHelp, [&](const FlagValue& value) {
        options.frameSize = value.wholeNumber(limits::minFrameSize, limits::maxFrameSize);
        if (*options.frameSize % limits::frameSizeStep != 0)
            value.refuse("a multiple of " + std::to_string(limits::frameSizeStep));
    });
}

void addTimeFlags(CLI::App& command, RenderOptions& options) {
    FlagGroup flags(command, "Time");
    const auto stretchBy = [&options](double ratio) {
        options.timeRatio = options.timeRatio.value_or(1) * ratio;
    };
    flags.value("-t,--time", "X", "Make it X times as long, 0.1 to 20", [=](const FlagValue& value) {
        stretchBy(value.number(limits::minTimeRatio, limits::maxTimeRatio));
    });
    flags.value("-T,--tempo", "X|FROM:TO", "Make it X times as fast, or go between two BPM",
                [=](const FlagValue& value) { stretchBy(value.tempoAsTimeRatio()); });
    flags.value("-D,--duration", "SECONDS", "Make it this long",
                [&](const FlagValue& value) { options.durationSeconds = value.positiveNumber(); });
    flags.file("-M,--timemap", "FILE", "Lines of: input frame, output frame", options.timeMapFile);
    flags.toggle("--loop", "Treat the input as circular, so that the output loops", options.loop);
    flags.toggle("--reverse", "Play the input backwards", options.reverse);
}

void addPitchFlags(CLI::App& command, RenderOptions& options) {
    constexpr double maxShift = limits::maxShiftSemitones;
    FlagGroup flags(command, "Pitch");
    flags.value("-p,--pitch", "SEMITONES", "Shift the pitch, -24 to 24",
                [&](const FlagValue& value) { options.pitchSemitones = value.number(-maxShift, maxShift); });
    flags.value("-f,--frequency", "X", "Multiply frequencies by X, 0.25 to 4", [&](const FlagValue& value) {
        options.frequencyRatio = value.number(std::exp2(-maxShift / 12), std::exp2(maxShift / 12));
    });
    flags.toggle("--varispeed", "Let the pitch follow the speed, as on tape", options.varispeed);
    auto* pitchMap =
        flags.file("--pitchmap", "FILE", "Lines of: input frame, semitones to add", options.pitchMapFile);
    flags.file("--freqmap", "FILE", "Lines of: input frame, frequency multiple", options.pitchMapFile)
        ->excludes(pitchMap);
    Tone& tone = options.converter.tone;
    flags.toggle("-F,--formant", "Keep the formants where they are", tone.preserveFormants);
    flags.value(
        "--formant-shift", "SEMITONES", "Move the formants further, -24 to 24",
        [&](const FlagValue& value) { tone.formantShiftSemitones = value.number(-maxShift, maxShift); });
}

void addVoiceFlags(CLI::App& command, Voices& voices) {
    FlagGroup flags(command, "Voices");
    flags.value("--voice", "SEMITONES[:LEVEL[:PAN]]", "Add a voice, up to three; dB, and -100 (left) to 100",
                [&voices, count = std::size_t{0}](const FlagValue& value) mutable {
                    if (count == voices.extra.size())
                        throw UsageError("--voice can be given at most three times");
                    voices.extra[count++] = value.voice();
                });
    flags.value("--level", "DB", "The main voice's level, -60 (off) to 6", [&](const FlagValue& value) {
        voices.mainLevelDb = value.number(limits::offLevelDb, limits::maxLevelDb);
    });
}

void addPartFlags(CLI::App& command, Isolation& isolation) {
    FlagGroup flags(command, "Part");
    flags.choice<Part>("--part", partNames, "Of a stereo mix; sides is all but the middle", isolation.part);
    flags.toggle("--spare-bass", "With --part sides, keep the middle below 150 Hz", isolation.sparesBass);
    flags.value(
        "--band", "LOW:HIGH", "Keep only these hertz of the input; an end may be empty",
        [&](const FlagValue& value) { std::tie(isolation.lowHz, isolation.highHz) = value.bandHz(); });
}

void addSoundFlags(CLI::App& command, RenderOptions& options) {
    FlagGroup flags(command, "Sound");
    Tone& tone = options.converter.tone;
    flags.choice<Quality>("--quality", allQualityNames, "Default studio", options.quality);
    flags.value("--transients", "X",
                "From 0, smooth, to 1, crisp (default " + shortNumber(tone.transients) + ")",
                [&](const FlagValue& value) { tone.transients = value.number(0, 1); });
}

/// The help leaves these to the manual. CLI11 takes flags in the order in which they were added, so Lapse's
/// own, added later, have the last word.
void addRubberBandFlags(CLI::App& command, RenderOptions& options) {
    FlagGroup flags(command, "");
    Tone& tone = options.converter.tone;
    for (const RubberBandFlag& flag : rubberBandFlags)
        flags.action(std::string(flag.names), "", [&] {
            options.quality = flag.quality.value_or(options.quality);
            tone.transients = flag.transients.value_or(tone.transients);
            if (!flag.quality && !flag.transients)
                options.ignoredFlags.emplace_back(flag.names.substr(flag.names.find("--")));
        });
    flags.value("-c,--crisp,--crispness", "N", "", [&](const FlagValue& value) {
        tone.transients = transientsForCrispness[FlagValue{"--crisp", value.text}.wholeNumber(
            0, transientsForCrispness.size() - 1)];
    });
    flags.value("-d,--debug", "N", "",
                [&](const FlagValue& value) { options.ignoredFlags.push_back(value.flag); });
    flags.toggle("--ignore-clipping", "", options.clipsOvers);
    flags.action("-H,--full-help", "", [] { throw CLI::CallForHelp(); });
    flags.action("-V,--version", "", [] { throw CLI::CallForVersion("lapse " LAPSE_VERSION, 0); });
}

void addOutputFlags(CLI::App& command, RenderOptions& options) {
    FlagGroup flags(command, "Output");
    flags.choice<SampleFormat>("--bits", sampleFormatNames, "Default: as the input", options.sampleFormat);
    flags.value("--bitrate", "KBPS", "Of a lossy format, for all channels together",
                [&](const FlagValue& value) { options.bitrateKbps = value.bitrateKbps(); });
    flags.choice<Container>("--format", containerNames, "Default: as the extension; wav for -",
                            options.container);
    flags.file("--out-dir", "DIR", "Render every file named into this folder", options.outputFolder);
    flags.value("-j,--jobs", "N", "Files to render at once (default 1)",
                [&](const FlagValue& value) { options.jobs = value.wholeNumber(1, maxJobs); });
    flags.toggle("--json", "Report on standard output", options.json);
    flags.toggle("-q,--quiet", "Print only warnings and errors", options.quiet);
}

} // namespace

void addRenderFlags(CLI::App& command, RenderOptions& options) {
    addRubberBandFlags(command, options);
    addTimeFlags(command, options);
    addPitchFlags(command, options);
    addVoiceFlags(command, options.voices);
    addPartFlags(command, options.isolation);
    addSoundFlags(command, options);
    addConverterFlags(command, options.converter, "One frame size, in place of the quality's");
    FlagGroup(command, "Converter")
        .toggle("--from-mdct", "Stretch AAC from its own MDCT frames, without decoding it", options.fromMdct);
    addOutputFlags(command, options);
}

void addSnrFlags(CLI::App& command, SnrOptions& options) {
    addConverterFlags(command, options.converter, "Frame size (default 1024)");
    FlagGroup flags(command, "Output");
    flags.toggle("--sweep", "A table over many values of m_tot", options.sweep);
    flags.file("--svg", "FILE", "Sweep, and plot it", options.svgFile);
    flags.toggle("--json", "Report as JSON", options.json);
}

} // namespace lapse::cli
