// A study: its estimates, its runs' histograms and series, and its failures.
"use strict";

/** @param {StudyStatistic} statistic */
function replicationsCard(statistic) {
    const { values = [], estimates: [estimate] } = statistic, title = statisticTitle(statistic);
    const [left, right] = [-0.5, values.length - 0.5];
    const runs = curve(hue(0), values.map((y, i) => ({ x: i, y, tip: `replication ${i + 1}: ${spell(y, 6)}` })),
        { showLine: false, pointRadius: values.length > 60 ? 1.5 : 3 });
    const mean = curve(hue(1), [left, right].map(x => estimatePoint(x, estimate, "all")),
        { pointRadius: 0, intervals: "band" });
    const shown = values.length < estimate[3] ? `the first ${values.length} runs` : "each run";
    return card(title, `${QUOTED[statistic.kind]} of ${shown}, around the mean of all and its 95% interval`,
        plot(`${title} by replication`, [runs, mean],
            { x: "replication", names: values.map((_, i) => String(i + 1)), floats: true }));
}

/** @param {Study} study */
function estimatesContents({ statistics }) {
    const rows = statistics.flatMap(statistic => figuresOf(statistic).map(({ name, estimates: [estimate] }, i) => {
        const [, low, high, runs] = estimate;
        return [i === 0 && named(statisticTitle(statistic)), make("span", "note", name.toLowerCase()),
            make("b", "", spellEstimate(estimate)), low === null ? "–" : `${spell(low, 6)} to ${spell(high, 6)}`,
            spell(runs)];
    }));
    return [
        card("", "", table(["statistic", "figure", "estimate", "95% interval", "runs"], rows)),
        cards(statistics.filter(({ values = [] }) => values.length > 1).map(replicationsCard)),
    ];
}

/** @param {StudyStatistic} statistic @param {Detail} detail @param {Study} study */
function detailCards(statistic, { histogram, series, intervals = 0 }, study) {
    const title = statisticTitle(statistic), figure = statistic.kind === "counter" ? "Total" : "Mean";
    const shown = series && series.length < intervals ? `${series.length} of the ${spell(intervals)} periods`
        : "each period";
    return [
        histogram && histogramCard(title, "Share of the values of all replications", histogram),
        series && seriesCard(title, `${figure} in ${shown}${study.replications > 1 ? ", with its 95% interval" : ""}`,
            series),
    ];
}

/** @param {Study} study */
function detailsSection(study) {
    const { axes, statistics, point_count: pointCount } = study;
    const points = (statistics.length > 0 && statistics[0].details || []).map(detail => pointTitle(axes, detail.point));
    if (points.length === 0)
        return undefined;
    const place = make("div", "stack");
    const draw = (/** @type {number} */ choice) => show(place, [
        cards(statistics.flatMap(statistic =>
            (statistic.details ? detailCards(statistic, statistic.details[choice], study) : []))),
    ]);
    draw(0);
    return section("Within the runs", axes.length > 0 && menu("at", points, 0, draw), place,
        note(points.length < pointCount &&
            `The page holds these for ${points.length} of the ${spell(pointCount)} points.`));
}

/** @param {Study} study */
function failuresSection({ failures, failure_count: count }) {
    return count > 0 && section("Runs that failed",
        ...failures.map(([reason, command]) =>
            make("div", "card stack warning", make("p", "", named(reason)), make("p", "", make("code", "", command)))),
        note(failures.length < count && `The first ${failures.length} of ${spell(count)}.`));
}

/** @param {Study} study */
function studySections(study) {
    const { axes, statistics, point_count: points, statistic_count: count } = study;
    if (statistics.length === 0)
        return [section("Statistics", note("No run recorded any.")), failuresSection(study)];
    const shownPoints = statistics[0].estimates.length, charted = statistics.filter(({ details }) => details).length;
    const shown = axes.length > 0 ? charted : statistics.length;
    return [
        section(axes.length > 0 ? `Sweep over ${axes.map(axis => axis.name).join(", ")}` : "Statistics",
            ...(axes.length > 0 ? [new Sweep(study).element] : estimatesContents(study)),
            note(shownPoints < points &&
                `${spell(shownPoints)} of the ${spell(points)} points, evenly spread; --report has all.`),
            note(shown < count && `${shown} of the ${spell(count)} statistics; --report has all.`)),
        detailsSection(study),
        failuresSection(study),
    ];
}
