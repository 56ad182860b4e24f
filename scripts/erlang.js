// Appended to the page of a sweep of CHCS over refer, with the default structure and rates. It draws what theory
// expects over each chart, and says in the page's title how well the two agree.
"use strict";

/**
 * The mean wait before this many doctors, whose visits take 1 on average, by Erlang's C formula.
 * @param {number} doctors @param {number} load
 */
function erlangWait(doctors, load) {
    let lost = 1;
    for (let n = 1; n <= doctors; n++)
        lost = load * lost / (n + load * lost);
    return lost / (1 - load / doctors * (1 - lost)) / (doctors - load);
}

/** @param {number} refer @returns {Record<string, number>} */
function chcsTheory(refer) {
    const rate = 0.7, branch = 4, villages = 1 + branch + branch ** 2;
    /** @type {Record<string, number>} */
    const means = { stay: 0 };
    for (let level = 2, doctors = 1, load = rate; level >= 0; level--, doctors *= branch) {
        const wait = means[`wait.level${level}`] = erlangWait(doctors, load);
        means.stay += branch ** level * load * (wait + 1) / (villages * rate);
        load = rate + branch * refer * load;
    }
    return means;
}

document.addEventListener("DOMContentLoaded", () => {
    let points = 0, covered = 0, strays = 0;
    for (const chart of Object.values(Chart.instances)) {
        const name = (chart.canvas.getAttribute("aria-label") || "").split(" ")[0];
        const [simulated] = chart.data.datasets;
        for (const { x, y, low, high } of simulated.data) {
            const error = Math.abs(Number(y) - chcsTheory(x)[name]), half = (Number(high) - Number(low)) / 2;
            points++;
            covered += Number(error <= half);
            strays += Number(!(error <= 2 * half + 1e-4)); // the least waits are too rare to estimate
        }
        const first = simulated.data[0].x, last = simulated.data[simulated.data.length - 1].x;
        const data = Array.from({ length: 101 }, (_, i) => first + (last - first) * i / 100)
            .map(x => ({ x, y: chcsTheory(x)[name], tip: "Erlang C" }));
        Object.assign(simulated, { label: "simulated", showLine: false });
        chart.data.datasets.push(curve(hue(1), data, { label: "Erlang C", order: 1 }));
        chart.options.plugins.legend.display = true;
        chart.update();
    }
    const verdict = points > 0 && strays === 0 ? "follows" : "strays from";
    document.title = `${verdict} Erlang C: ${covered} of ${points} intervals cover it, and ${strays} are far off`;
});
