#include "Cli/CommandLine.h"

#include "Cli/Errors.h"
#include "Cli/Flags.h"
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
  lapse render song.flac band.flac --part sides      without the voice in the middle
  lapse render song.flac bass.flac --band :250       only the bass line
  lapse render take.wav tight.wav -M beats.txt       by a time map
  lapse render *.flac --out-dir slow -T 0.8 -j 4     many files, four at once
  lapse render pal.mkv a.wav -T 25:24 --varispeed    slower and lower, as on tape

Rubber Band's other flags are taken too, and "render" may be left out.
Exit status: 0 done, 1 a file failed, 2 wrong usage. See also: man lapse)";

constexpr const char* snrExamples = R"(Examples:
  lapse snr song.flac --taps 20 --json
  lapse snr song.flac --snr 80 --mdct-window kbd6
  lapse snr song.flac --svg taps.svg)";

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
    addRenderFlags(renderCommand, render);

    SnrOptions snr;
    CLI::App& snrCommand = addCommand(app, "snr", "Predict and measure the converter's accuracy on a file",
                                      "lapse snr IN [OPTIONS]", snrExamples);
    snrCommand.add_option("IN", snr.input)->required();
    addSnrFlags(snrCommand, snr);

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
    if (render.isolation.sparesBass && render.isolation.part != Part::sides)
        throw UsageError("--spare-bass keeps the bass when the middle is removed, so it needs --part sides");
    separateOutput(render);
    chooseTapsForSnr(render.converter);
    return render;
}

} // namespace lapse::cli
