// The advice and the spelling of figures, on made-up runs, since a real run's waiting is never the same twice.
"use strict";

/** @param {Partial<NodeReport>[]} nodes @param {Partial<Run>} [rest] @returns {string} */
function adviceFor(nodes, rest) {
    const node = { atomics: 50, transitions: 1000, rolled_back: 0, rollbacks: 0, remote_messages: 0 };
    /** @type {Run} */
    const run = {
        ranks: 1, threads: nodes.length, atomics: 100, transitions: 2000, end_time: 1, wall_seconds: 10,
        peak_rss_bytes: 0, timeline: [], culprits: [], pace: null, types: { may_stop: ["a"], lack_lookahead: ["b"] },
        nodes: nodes.map(given => ({ controller: "time-warp", blocked_seconds: 0, ...node, ...given })), ...rest,
    };
    return adviseOnRun({ run, statistics: { rows: [], count: 0, chartable: 0 } })
        .map(({ finding, remedy }) => `${finding}. ${remedy}`).join("\n");
}

/** @param {Estimate} estimate */
function adviceOnEstimate(estimate) {
    const advice = adviseOnPrecision({
        axes: [], replications: 10,
        statistics: [{ name: "wait", path: null, kind: "level", estimates: [estimate], quantiles: [] }],
    });
    return advice ? `${advice.finding} ${advice.command}` : "";
}

/** @returns {[string, RegExp][]} */
function ruleCases() {
    const none = /^$/, idle = { blocked_seconds: 6 }, blocked = { ...idle, controller: "conservative" };
    const wasteful = { rolled_back: 1000, rollbacks: 100 }, promised = { may_stop: [], lack_lookahead: [] };
    const pace = { speed: 1, deadlines: 800, missed: 0, lateness_worst: 0.25 };
    return [
        [adviceFor([{}, { blocked_seconds: 3, rolled_back: 100 }]), none],
        [adviceFor([{}, idle]), /^Node 1 waited 60% of the time.*measured load[^\n]*$/],
        [adviceFor([{}, idle], { atomics: 2 }), /fewer nodes/],
        [adviceFor([{}, { blocked_seconds: 0.09 }], { wall_seconds: 0.1 }), none],
        [adviceFor([idle, idle]), /^Every node waited at least 60%[^\n]*$/],
        [adviceFor([blocked, blocked]), /^The conservative.*60%.*DOHS_NEVER_STOPS.*“a”.*lookahead.*“b”[^\n]*$/],
        [adviceFor([blocked, blocked], { types: promised }), /^Every node waited/],
        [adviceFor([{ controller: "conservative" }, { controller: "conservative" }]), none],
        [adviceFor([wasteful, wasteful], { culprits: [["c", 150]] }), /^50% .* undone\. “c” caused at least 75%/],
        [adviceFor([wasteful, wasteful], { culprits: [["c", 5]] }), /undone.*No one component/],
        [adviceFor([{}, idle], { pace }), none],
        [adviceFor([{}, idle], { pace: { ...pace, missed: 4 } }), /^4 of 800 deadlines.*250 ms.*\nNode 1 waited/],
        [adviceOnEstimate([10, 8, 12, 10]), /±20% --replications 160$/],
        [adviceOnEstimate([10, 9.5, 10.5, 10]), none],
        [adviceOnEstimate([0.1, -1, 1.2, 10]), none],
        [spellEstimate([2.3, 2.2877, 2.3123, 9]), /^2\.300 ± 0\.012$/],
        [spellEstimate([123456, 122222, 124690, 9]), /^123,456 ± 1,200$/],
        [spellEstimate([null, null, null, 0]), /^–$/],
        [JSON.stringify(scaleFor([100, 1, 10, 1000])), /"isLogarithmic":true.*"marks":\[1,10,100,1000\]/],
        [JSON.stringify(scaleFor([0, 1, 10, 1000])), /^{"isLogarithmic":false,"range":\[-25,1025\]}$/],
        [spellShare(0.9996), /^>99\.9%$/],
    ];
}

document.addEventListener("DOMContentLoaded", () => ruleCases().forEach(([got, expected]) => {
    if (!expected.test(got))
        faults.push(`expected ${expected}, got '${got}'`);
}));
