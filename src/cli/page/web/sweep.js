// A sweep as curves: one axis of the grid runs across, one gives a curve for each value, and the rest are held.
"use strict";

const MOST_CURVES = 8, MOST_COLUMNS = 24;
const CROWDED = 0.15, MARGIN = 0.025, LEAST_TICK_GAP = 0.09; // shares of an axis

/** @param {StudyStatistic} statistic */
function statisticTitle({ name, path }) {
    return path === null ? name : `${name} in ${path}`;
}

const QUANTILE_NAMES = ["Median", "95th percentile", "99th percentile"];

/**
 * The figure to quote comes first.
 * @param {StudyStatistic} statistic
 */
function figuresOf({ kind, estimates, quantiles }) {
    const percentiles = quantiles.map((of, i) => ({ name: QUANTILE_NAMES[i], estimates: of }));
    return [{ name: QUOTED[kind], estimates }, ...percentiles];
}

/** @param {Axis[]} axes @param {number[]} place A position along each axis. */
function pointAt(axes, place) {
    return axes.reduce((point, axis, i) => point * axis.values.length + place[i], 0);
}

/** @param {Axis[]} axes @param {number} point */
function pointTitle(axes, point) {
    let rest = point;
    return [...axes].reverse().map(({ name, values }) => {
        const value = values[rest % values.length];
        rest = Math.floor(rest / values.length);
        return `${name} = ${value}`;
    }).reverse().join(", ");
}

/** @param {Axis} axis @returns {number[] | undefined} */
function numbersOf({ values }) {
    const numbers = values.map(value => (value.trim() === "" ? NaN : Number(value)));
    return numbers.length > 1 && numbers.every(Number.isFinite) ? numbers : undefined;
}

class Sweep {
    /** @param {Study} study */
    constructor(study) {
        this.study = study;
        this.held = study.axes.map(() => 0);
        this.across = greatest(study.axes.map(axis => axis.values.length));
        this.figure = 0;
        this.element = make("div", "stack");
        this.draw();
    }

    /** The axis that gives the curves, or -1. */
    get apart() {
        return this.study.axes.findIndex((axis, i) => i !== this.across && axis.values.length <= MOST_CURVES);
    }

    /** The points on show: for each curve, along the axis that runs across. */
    lines() {
        const { across, apart, held, study: { axes } } = this;
        return (apart < 0 ? [""] : axes[apart].values).map((value, line) => ({
            label: apart < 0 ? "" : `${axes[apart].name} = ${value}`.slice(0, 40),
            points: axes[across].values.map((_, step) =>
                pointAt(axes, held.map((at, i) => (i === across ? step : i === apart ? line : at)))),
        }));
    }

    /** @param {StudyStatistic} statistic */
    figureOf(statistic) {
        const figures = figuresOf(statistic);
        return figures[this.figure] || figures[0];
    }

    /** @param {StudyStatistic} statistic */
    curvesCard(statistic) {
        const { axes, replications } = this.study, axis = axes[this.across], numbers = numbersOf(axis);
        const { name, estimates } = this.figureOf(statistic);
        const datasets = this.lines().map(({ label, points }, line) => curve(hue(line),
            points.map((point, i) =>
                estimatePoint(numbers ? numbers[i] : i, estimates[point], pointTitle(axes, point)))
                .sort((a, b) => a.x - b.x),
            { label, showLine: Boolean(numbers) }));
        const title = statisticTitle(statistic);
        const basis = replications > 1 ? "with its 95% interval" : "from one run each";
        return card(title, `${name}, ${basis}`, plot(`${title} against ${axis.name}`, datasets,
            { x: axis.name, ...(numbers ? scaleFor(numbers) : { names: axis.values }) }));
    }

    figuresCard() {
        const { axes, statistics, replications } = this.study, columns = statistics.slice(0, MOST_COLUMNS);
        const points = this.lines().flatMap(line => line.points);
        const cell = (/** @type {Estimate} */ estimate) =>
            spellEstimate(estimate) +
                (estimate[3] > 0 && estimate[3] < replications ? ` (${counted(estimate[3], "run")})` : "");
        const figures = columns.map(column => this.figureOf(column));
        const headings = columns.map((column, i) =>
            make("div", "", make("b", "", named(statisticTitle(column))), note(figures[i].name.toLowerCase())));
        return card("", "", table(["point", ...headings], points.map(point =>
            [named(pointTitle(axes, point)), ...figures.map(figure => cell(figure.estimates[point]))])));
    }

    controls() {
        const { axes, statistics } = this.study;
        /** @type {(title: string, choices: string[], chosen: number, keep: (choice: number) => void) => Content} */
        const control = (title, choices, chosen, keep) => menu(title, choices, chosen, choice => {
            keep(choice);
            this.draw();
        });
        const controls = [
            axes.length > 1 && control("across", axes.map(axis => axis.name), this.across, to => this.across = to),
            ...axes.map((axis, i) => i !== this.across && i !== this.apart &&
                control(axis.name, axis.values, this.held[i], to => this.held[i] = to)),
            statistics.some(({ quantiles }) => quantiles.length > 0) &&
                control("histograms by", ["Mean", ...QUANTILE_NAMES], this.figure, to => this.figure = to),
        ];
        return controls.some(Boolean) && make("div", "row", ...controls);
    }

    draw() {
        const { statistics } = this.study;
        show(this.element, [
            this.controls(),
            cards(statistics.filter(statistic => statistic.details).map(statistic => this.curvesCard(statistic))),
            this.figuresCard(),
        ]);
    }
}

/**
 * An axis for the swept values, with room for the outermost whiskers. It is logarithmic if they would otherwise crowd
 * at its start, and they are its ticks if none are close together.
 * @param {number[]} numbers
 * @returns {Partial<Axes>}
 */
function scaleFor(numbers) {
    const sorted = [...numbers].sort((a, b) => a - b), last = sorted.length - 1;
    const isLogarithmic = last > 1 && sorted[0] > 0 && sorted[Math.floor(last / 2)] <= CROWDED * sorted[last];
    const places = isLogarithmic ? sorted.map(Math.log) : sorted, length = places[last] - places[0] || 1;
    const [low, high] = [places[0] - MARGIN * length, places[last] + MARGIN * length];
    const areApart = places.slice(1).every((place, i) => place - places[i] >= LEAST_TICK_GAP * length);
    return {
        isLogarithmic, range: isLogarithmic ? [Math.exp(low), Math.exp(high)] : [low, high],
        marks: areApart ? sorted : undefined,
    };
}
