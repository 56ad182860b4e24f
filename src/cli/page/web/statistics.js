// The statistics of a single run.
"use strict";

/** @type {Record<Kind, string>} */
const QUOTED = { observations: "Mean", histogram: "Mean", counter: "Total", level: "Mean over time" };

/** @param {string} name @param {string} subtitle @param {Histogram} histogram */
function histogramCard(name, subtitle, { start, width, shares, below, above, zeroes }) {
    const end = start + shares.length * width;
    const data = shares.map((y, i) => ({
        x: start + (i + 0.5) * width, y,
        tip: `${spell(start + i * width, 8)} to ${spell(start + (i + 1) * width, 8)}: ${spellShare(y)}`,
    }));
    const omitted = [
        zeroes > 0 && `${spellShare(zeroes)} that are exactly 0`,
        below > 0 && `${spellShare(below)} below ${spell(start, 8)}`,
        above > 0 && `${spellShare(above)} above ${spell(end, 8)}`,
    ].filter(Boolean);
    /** @type {Dataset} */
    const bars = { type: "bar", data, backgroundColor: hue(0), barPercentage: 0.88, categoryPercentage: 1 };
    return card(name, `${subtitle}, in bars ${spell(width)} wide`,
        plot(`Histogram of ${name}`, [bars], { x: "value", range: [start, end], spellY: at => `${spell(100 * at)}%` }),
        note(omitted.length > 0 && `Not drawn: ${omitted.join(", ")}.`));
}

/** @param {string} name @param {string} subtitle @param {[number, number, Estimate][]} series */
function seriesCard(name, subtitle, series) {
    const data = series.map(([start, end, estimate]) =>
        estimatePoint(start / 2 + end / 2, estimate, `${spell(start, 8)} to ${spell(end, 8)}`));
    return card(name, subtitle, plot(`${name} over simulated time`, [curve(hue(2), data, { intervals: "band" })],
        { x: "simulated time", range: [series[0][0], series[series.length - 1][1]] }));
}

/** @param {Statistic} statistic */
function statisticCards({ name, kind, histogram, series, parts, part_count: partCount = 0 }) {
    const figure = kind === "counter" ? "Rate per unit of time" : "Mean";
    const shown = parts && parts.length < partCount ? `the highest ${parts.length} of ${spell(partCount)}`
        : "by component";
    return [
        histogram && histogramCard(name, "Share of the values", histogram),
        series && seriesCard(name, `${figure} in each interval of ${spell(series[0][1] - series[0][0])}`,
            series.map(([start, end, value]) => [start, end, [value, null, null, 1]])),
        parts && parts.length > 0 &&
            card(name, `${QUOTED[kind]}, ${shown}`, ranking(["component", "value"], parts, hue(7))),
    ];
}

/** @param {Statistic[]} rows */
function statisticsTable(rows) {
    const hasQuantiles = rows.some(row => row.median !== null);
    const headings = ["statistic", "kind", "count", rows.some(row => row.kind === "counter") ? "mean or total" : "mean",
        "deviation", "min", ...(hasQuantiles ? ["median", "95%", "99%"] : []), "max"];
    return table(headings, rows.map(row => [
        named(row.name), make("span", "note", row.kind), spell(row.count), make("b", "", spell(row.value, 5)),
        ...[row.deviation, row.min, ...(hasQuantiles ? [row.median, row.p95, row.p99] : []), row.max]
            .map(figure => (row.kind === "counter" ? "–" : spell(figure))),
    ]));
}

/** @param {RunPage["statistics"]} statistics */
function statisticsSection({ rows, count, chartable }) {
    if (count === 0)
        return section("Statistics", note("The model recorded none."));
    const charted = rows.filter(row => row.histogram || row.series || row.parts).length;
    return section("Statistics",
        card("", "", statisticsTable(rows),
            note(rows.length < count && `The first ${rows.length} of ${spell(count)}; --report has all.`)),
        cards(rows.flatMap(statisticCards)),
        note(charted < chartable && `Charts for the first ${charted} of ${spell(chartable)} statistics.`));
}
