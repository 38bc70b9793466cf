#include "Cli/CommandLine.h"

#include "Cli/FlagValues.h"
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
  lapse render take.wav tight.wav -M beats.txt       by a time map
  lapse render *.flac --out-dir slow -T 0.8 -j 4     many files, four at once
  ffmpeg -i film.mkv -f wav - | lapse render - out.flac -p 1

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
            take({flag, texts.back()});
            return true;
        };
        return command_.add_option(names, callback, help)->option_text(placeholder)->group(title_);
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
        command_
            .add_flag_callback(
                names, [&target] { target = true; }, help)
            ->group(title_);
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
    auto* time =
        flags.value("-t,--time", "X", "Make it X times as long, 0.1 to 20", [&](const FlagValue& value) {
            options.timeRatio = value.number(limits::minTimeRatio, limits::maxTimeRatio);
        });
    auto* tempo = flags.value("-T,--tempo", "X|FROM:TO", "Make it X times as fast, or go between two BPM",
                              [&](const FlagValue& value) { options.timeRatio = value.tempoAsTimeRatio(); });
    auto* duration =
        flags.value("-D,--duration", "SECONDS", "Make it this long",
                    [&](const FlagValue& value) { options.durationSeconds = value.positiveNumber(); });
    time->excludes(tempo)->excludes(duration);
    tempo->excludes(duration);
    flags.file("-M,--timemap", "FILE", "Lines of: input frame, output frame", options.timeMapFile);
}

void addPitchFlags(CLI::App& command, RenderOptions& options) {
    constexpr double maxShift = limits::maxShiftSemitones;
    FlagGroup flags(command, "Pitch");
    auto* pitch =
        flags.value("-p,--pitch", "SEMITONES", "Shift the pitch, -24 to 24", [&](const FlagValue& value) {
            options.pitchSemitones = value.number(-maxShift, maxShift);
        });
    auto* frequency = flags.value(
        "-f,--frequency", "X", "Multiply frequencies by X, 0.25 to 4", [&](const FlagValue& value) {
            options.pitchSemitones =
                12 * std::log2(value.number(std::exp2(-maxShift / 12), std::exp2(maxShift / 12)));
        });
    pitch->excludes(frequency);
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

void addSoundFlags(CLI::App& command, RenderOptions& options) {
    FlagGroup flags(command, "Sound");
    Tone& tone = options.converter.tone;
    flags.choice<Quality>("--quality", qualityNames, "Default studio", options.quality);
    flags.value("--transients", "X",
                "From 0, smooth, to 1, crisp (default " + shortNumber(tone.transients) + ")",
                [&](const FlagValue& value) { tone.transients = value.number(0, 1); });
}

void addOutputFlags(CLI::App& command, RenderOptions& options) {
    FlagGroup flags(command, "Output");
    flags.choice<SampleFormat>("--bits", sampleFormatNames, "Default: as the input", options.sampleFormat);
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

} // namespace

Command parseCommandLine(std::vector<std::string> arguments) {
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
    addTimeFlags(renderCommand, render);
    addPitchFlags(renderCommand, render);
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

    if (!arguments.empty() && arguments[0] == "help") {
        arguments.erase(arguments.begin());
        arguments.emplace_back("--help");
    }
    std::ranges::reverse(arguments); // CLI11 takes them from the back
    try {
        app.parse(arguments);
    } catch (const CLI::CallForHelp&) {
        return TextToPrint{app.help()};
    } catch (const CLI::CallForVersion& version) {
        return TextToPrint{std::string(version.what()) + "\n"};
    } catch (const CLI::ParseError& error) {
        if (app.get_subcommands().empty())
            throw UsageError(
                "start with a command (render, snr or demo), as in: lapse render IN OUT --time 1.5");
        throw UsageError(error.what() + ("; see lapse " + app.get_subcommands()[0]->get_name()) + " --help");
    }

    if (snrCommand.parsed()) {
        completeSnrOptions(snr);
        return snr;
    }
    if (!renderCommand.parsed())
        return demo;
    if (renderCommand.count("--freqmap") > 0)
        render.pitchMapKind = MapKind::frequency;
    separateOutput(render);
    chooseTapsForSnr(render.converter);
    return render;
}

} // namespace lapse::cli
