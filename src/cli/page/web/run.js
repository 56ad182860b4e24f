// How a single run went.
"use strict";

/** @param {Run} run */
function timelineCard({ timeline }) {
    const last = timeline[timeline.length - 1][0];
    /** @type {[number, string]} */
    const [unit, name] = last < 1 ? [1e-3, "milliseconds"] : last < 600 ? [1, "seconds"] : [60, "minutes"];
    const data = timeline.map(([seconds, y]) =>
        ({ x: seconds / unit, y, tip: `GVT ${spell(y, 8)} after ${spellSeconds(seconds)}` }));
    return card("GVT over wall time",
        "All before this simulated time had committed. Where it is flat, the run stood still.",
        plot("GVT over wall time", [curve(hue(0), data, { pointRadius: 0, borderWidth: 2 })],
            { x: `wall time in ${name}`, range: [0, last / unit], floats: timeline[0][1] > 0 }));
}

/** @param {Run} run */
function culpritsCard({ culprits, nodes }) {
    const rollbacks = sum(nodes.map(node => node.rollbacks));
    return culprits.length > 0 && card("Who caused the rollbacks",
        `The senders whose messages most often arrived late, of ${counted(rollbacks, "rollback")} in all`,
        ranking(["component", "at least"], culprits, themed("undone")));
}

/** @param {Run} run */
function nodesCard(run) {
    const executed = run.nodes.map(node => node.transitions + node.rolled_back), most = executed[greatest(executed)];
    const waits = waitingShares(run), [kept, undone, idle] = ["hue2", "undone", "idle"].map(themed);
    const headings = ["node", "controller", "atomic models", "committed", "undone", "work", "waited", ""];
    const rows = run.nodes.map((node, i) => [
        keyed(hue(i), String(i)), node.controller, spell(node.atomics), spell(node.transitions),
        spell(node.rolled_back),
        bar([shareOf(node.transitions, most), kept], [shareOf(node.rolled_back, most), undone]),
        spellShare(waits[i]), bar([waits[i], idle], [1 - waits[i], "var(--wash)"]),
    ]);
    const basis = run.pace ? "By node. Sleep until an event is due does not count as waiting" : "By node";
    return card("Work, waiting and rollbacks", basis, table(headings, rows),
        make("div", "row note", keyed(kept, "transitions committed"), keyed(undone, "transitions undone"),
            keyed(idle, "share of the wall time with nothing that it could run")));
}

/** @param {Run} run */
function runSection(run) {
    return section("How the run went", cards([timelineCard(run), culpritsCard(run)]),
        run.nodes.length > 1 && nodesCard(run));
}

/** @param {Run} run @returns {[string, string][]} */
function runTiles(run) {
    /** @type {[string, string][]} */
    const parallel = [["of the work undone", spellShare(undoneShare(run))]];
    return [
        ["simulated time", spell(run.end_time, 6)],
        ["transitions", spellShort(run.transitions)],
        ["wall time", spellSeconds(run.wall_seconds)],
        run.pace ? ["deadlines missed", `${spellShort(run.pace.missed)} of ${spellShort(run.pace.deadlines)}`]
            : ["transitions a second", spellShort(run.transitions / run.wall_seconds)],
        ...(run.nodes.length > 1 ? parallel : []),
        [run.ranks > 1 ? "memory, largest rank" : "peak memory", `${spell(run.peak_rss_bytes / 2 ** 20, 3)} MiB`],
    ];
}
