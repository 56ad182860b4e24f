// Puts the page together from its data.
"use strict";

/** @param {Heading} page @param {string} lead @param {[string, string][]} tiles @param {string} unfinished */
function headingOf({ model, parameters, seed, until, warmup, finished }, lead, tiles, unfinished) {
    const settings = [
        `seed ${seed}`, until !== null && `until time ${spell(until, 10)}`,
        warmup > 0 && `warm-up ${spell(warmup, 10)}`,
    ];
    return make("header", "",
        make("div", "", make("h1", "", named(model)),
            make("p", "lead", [lead, ...settings].filter(Boolean).join(" · "))),
        parameters.length > 0 &&
            make("div", "chips",
                ...parameters.map(([name, value]) => make("span", "", named(name), make("b", "", value || "“”")))),
        !finished && make("p", "card warning", unfinished),
        make("div", "tiles", ...tiles.map(([name, value]) => make("div", "card", make("b", "", value), note(name)))));
}

/** @param {Advice[]} advice @param {string | false} caveat */
function adviceSection(advice, caveat) {
    return section("Advice",
        ...advice.map(({ finding, remedy, command }) => make("div", "card stack advice",
            make("h3", "", finding), make("p", "", remedy), command && make("p", "", make("code", "", command)))),
        note(caveat || (advice.length === 0 && "These figures call for none.")));
}

/** @param {RunPage} page */
function runContents(page) {
    const { run } = page;
    const pace = run.pace ? `, in real time at speed ${spell(run.pace.speed, 10)}` : "";
    return [
        headingOf(page, `One run of ${counted(run.atomics, "atomic model")} on ${spellLayout(run)}${pace}`,
            runTiles(run),
            "This run was stopped before its end. The figures are those so far."),
        statisticsSection(page.statistics),
        hierarchySection(page),
        runSection(run),
        adviceSection(adviseOnRun(page),
            run.nodes.length > 1 && run.wall_seconds < SHORTEST_SECONDS &&
                "The run was too short to judge its layout by."),
    ];
}

/** @param {StudyPage} page */
function studyContents(page) {
    const { study } = page, runs = study.point_count * study.replications;
    const grid = study.axes.length > 0 ? ` at each of ${counted(study.point_count, "point")}` : "";
    /** @type {[string, string][]} */
    const tiles = [
        [study.saved > 0 ? `runs succeeded, ${spell(study.saved)} of them earlier` : "runs succeeded",
            `${spell(study.succeeded)} of ${spell(runs)}`],
        ["transitions", spellShort(study.transitions)],
        [`wall time on ${spellLayout(study)}`, spellSeconds(study.wall_seconds)],
    ];
    return [
        headingOf(page, `A study of ${counted(study.replications, "replication")}${grid}`, tiles,
            "This study was stopped before its end. The figures are those of the runs so far."),
        ...studySections(study),
        adviceSection(adviseOnStudy(study), false),
    ];
}

/** @param {Content[]} contents */
function navigationOf(contents) {
    return make("nav", "row", ...contents.map(part => {
        if (!(part instanceof HTMLElement && part.matches("section")))
            return false;
        const advice = part.querySelectorAll(".advice").length;
        const button = make("button", "", `${part.children[0].textContent}${advice > 0 ? ` (${advice})` : ""}`);
        button.addEventListener("click", () => part.scrollIntoView({ behavior: "smooth" }));
        return button;
    }));
}

function drawPage() {
    const [main, data] = [document.querySelector("main"), document.getElementById("data")];
    if (!main || !data)
        return;
    /** @type {RunPage | StudyPage} */
    const page = JSON.parse(data.textContent || "");
    document.title = `${page.model} · dohs`;
    const contents = "study" in page ? studyContents(page) : runContents(page);
    show(main, [
        navigationOf(contents), ...contents,
        make("footer", "", `Made by dohs ${page.version}. Charts by Chart.js, under the MIT licence.`),
    ]);
}

document.addEventListener("DOMContentLoaded", drawPage);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", drawPage);
