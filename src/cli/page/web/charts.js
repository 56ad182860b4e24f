// Charts, drawn by Chart.js. It has no intervals, so a plug-in adds them.
"use strict";

const WHISKER_PIXELS = 5, MOST_WHISKERS = 40, BAND_OPACITY = 0.16, SLIGHT_DIP = 0.02;

/** @typedef {{x: number, low: number, high: number}} Span In pixels. */

/** @param {Chart} chart @param {Dataset} dataset @returns {Span[][]} Stretches without a gap. */
function stretchesOf({ scales: { x, y } }, dataset) {
    /** @type {Span[][]} */
    const stretches = [[]];
    for (const point of dataset.data) {
        if (typeof point.low === "number" && typeof point.high === "number")
            stretches[0].push({
                x: x.getPixelForValue(point.x), low: y.getPixelForValue(point.low),
                high: y.getPixelForValue(point.high),
            });
        else
            stretches.unshift([]);
    }
    return stretches;
}

/** @param {CanvasRenderingContext2D} pen @param {Span[]} spans */
function drawBand(pen, spans) {
    pen.globalAlpha = BAND_OPACITY;
    spans.forEach(({ x, high }) => pen.lineTo(x, high));
    [...spans].reverse().forEach(({ x, low }) => pen.lineTo(x, low));
    pen.fill();
}

/** @param {CanvasRenderingContext2D} pen @param {Span[]} spans */
function drawWhiskers(pen, spans) {
    for (const { x, low, high } of spans) {
        pen.moveTo(x, low);
        pen.lineTo(x, high);
        for (const y of [low, high]) {
            pen.moveTo(x - WHISKER_PIXELS, y);
            pen.lineTo(x + WHISKER_PIXELS, y);
        }
    }
    pen.stroke();
}

/** @param {Chart} chart */
function drawIntervals(chart) {
    const pen = chart.ctx;
    chart.data.datasets.forEach((dataset, i) => {
        for (const spans of dataset.intervals && chart.isDatasetVisible(i) ? stretchesOf(chart, dataset) : []) {
            pen.save();
            pen.fillStyle = pen.strokeStyle = dataset.borderColor || "";
            pen.lineWidth = 1.5;
            pen.beginPath();
            (dataset.intervals === "band" ? drawBand : drawWhiskers)(pen, spans);
            pen.restore();
        }
    });
}

/** @param {string} colour @param {PlotPoint[]} data @param {Partial<Dataset>} [style] @returns {Dataset} */
function curve(colour, data, style) {
    const isAlone = (/** @type {number} */ i) => [data[i - 1], data[i + 1]].every(near => !near || near.y === null);
    const hasLonePoints = data.some((point, i) => point.y !== null && isAlone(i));
    const isSparse = data.length <= MOST_WHISKERS;
    return {
        data, borderColor: colour, backgroundColor: colour, borderWidth: isSparse ? 2 : 1.5,
        pointRadius: isSparse ? 2.5 : hasLonePoints ? 1.5 : 0, intervals: isSparse ? "whiskers" : "band", ...style,
    };
}

/** @param {number} x @param {Estimate} estimate @param {string} place @returns {PlotPoint} */
function estimatePoint(x, estimate, place) {
    const [y, low, high, runs] = estimate;
    return { x, y, low, high, tip: `${place}: ${spellEstimate(estimate)} (${counted(runs, "run")})` };
}

/**
 * @typedef {object} Axes
 * @property {string} x Its title.
 * @property {string[]} [names] Of the positions 0, 1, ..., if x is no number.
 * @property {[number, number]} [range] Of x.
 * @property {number[]} [marks] The ticks of x.
 * @property {boolean} [isLogarithmic] Of x.
 * @property {boolean} [floats] Whether y may leave out 0.
 * @property {(value: number) => string} [spellY]
 */

/** @param {Axes} axes */
function scaleOfX({ x, names, range, marks = names && [...names.keys()], isLogarithmic }) {
    const [min, max] = names ? [-0.5, names.length - 0.5] : range || [];
    const tick = (/** @type {number} */ at) => (names ? (names[at] || "").slice(0, 24) : spell(at, 8));
    /** @type {(scale: {ticks: {value: number}[]}) => void} */
    const afterBuildTicks = scale => {
        scale.ticks = marks ? marks.map(value => ({ value })) : scale.ticks;
    };
    return {
        type: isLogarithmic ? "logarithmic" : "linear", min, max, offset: false, afterBuildTicks,
        title: { display: true, text: isLogarithmic ? `${x}, on a logarithmic scale` : x },
        grid: { display: false, offset: false },
        ticks: { callback: tick, maxTicksLimit: 11, maxRotation: 0, autoSkipPadding: 12, includeBounds: false },
    };
}

/** @param {Dataset[]} datasets @param {Axes} axes */
function scaleOfY(datasets, { floats, spellY }) {
    const ends = datasets.flatMap(({ data }) => data.flatMap(({ low, high }) => [low, high]))
        .flatMap(end => (typeof end === "number" ? [end] : []));
    const high = Math.max(...ends), low = Math.min(...ends);
    const dipsOnly = low < 0 && -low < SLIGHT_DIP * high; // then it is not worth a step of the axis
    return {
        beginAtZero: !floats, grid: { drawBorder: false, tickLength: 0 },
        ...(ends.length ? { suggestedMin: dipsOnly ? 0 : low, suggestedMax: high } : {}),
        ticks: { callback: spellY || ((/** @type {number} */ at) => spell(at, 8)), maxTicksLimit: 6, padding: 8 },
    };
}

/** @type {(() => void)[]} A chart measures its canvas, so it waits until that is in the document. */
const undrawn = [];

/** @param {string} description @param {Dataset[]} datasets @param {Axes} axes */
function plot(description, datasets, axes) {
    const canvas = make("canvas", "");
    canvas.setAttribute("role", "img");
    canvas.setAttribute("aria-label", description);
    const label = (/** @type {{raw: PlotPoint}} */ item) => item.raw.tip;
    const options = {
        animation: false, maintainAspectRatio: false, interaction: { mode: "nearest", intersect: false },
        scales: { x: scaleOfX(axes), y: scaleOfY(datasets, axes) },
        plugins: {
            legend: { display: datasets.some(set => set.label), align: "end", labels: { boxWidth: 14, boxHeight: 2 } },
            tooltip: { displayColors: false, callbacks: { title: () => "", label } },
        },
    };
    const plugins = [{ id: "intervals", beforeDatasetsDraw: drawIntervals }];
    undrawn.push(() => new Chart(canvas, { type: "line", data: { datasets }, options, plugins }));
    return make("div", "plot", canvas);
}

/**
 * Puts contents in the document, with their charts, in place of what was there.
 * @param {Element} place
 * @param {Content[]} contents
 */
function show(place, contents) {
    Object.values(Chart.instances).filter(chart => place.contains(chart.canvas)).forEach(chart => chart.destroy());
    fill(place, contents);
    if (!place.isConnected)
        return;
    Chart.defaults.color = themed("faint");
    Chart.defaults.borderColor = themed("rule");
    Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
    undrawn.splice(0).forEach(draw => draw());
}
