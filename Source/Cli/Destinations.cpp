#include "Cli/Destinations.h"

#include "Cli/Console.h"
#include "Formats/System/Text.h"

namespace lapse::cli {
namespace {

/// Keeps the input's name, and changes its extension only if the format changes.
Job jobInFolder(const std::string& input, const RenderOptions& options) {
    const auto asNamed = containerFor(input);
    const Container container = options.container.value_or(asNamed.value_or(Container::wav));
    std::filesystem::path name = toPath(input).filename();
    if (container != asNamed)
        name.replace_extension(nameOf(container));
    return {input, toName(toPath(*options.outputFolder) / name), container};
}

/// An extension is a few letters and digits, unlike the end of a temporary name such as tmp.Xa81kQ.
bool namesOtherFormat(const std::string& output) {
    const std::size_t letters = toName(toPath(output).extension()).size();
    return letters > 1 && letters <= 5 && !output.ends_with(".tmp") && !output.ends_with(".out");
}

} // namespace

Container containerForOutput(const std::string& output, std::optional<Container> wanted) {
    if (output == standardStream && isTerminal(stdout))
        throw UsageError("standard output is a terminal; redirect it, or name a file");
    const auto asNamed = containerFor(output);
    if (asNamed && wanted && asNamed != wanted)
        throw UsageError("--format " + nameOf(*wanted) + " contradicts the name " + output);
    if (asNamed || wanted)
        return asNamed ? *asNamed : *wanted;
    if (isStream(output))
        return Container::wav;
    if (std::error_code error; std::filesystem::is_directory(toPath(output), error))
        throw UsageError(output + " is a folder; name a file, or render with --out-dir");
    throw UsageError(output + " needs an extension that Lapse writes: ." + joined(containerNames, ", ."));
}

std::vector<Job> listJobs(const RenderOptions& options) {
    if (!options.outputFolder) {
        // Rubber Band gives an output whose name says nothing the input's format.
        auto wanted = options.container;
        if (!wanted && options.hasNoCommand && !containerFor(options.output) && !isStream(options.output) &&
            !namesOtherFormat(options.output))
            wanted = containerFor(options.inputs.front()).value_or(Container::wav);
        return {{options.inputs.front(), options.output, containerForOutput(options.output, wanted)}};
    }
    std::vector<Job> jobs;
    jobs.reserve(options.inputs.size());
    for (const std::string& input : options.inputs)
        jobs.push_back(jobInFolder(input, options));
    return jobs;
}

} // namespace lapse::cli
