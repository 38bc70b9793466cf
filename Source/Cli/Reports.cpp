#include "Cli/Reports.h"

#include "Formats/System/Text.h"

#include <nlohmann/json.hpp>

#include <cmath>

namespace lapse::cli {
namespace {

using Json = nlohmann::ordered_json;

/// Null for no reading and for an infinite one.
Json rounded(std::optional<double> value, int decimals) {
    if (!value || !std::isfinite(*value))
        return nullptr;
    const double scale = std::pow(10.0, decimals);
    return std::round(*value * scale) / scale;
}

std::string jsonText(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

double secondsOf(std::int64_t frames, const RenderResult& result) {
    return static_cast<double>(frames) / result.inputRateHz;
}

double timesRealTime(const RenderResult& result) {
    return secondsOf(result.report.inputFrames, result) / result.elapsedSeconds;
}

Json outcomeJson(const JobOutcome& outcome, const RenderOptions& options) {
    const Tone& tone = options.converter.tone;
    const Isolation& isolation = options.isolation;
    Json json;
    json["input"] = outcome.job.input;
    json["output"] = outcome.job.output;
    json["error"] = outcome.result ? Json() : Json(outcome.error);
    if (!outcome.result)
        return json;
    const RenderResult& result = *outcome.result;
    const auto format = result.output.sampleFormat;
    json["format"] = nameOf(outcome.job.container);
    json["bits"] = format ? Json(sampleFormatNames[static_cast<std::size_t>(*format)]) : Json();
    json["sample_rate"] = result.output.sampleRateHz;
    json["input_sample_rate"] = result.inputRateHz;
    json["channels"] = result.output.channels;
    json["input_frames"] = result.report.inputFrames;
    json["output_frames"] = result.written.samples;
    json["peak_db"] = rounded(20 * std::log10(result.written.peak * result.written.gain), 3);
    json["gain_db"] = rounded(20 * std::log10(result.written.gain), 3);
    json["part"] = partNames[static_cast<std::size_t>(isolation.part)];
    json["spares_bass"] = isolation.sparesBass;
    json["band_low_hz"] = isolation.lowHz;
    json["band_high_hz"] = std::isinf(isolation.highHz) ? Json() : Json(isolation.highHz);
    json["m_tot"] = tone.exact ? Json() : Json(tone.taps);
    json["snr_db"] = rounded(result.report.snrDb, 2);
    json["direct_share"] = rounded(result.report.directShare, 4);
    json["elapsed_seconds"] = rounded(result.elapsedSeconds, 6);
    json["times_real_time"] = rounded(timesRealTime(result), 1);
    json["warnings"] = result.warnings;
    return json;
}

} // namespace

std::string summaryLine(const Job& job, const RenderResult& result) {
    std::string line = (job.output == standardStream ? "standard output" : job.output) + ": " +
                       fixedNumber(secondsOf(result.report.inputFrames, result), 2) + " s -> " +
                       fixedNumber(secondsOf(result.report.outputFrames, result), 2) + " s";
    if (result.written.peak > 0)
        line +=
            ", peak " + fixedNumber(20 * std::log10(result.written.peak * result.written.gain), 1) + " dBFS";
    if (result.report.snrDb)
        line += ", conversion SNR " + fixedNumber(*result.report.snrDb, 1) + " dB";
    if (result.report.snrDb && result.report.directShare < 1)
        line +=
            " on the " + fixedNumber(100 * result.report.directShare, 0) + " % of frames converted directly";
    const double speed = timesRealTime(result);
    return line + ", " + fixedNumber(speed, speed < 10 ? 1 : 0) + "x real time";
}

std::string renderJson(std::span<const JobOutcome> outcomes, const RenderOptions& options) {
    Json all = Json::array();
    for (const JobOutcome& outcome : outcomes)
        all.push_back(outcomeJson(outcome, options));
    return jsonText(options.outputFolder ? all : all.front());
}

std::string snrTable(std::span<const SnrRow> rows) {
    std::string table = "m_tot   m0   m+   m-  predicted_db  measured_db\n";
    const auto addCell = [&](const std::string& text, std::size_t columns) {
        table.append(columns - std::min(columns, text.size()), ' ').append(text);
    };
    for (const SnrRow& row : rows) {
        addCell(row.totalTaps ? std::to_string(*row.totalTaps) : "exact", 5);
        for (std::size_t filter = 0; filter < 3; ++filter)
            addCell(row.predicted ? std::to_string(row.predicted->taps[filter]) : "-", 5);
        addCell(row.predicted ? fixedNumber(row.predicted->snrDb, 1) : "-", 14);
        addCell(row.measuredDb ? fixedNumber(*row.measuredDb, 1) : "-", 13);
        table += '\n';
    }
    return table;
}

std::string snrJson(std::span<const SnrRow> rows, bool isSweep) {
    Json all = Json::array();
    for (const SnrRow& row : rows) {
        Json& json = all.emplace_back();
        json["m_tot"] = row.totalTaps ? Json(*row.totalTaps) : Json();
        json["taps"] = row.predicted ? Json(row.predicted->taps) : Json();
        json["predicted_db"] = row.predicted ? rounded(row.predicted->snrDb, 2) : Json();
        json["measured_db"] = rounded(row.measuredDb, 2);
    }
    return jsonText(isSweep ? all : all.front());
}

} // namespace lapse::cli
