#include "Cli/CommandLine.h"

#include "Cli/FlagValues.h"
#include "Cli/RubberBand.h"
#include "Formats/System/Text.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace lapse::cli {
namespace {

constexpr const char* mainExamples = R"(Examples:
  lapse render song.flac slow.flac --time 1.25 --pitch -2
  lapse snr song.flac --taps 20
  lapse render --help)";

constexpr const char* renderExamples = R"(Examples:
  lapse render song.flac slow.flac --time 1.25       a quarter longer
  lapse render loop.wav fit.wav --tempo 96:120       from 96 to 120 BPM
  lapse render ad.wav cut.wav --duration 30          exactly 30 seconds
  lapse render voice.wav low.wav --pitch -4 -F       lower, in the same voice
  lapse render gtr.wav big.wav --voice -12:-3        with an octave below, 3 dB down
  lapse render take.wav tight.wav -M beats.txt       by a time map
  lapse render *.flac --out-dir slow -T 0.8 -j 4     many files, four at once
  lapse render pal.mkv a.wav -T 25:24 --varispeed    slower and lower, as on tape

Rubber Band's other flags are taken too, and "render" may be left out.
Exit status: 0 done, 1 a file failed, 2 wrong usage. See also: man lapse)";

constexpr const char* snrExamples = R"(Examples:
  lapse snr song.flac --taps 20 --json
  lapse snr song.flac --snr 80 --mdct-window kbd6
  lapse snr song.flac --svg taps.svg)";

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

/// Waits until all flags are read, because the answer depends on the windows.
void chooseTapsForSnr(ConverterOptions& options) {
    if (!options.targetSnrDb)
        return;
    const AccuracyModel model = options.accuracyModel();
    const auto taps = model.fewestTapsFor(*options.targetSnrDb, limits::maxTaps);
    if (!taps)
        throw UsageError("--snr " + shortNumber(*options.targetSnrDb) +
                         " is out of reach: these windows give " +
                         fixedNumber(model.predict(limits::maxTaps).snrDb, 1) + " dB with " +
                         std::to_string(limits::maxTaps) + " taps; try other windows, or --taps exact");
    options.tone.taps = *taps;
}

void completeSnrOptions(SnrOptions& options) {
    chooseTapsForSnr(options.converter);
    options.sweep = options.sweep || options.svgFile;
    if (options.json && options.svgFile == standardStream)
        throw UsageError("--json and the plot cannot both go to standard output");
    // "--svg *.wav" would otherwise put the plot in place of the first file.
    if (options.svgFile && containerFor(*options.svgFile))
        throw UsageError("--svg takes the name of a plot, not of audio: " + *options.svgFile);
}

/// As in Rubber Band, --duration overrides --time and --tempo, and the others multiply.
void combineRatios(RenderOptions& options) {
    if (options.durationSeconds && std::exchange(options.timeRatio, std::nullopt))
        options.ignoredFlags.emplace_back("--time and --tempo beside --duration");
    if (const double ratio = options.timeRatio.value_or(1);
        ratio < limits::minTimeRatio || ratio > limits::maxTimeRatio)
        throw UsageError("--time and --tempo come to " + shortNumber(ratio) +
                         " times the length; Lapse stretches by " + shortNumber(limits::minTimeRatio) +
                         " to " + shortNumber(limits::maxTimeRatio));
    if (std::abs(options.shiftSemitones()) > limits::maxShiftSemitones)
        throw UsageError("--pitch and --frequency come to " + shortNumber(options.shiftSemitones()) +
                         " semitones; Lapse shifts by at most " + shortNumber(limits::maxShiftSemitones));
}

void separateOutput(RenderOptions& options) {
    std::vector<std::string>& files = options.inputs;
    if (std::ranges::count(files, "") > 0)
        throw UsageError("a file name is empty");
    if (options.outputFolder) {
        if (files.empty())
            throw UsageError("--out-dir needs at least one input file");
        if (std::ranges::count(files, standardStream) > 0)
            throw UsageError("standard input has no name to give a file in --out-dir");
        return;
    }
    if (files.size() != 2 && options.hasNoCommand)
        throw UsageError("start with a command (render, snr or demo), as in: lapse render IN OUT --time 1.5");
    if (files.size() != 2)
        throw UsageError(files.size() < 2 ? "render needs an input and an output: lapse render IN OUT"
                                          : "render takes IN and OUT; for many inputs, add --out-dir DIR");
    options.output = files.back();
    files.pop_back();
    const int readersOfStandardInput = (files[0] == standardStream) +
                                       (options.timeMapFile == standardStream) +
                                       (options.pitchMapFile == standardStream);
    if (readersOfStandardInput > 1)
        throw UsageError("only one of the audio and the maps can come from standard input");
    if (options.json && options.output == standardStream)
        throw UsageError("--json and the audio cannot both go to standard output");
}

/// The usage line as people write it, in place of CLI11's list of positionals.
class HelpFormatter final : public CLI::Formatter {
public:
    explicit HelpFormatter(std::string usage) : usage_(std::move(usage)) { column_width(30); }
    std::string make_usage(const CLI::App*, std::string) const override {
        return "\nUsage: " + usage_ + "\n";
    }
    std::string make_positionals(const CLI::App*) const override { return {}; }

private:
    std::string usage_;
};

CLI::App& addCommand(CLI::App& app, const std::string& name, const std::string& summary,
                     const std::string& usage, const std::string& examples) {
    CLI::App& command = *app.add_subcommand(name, summary)->group("Commands");
    return *command.formatter(std::make_shared<HelpFormatter>(usage))->footer(examples);
}

/// Whatever names no command is a render, as it is for Rubber Band.
bool namesNoCommand(const std::vector<std::string>& arguments) {
    constexpr std::array<std::string_view, 8> starts{"render", "snr",    "demo", "help",
                                                     "-h",     "--help", "-V",   "--version"};
    return arguments.empty() || std::ranges::count(starts, arguments[0]) == 0;
}

std::vector<std::string> longFlagsOf(const CLI::App& command) {
    std::vector<std::string> flags;
    for (const CLI::Option* option : command.get_options())
        if (!option->get_lnames().empty())
            flags.push_back("--" + option->get_lnames().back());
    return flags;
}

} // namespace

Command parseCommandLine(const std::string& program, std::vector<std::string> arguments) {
    CLI::App app("Lapse changes the speed and pitch of audio.", "lapse");
    app.formatter(std::make_shared<HelpFormatter>("lapse COMMAND [OPTIONS]"));
    app.footer(mainExamples)->require_subcommand(1);
    app.set_help_flag("-h,--help", "Show this help");
    app.set_version_flag("-V,--version", "lapse " LAPSE_VERSION)->description("Show the version");

    RenderOptions render;
    CLI::App& renderCommand =
        addCommand(app, "render", "Stretch and shift audio files",
                   "lapse render IN OUT [OPTIONS]      (- is standard input or output)\n"
                   "       lapse render IN... --out-dir DIR [OPTIONS]",
                   renderExamples);
    const auto takeFiles = [&](const CLI::results_t& names) {
        render.inputs = names;
        return true;
    };
    renderCommand.add_option("FILE", takeFiles)->expected(0, -1)->allow_extra_args();
    addRubberBandFlags(renderCommand, render);
    addTimeFlags(renderCommand, render);
    addPitchFlags(renderCommand, render);
    addVoiceFlags(renderCommand, render.voices);
    addSoundFlags(renderCommand, render);
    addConverterFlags(renderCommand, render.converter, "One frame size, in place of the quality's");
    FlagGroup(renderCommand, "Converter")
        .toggle("--from-mdct", "Stretch AAC from its own MDCT frames, without decoding it", render.fromMdct);
    addOutputFlags(renderCommand, render);

    SnrOptions snr;
    CLI::App& snrCommand = addCommand(app, "snr", "Predict and measure the converter's accuracy on a file",
                                      "lapse snr IN [OPTIONS]", snrExamples);
    snrCommand.add_option("IN", snr.input)->required();
    addConverterFlags(snrCommand, snr.converter, "Frame size (default 1024)");
    FlagGroup snrFlags(snrCommand, "Output");
    snrFlags.toggle("--sweep", "A table over many values of m_tot", snr.sweep);
    snrFlags.file("--svg", "FILE", "Sweep, and plot it", snr.svgFile);
    snrFlags.toggle("--json", "Report as JSON", snr.json);

    DemoOptions demo;
    addCommand(app, "demo", "Write the built-in loop of drums, bass and chords", "lapse demo OUT",
               "Example:\n  lapse demo loop.wav && lapse render loop.wav slow.wav --time 1.5")
        .add_option("OUT", demo.output)
        ->required();

    render.hasNoCommand = isRubberBandsName(program) || namesNoCommand(arguments);
    if (render.hasNoCommand) {
        spellOutFlags(arguments, longFlagsOf(renderCommand));
        arguments.insert(arguments.begin(), "render");
    } else if (arguments[0] == "help") {
        arguments.erase(arguments.begin());
        arguments.emplace_back("--help");
    }
    // CLI11 would hand what follows "--" to the program, not to its command.
    const auto marker = arguments[0] == "render" ? std::ranges::find(arguments, "--") : arguments.end();
    const std::vector<std::string> markedNames(marker == arguments.end() ? marker : marker + 1,
                                               arguments.end());
    arguments.erase(marker, arguments.end());
    std::ranges::reverse(arguments); // CLI11 takes them from the back
    try {
        app.parse(arguments);
    } catch (const CLI::CallForHelp&) {
        return TextToPrint{app.help()};
    } catch (const CLI::CallForVersion& version) {
        return TextToPrint{std::string(version.what()) + "\n"};
    } catch (const CLI::ParseError& error) {
        const auto commands = app.get_subcommands();
        throw UsageError(error.what() +
                         ("; see lapse " + (commands.empty() ? "" : commands[0]->get_name() + " ")) +
                         "--help");
    }

    if (snrCommand.parsed()) {
        completeSnrOptions(snr);
        return snr;
    }
    if (!renderCommand.parsed())
        return demo;
    if (renderCommand.count("--freqmap") > 0)
        render.pitchMapKind = MapKind::frequency;
    render.inputs.insert(render.inputs.end(), markedNames.begin(), markedNames.end());
    combineRatios(render);
    if (render.varispeed && render.timeMapFile && renderCommand.count("--voice") > 0)
        throw UsageError("--voice has one pitch, so it cannot follow --varispeed through a time map");
    separateOutput(render);
    chooseTapsForSnr(render.converter);
    return render;
}

} // namespace lapse::cli
