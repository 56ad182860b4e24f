// Advice. Each rule is silent unless its figures pass a threshold; docs/pictures.md lists them.
"use strict";

const SHORTEST_SECONDS = 0.2, LONG_WAIT = 0.4, UNEVEN_WAIT = 0.25, MUCH_UNDONE = 0.2, MAIN_CULPRIT = 0.25;
const WIDE_INTERVAL = 0.1, FINE_INTERVAL = 0.05;
const RELY_ON_LOOKAHEAD = ["conservative", "null-message"];

/** @param {Run} run */
function waitingShares(run) {
    return run.nodes.map(node => shareOf(node.blocked_seconds, run.wall_seconds));
}

/** @param {Run} run */
function undoneShare({ nodes }) {
    const undone = sum(nodes.map(node => node.rolled_back));
    return shareOf(undone, undone + sum(nodes.map(node => node.transitions)));
}

/** @param {string[]} names */
function quoted(names) {
    return names.map(name => `“${name}”`).join(", ");
}

/** @param {Run} run @returns {Advice | false} */
function adviseOnPromises(run) {
    const waits = waitingShares(run).filter((_, i) => RELY_ON_LOOKAHEAD.includes(run.nodes[i].controller));
    const { may_stop: mayStop, lack_lookahead: lackLookahead } = run.types, wait = shareOf(sum(waits), waits.length);
    const causes = [
        mayStop.length > 0 &&
            `Types without DOHS_NEVER_STOPS hold back every node, since they might stop the run: ${quoted(mayStop)}.`,
        lackLookahead.length > 0 &&
            `Types with neither least_delay nor lookahead may send at any moment: ${quoted(lackLookahead)}.`,
    ].filter(Boolean);
    return wait >= LONG_WAIT && causes.length > 0 && {
        finding: `The conservative nodes were blocked ${spellShare(wait)} of the time`,
        remedy: `The likely cause is what the model does not promise. ${causes.join(" ")} ` +
            "Declare what is true of them, or use a controller that needs no promises.",
        command: "--controller time-warp",
    };
}

/** @param {Run} run @returns {Advice | false} */
function adviseOnBalance(run) {
    const waits = waitingShares(run), idlest = greatest(waits), busiest = greatest(waits.map(wait => -wait));
    if (waits[idlest] < LONG_WAIT || waits[busiest] >= LONG_WAIT || waits[idlest] - waits[busiest] < UNEVEN_WAIT)
        return false;
    const finding = `Node ${idlest} waited ${spellShare(waits[idlest])} of the time, ` +
        `but node ${busiest} only ${spellShare(waits[busiest])}`;
    if (run.atomics <= run.nodes.length)
        return { finding, remedy: `Use fewer nodes: the model has only ${counted(run.atomics, "atomic model")}.` };
    return {
        finding, remedy: "Partition by measured load: save it in one run, and use it in the next.",
        command: "--save-load model.load, then --load model.load",
    };
}

/** @param {Run} run @returns {Advice | false} */
function adviseOnIdleness(run) {
    const waits = waitingShares(run), least = waits[greatest(waits.map(wait => -wait))];
    return least >= LONG_WAIT && !adviseOnPromises(run) && {
        finding: `Every node waited at least ${spellShare(least)} of the time`,
        remedy: "Either too few events could run at once, or the nodes had to share cores. Compare with fewer nodes.",
    };
}

/** @param {Run} run @returns {Advice | false} */
function adviseOnRollbacks(run) {
    const [path, caused] = run.culprits[0] || ["", 0];
    const share = shareOf(caused, sum(run.nodes.map(node => node.rollbacks)));
    return undoneShare(run) >= MUCH_UNDONE && {
        finding: `${spellShare(undoneShare(run))} of the transitions were undone`,
        remedy: share >= MAIN_CULPRIT
            ? `${quoted([path])} caused at least ${spellShare(share)} of the rollbacks: ` +
                "a partition file can put it on the node of its receivers."
            : "No one component stands out. A partition by measured load keeps heavy traffic within a node.",
        command: share >= MAIN_CULPRIT ? "--save-partition model.partition, then --partition model.partition"
            : "--save-load model.load, then --load model.load",
    };
}

/** @param {Run} run @returns {Advice | false} */
function adviseOnPace({ pace }) {
    return pace !== null && pace.missed > 0 && {
        finding: `${spell(pace.missed)} of ${counted(pace.deadlines, "deadline")} missed, ` +
            `with a lateness of ${spellSeconds(pace.lateness_worst)} at worst`,
        remedy: "Nothing was skipped, so the results stand. To keep time, give each node a core of its own, " +
            "or lower the speed of --realtime.",
    };
}

/**
 * A run that kept real time had nothing to gain from a better layout.
 * @param {Run} run
 * @returns {Advice[]}
 */
function adviseOnLayout(run) {
    const hasKeptTime = run.pace !== null && run.pace.missed === 0;
    const rules = run.nodes.length > 1 && run.wall_seconds >= SHORTEST_SECONDS && !hasKeptTime
        ? [adviseOnPromises, adviseOnBalance, adviseOnIdleness, adviseOnRollbacks] : [];
    return rules.flatMap(rule => rule(run) || []);
}

/** @param {Pick<RunPage, "run" | "statistics">} page @returns {Advice[]} */
function adviseOnRun({ run, statistics }) {
    const single = statistics.count > 0 && {
        finding: "One run gives no confidence interval",
        remedy: "Its values depend on each other, so their deviation does not tell how sure a mean is. " +
            "If the model draws random numbers, replicate it.",
        command: "--replications 10",
    };
    return [adviseOnPace(run), ...adviseOnLayout(run), single].flatMap(advice => advice || []);
}

/**
 * The median, over the points, of the interval's half-width as a share of the mean.
 * @param {StudyStatistic} statistic
 */
function typicalWidth({ estimates }) {
    const widths = estimates.flatMap(([mean, low, high]) =>
        (mean === null || low === null || high === null || low * high <= 0 ? [] : [(high - low) / 2 / Math.abs(mean)]));
    return widths.sort((a, b) => a - b)[Math.floor(widths.length / 2)] || 0;
}

/**
 * An interval that holds 0 has no useful relative width, and is passed over.
 * @param {Pick<Study, "statistics" | "replications" | "axes">} study
 * @returns {Advice | false}
 */
function adviseOnPrecision({ statistics, replications, axes }) {
    const widths = statistics.map(typicalWidth), widest = greatest(widths);
    const needed = Math.ceil(replications * (widths[widest] / FINE_INTERVAL) ** 2);
    return widths[widest] > WIDE_INTERVAL && {
        finding: `${quoted([statisticTitle(statistics[widest])])} is known only to ` +
            `±${spellShare(widths[widest])}${axes.length > 0 ? " at a typical point" : ""}`,
        remedy: `For ±${spellShare(FINE_INTERVAL)}, make the runs longer, or make roughly this many.`,
        command: `--replications ${Number(needed.toPrecision(2))}`,
    };
}

/** @param {Study} study @returns {Advice[]} */
function adviseOnStudy(study) {
    const failed = study.failure_count > 0 && study.succeeded > 0 && {
        finding: `${counted(study.failure_count, "run")} failed`,
        remedy: "The figures leave them out. If the runs that fail are the unusual ones, that biases the rest: " +
            "mend them first.",
    };
    const single = study.replications === 1 && study.statistics.length > 0 && {
        finding: "One run a point gives no confidence interval",
        remedy: "If the model draws random numbers, a difference between points may be chance. Replicate them.",
        command: "--replications 10",
    };
    return [failed, single, adviseOnPrecision(study)].flatMap(advice => advice || []);
}
