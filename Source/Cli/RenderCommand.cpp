#include "Cli/Commands.h"
#include "Cli/Destinations.h"
#include "Cli/Reports.h"
#include "Cli/Signals.h"
#include "Formats/System/Interrupt.h"
#include "Formats/System/Text.h"

#include <algorithm>
#include <atomic>
#include <thread>

namespace lapse::cli {
namespace {

std::optional<Map> loadMap(const std::optional<std::string>& name, MapKind kind,
                           ProtectedFiles& protectedFiles) {
    if (!name)
        return {};
    protectedFiles.protectInput(*name);
    File file = File::openToRead(*name);
    std::string bytes;
    for (std::string more; bytes.size() <= maxMapBytes && !(more = file.readUpTo(1 << 16)).empty();)
        bytes += more;
    return parseMap(bytes, kind, file.name());
}

class Batch {
public:
    Batch(RenderOptions options, Console& console) : recipe_{std::move(options), {}, {}}, console_(console) {
        for (Job& job : listJobs(recipe_.options)) {
            protectedFiles_.protectInput(job.input);
            firstJobByOutput_.emplace(job.output, outcomes_.size());
            outcomes_.push_back({std::move(job), {}, {}});
        }
    }

    ExitStatus run() {
        const RenderOptions& options = recipe_.options;
        if (!options.ignoredFlags.empty())
            console_.warning("these flags have no effect in Lapse: " + joined(options.ignoredFlags, ", "));
        try {
            prepare();
            renderAll();
        } catch (const FileError& error) {
            console_.error(error.what());
            for (JobOutcome& outcome : outcomes_)
                outcome.error = error.what();
        }
        if (options.json)
            printResult(renderJson(outcomes_, options));

        const auto failures =
            std::ranges::count_if(outcomes_, [](const JobOutcome& each) { return !each.result; });
        if (failures > 0 && outcomes_.size() > 1)
            console_.error(std::to_string(failures) + " of " + std::to_string(outcomes_.size()) +
                           " files failed");
        return failures > 0 ? fileFailed : success;
    }

private:
    void prepare() {
        const RenderOptions& options = recipe_.options;
        recipe_.timeMap = loadMap(options.timeMapFile, MapKind::time, protectedFiles_);
        recipe_.pitchMap = loadMap(options.pitchMapFile, options.pitchMapKind, protectedFiles_);
        std::error_code error;
        if (options.outputFolder)
            std::filesystem::create_directories(toPath(*options.outputFolder), error);
        if (error)
            throw FileError(*options.outputFolder, "cannot create this folder: " + error.message());
    }

    void renderAll() {
        if (!recipe_.options.quiet)
            console_.showProgress(outcomes_.size());
        std::vector<std::thread> workers;
        try {
            while (workers.size() + 1 < std::min<std::size_t>(recipe_.options.jobs, outcomes_.size()))
                workers.emplace_back([this] { work(); });
        } catch (const std::system_error&) {
            console_.warning("the system allows only " + std::to_string(workers.size() + 1) +
                             " jobs at once");
        }
        work();
        for (std::thread& worker : workers)
            worker.join();
        throwIfInterrupted();
        console_.hideProgress();
    }

    void work() {
        const InterruptWhen signalled(signalWasNoted);
        try {
            for (std::size_t index = nextJob_++; index < outcomes_.size(); index = nextJob_++) {
                renderOne(index);
                console_.setProgress(index, 1);
            }
        } catch (const Interrupted&) {
            return; // renderAll throws it again once every thread has cleaned up
        }
    }

    void renderOne(std::size_t index) {
        JobOutcome& outcome = outcomes_[index];
        const Job& job = outcome.job;
        try {
            if (const std::size_t first = firstJobByOutput_.at(job.output); first != index)
                throw FileError(job.input, "skipped, because " + outcomes_[first].job.input +
                                               " already goes to " + job.output);
            outcome.result = renderJob(job, recipe_, protectedFiles_,
                                       [&](double fraction) { console_.setProgress(index, fraction); });
        } catch (const FileError& error) {
            outcome.error = error.what();
        } catch (const std::exception& error) {
            outcome.error = job.input + ": " + causeOf(error);
        }
        if (!outcome.result)
            return console_.error(outcome.error);
        for (const std::string& warning : outcome.result->warnings)
            console_.warning(warning);
        if (!recipe_.options.quiet && !recipe_.options.json)
            console_.note(summaryLine(job, *outcome.result));
    }

    Recipe recipe_;
    Console& console_;
    ProtectedFiles protectedFiles_;
    std::vector<JobOutcome> outcomes_;
    std::map<std::string, std::size_t> firstJobByOutput_;
    std::atomic<std::size_t> nextJob_ = 0;
};

} // namespace

ExitStatus runCommand(RenderOptions options, Console& console) {
    return Batch(std::move(options), console).run();
}

} // namespace lapse::cli
