#include "Plugin/Practice/Sources.h"

#include "Plugin/Processor.h"

namespace lapse::plugin {
namespace {

constexpr std::array idsOfBothSources{Id::bypass,     Id::limiter,   Id::taps,      Id::exact,
                                      Id::mdctWindow, Id::dftWindow, Id::clipTempo, Id::inputLevel};

std::size_t indexOf(players::Source source) {
    return static_cast<std::size_t>(source);
}

} // namespace

players::Source Sources::heard() const {
    return static_cast<players::Source>(static_cast<int>(processor_.parameter(Id::source).value()));
}

Sources::Job Sources::present() const {
    Values values = processor_.values();
    // A song comes back with its trainer off, at the speed that it had got to.
    if (values[Id::trainer] != 0 && heard() == players::Source::clip)
        values[Id::speed] = specOf(Id::speed).snapped(processor_.practice().heardSpeed());
    return {values, processor_.presetLabel(), processor_.targetTempo()};
}

void Sources::keepUp() {
    const players::Source source = heard();
    if (noted_.exchange(source) != source && switchedByFoot_.exchange(false))
        apply(keptFor(source));
    const std::scoped_lock lock(mutex_);
    const Job job = present();
    jobs_[indexOf(job.values.controls().source)] = job;
}

void Sources::switchTo(players::Source source) {
    keepUp();
    if (source != heard())
        apply(keptFor(source));
}

Sources::Job Sources::keptFor(players::Source source) const {
    const Values now = processor_.values();
    Job job;
    // With nothing kept, the quality stays, unless it is one that gives up sound for latency and has no need
    // to.
    job.values.setQualityPlace(source == players::Source::live
                                   ? now.qualityPlace()
                                   : std::max(now.qualityPlace(), Values().qualityPlace()));
    {
        const std::scoped_lock lock(mutex_);
        job = jobs_[indexOf(source)].value_or(job);
    }
    job.values = job.values.with(idsOfBothSources, now).with(std::array{Id::trainer, Id::freeze}, Values());
    job.values[Id::source] = static_cast<double>(source);
    return job;
}

Sources::Job Sources::jobOf(players::Source source) const {
    return source == heard() ? present() : keptFor(source);
}

void Sources::setJobOf(players::Source source, const Job& job) {
    if (source == heard())
        apply(job);
    const std::scoped_lock lock(mutex_);
    jobs_[indexOf(source)] = job;
}

void Sources::apply(const Job& job) {
    processor_.setTargetTempo(job.targetBeatsPerMinute);
    processor_.setPresetLabel(job.preset);
    processor_.editTo(job.values);
}

std::optional<Values> Sources::setAside() const {
    const std::scoped_lock lock(mutex_);
    const std::optional<Job>& job = jobs_[1 - indexOf(heard())];
    return job ? std::optional(job->values) : std::nullopt;
}

void Sources::restore(const std::optional<Values>& setAside) {
    const Job job = present();
    const players::Source source = heard();
    const std::scoped_lock lock(mutex_);
    noted_ = source;
    jobs_[indexOf(source)] = job;
    jobs_[1 - indexOf(source)] =
        setAside ? std::optional(Job{*setAside, {}, job.targetBeatsPerMinute}) : std::nullopt;
}

} // namespace lapse::plugin
