#include "Cli/Snr/SnrPlot.h"

#include "Cli/Errors.h"
#include "Formats/System/Text.h"

#include <algorithm>
#include <cmath>

namespace lapse::cli {
namespace {

constexpr double plotLeft = 64, plotRight = 696, plotTop = 72, plotBottom = 400;
constexpr int gridStepDb = 20;
constexpr const char* measuredColour = "#c2410c";

std::string xmlText(const std::string& text) {
    std::string escaped;
    for (const char letter : printable(text))
        escaped += letter == '<'   ? "&lt;"
                   : letter == '>' ? "&gt;"
                   : letter == '&' ? "&amp;"
                                   : std::string(1, letter);
    return escaped;
}

std::string svgPoint(double x, double y) {
    return fixedNumber(x, 1) + "," + fixedNumber(y, 1) + " ";
}

std::string svgLabel(double x, double y, const std::string& anchor, const std::string& text,
                     const std::string& attributes = "") {
    return "<text x='" + fixedNumber(x, 1) + "' y='" + fixedNumber(y, 1) + "' text-anchor='" + anchor + "'" +
           attributes + ">" + xmlText(text) + "</text>\n";
}

std::string svgDot(double x, double y) {
    return "<circle cx='" + fixedNumber(x, 1) + "' cy='" + fixedNumber(y, 1) + "' r='3.5' fill='" +
           measuredColour + "'/>\n";
}

std::string svgLine(const std::string& points, bool isGrid) {
    return "<polyline points='" + points + "' fill='none' " +
           (isGrid ? "stroke='#ddd'" : "stroke='#1d4ed8' stroke-width='2'") + "/>\n";
}

/// Taps are on a logarithmic axis, because most of the rise is below 32.
struct PlotAxes {
    int mostTaps = 2, lowestDb = 0, highestDb = gridStepDb;

    void include(double snrDb) {
        lowestDb = std::min(lowestDb, gridStepDb * static_cast<int>(std::floor(snrDb / gridStepDb)));
        highestDb = std::max(highestDb, gridStepDb * static_cast<int>(std::ceil(snrDb / gridStepDb)));
    }

    [[nodiscard]] double x(int taps) const {
        return std::lerp(plotLeft, plotRight, std::log(taps) / std::log(mostTaps));
    }

    [[nodiscard]] double y(double snrDb) const {
        return std::lerp(plotBottom, plotTop, (snrDb - lowestDb) / (highestDb - lowestDb));
    }

    [[nodiscard]] std::string draw() const {
        std::string svg;
        for (int level = lowestDb; level <= highestDb; level += gridStepDb)
            svg += svgLine(svgPoint(plotLeft, y(level)) + svgPoint(plotRight, y(level)), true) +
                   svgLabel(plotLeft - 8, y(level) + 4, "end", std::to_string(level) + " dB");
        for (int taps = 1; taps <= mostTaps; taps *= 2)
            svg += svgLine(svgPoint(x(taps), plotTop) + svgPoint(x(taps), plotBottom), true) +
                   svgLabel(x(taps), plotBottom + 20, "middle", std::to_string(taps));
        return svg + svgLabel((plotLeft + plotRight) / 2, plotBottom + 42, "middle", "taps (m_tot)");
    }
};

} // namespace

std::string plotSnr(std::span<const SnrRow> rows, const std::string& title, const std::string& subtitle) {
    PlotAxes axes;
    for (const SnrRow& row : rows)
        if (row.totalTaps && row.predicted) {
            axes.mostTaps = std::max(axes.mostTaps, *row.totalTaps);
            axes.include(row.predicted->snrDb);
            axes.include(row.measuredDb.value_or(0));
        }

    std::string curve, dots;
    for (const SnrRow& row : rows)
        if (row.totalTaps && row.predicted) {
            curve += svgPoint(axes.x(*row.totalTaps), axes.y(row.predicted->snrDb));
            dots += row.measuredDb ? svgDot(axes.x(*row.totalTaps), axes.y(*row.measuredDb)) : "";
        }
    const double keyX = plotLeft + 24, keyY = plotTop + 20;
    return "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 720 456' width='720' height='456' "
           "font-family='sans-serif' font-size='13'>\n<rect width='720' height='456' fill='white'/>\n" +
           svgLabel(plotLeft, 28, "start", title, " font-size='16'") +
           svgLabel(plotLeft, 50, "start", subtitle) + axes.draw() + svgLine(curve, false) + dots +
           svgLine(svgPoint(keyX - 10, keyY) + svgPoint(keyX + 10, keyY), false) +
           svgLabel(keyX + 18, keyY + 4, "start", "predicted for white noise") + svgDot(keyX, keyY + 20) +
           svgLabel(keyX + 18, keyY + 24, "start", "measured") + "</svg>\n";
}

} // namespace lapse::cli
