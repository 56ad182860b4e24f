// Numbers and lists as people read them.
"use strict";

/** @param {Figure | undefined} value @param {number} digits */
function spell(value, digits = 4) {
    if (value === null || value === undefined || !Number.isFinite(value))
        return "–";
    const size = Math.abs(value);
    if (size !== 0 && (size < 1e-4 || size >= 1e12))
        return Number(value.toPrecision(digits)).toExponential().replace("+", "");
    return value.toLocaleString("en", size >= 10 ** digits ? { maximumFractionDigits: 0 }
        : { maximumSignificantDigits: digits });
}

/** @param {number} value */
function spellShort(value) {
    return value < 1e4 ? spell(value, 3)
        : value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 });
}

/**
 * Never rounds to none or all.
 * @param {number} share
 */
function spellShare(share) {
    if (share > 0 && share < 0.001)
        return "<0.1%";
    if (share < 1 && share > 0.999)
        return ">99.9%";
    return `${spell(100 * share, share > 0.99 ? 3 : 2)}%`;
}

/** @param {number} seconds */
function spellSeconds(seconds) {
    /** @type {[number, string]} */
    const [unit, name] = seconds < 1 ? [1e-3, "ms"] : seconds < 120 ? [1, "s"] : seconds < 7200 ? [60, "min"]
        : [3600, "h"];
    return `${spell(seconds / unit, 3)} ${name}`;
}

/**
 * The mean, to the second digit of the interval's half-width.
 * @param {Estimate} estimate
 */
function spellEstimate([mean, low, high]) {
    if (mean === null || low === null || high === null)
        return spell(mean);
    const half = high / 2 - low / 2;
    if (half === 0)
        return `${spell(mean, 6)} ± 0`;
    const digits = Math.floor(Math.log10(Math.abs(mean))) - Math.floor(Math.log10(half)) + 2;
    const decimals = 1 - Math.floor(Math.log10(half));
    if (decimals > 0 && decimals <= 6 && digits <= 10)
        return `${mean.toFixed(decimals)} ± ${half.toFixed(decimals)}`;
    return `${spell(mean, Math.min(Math.max(digits, 2), 10))} ± ${spell(Number(half.toPrecision(2)))}`;
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
    return `${spell(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {Effort} effort */
function spellLayout({ ranks, threads }) {
    return (ranks > 1 ? `${counted(ranks, "rank")} of ` : "") + counted(threads, "thread");
}

/** @param {number[]} values */
function sum(values) {
    return values.reduce((total, value) => total + value, 0);
}

/**
 * The position of the first greatest.
 * @param {number[]} values
 */
function greatest(values) {
    return values.reduce((best, value, i) => (value > values[best] ? i : best), 0);
}

/** @param {number} part @param {number} whole */
function shareOf(part, whole) {
    return whole > 0 ? Math.min(part / whole, 1) : 0;
}
