// Appended to a page in a frame. It uses every control, and tells the outer page what it saw.
"use strict";

/** @type {string[]} */
const faults = [];
addEventListener("error", event => faults.push(event.message));
addEventListener("securitypolicyviolation", event => faults.push(`tried to load ${event.blockedURI}`));

/** @param {string} selector */
function everyElement(selector) {
    return [...document.querySelectorAll(selector)];
}

/** @param {Chart} chart */
function isBlank({ ctx, canvas }) {
    const pixels = ctx.getImageData(0, 0, canvas.width, canvas.height).data;
    return !pixels.some((red, i) => i % 4 === 0 && Math.abs(red - pixels[i + 2]) > 60 && pixels[i + 3] > 100);
}

function useControls() {
    for (let i = 0; i < everyElement("select").length; i++) {
        for (const choice of [1, 0]) {
            const select = document.querySelectorAll("select")[i];
            if (select) {
                select.selectedIndex = choice;
                select.dispatchEvent(new Event("change"));
            }
        }
    }
    const rooms = everyElement(".icicle button").filter(button => button.textContent === "room");
    if (rooms[1] instanceof HTMLElement)
        rooms[1].click();
}

addEventListener("load", () => {
    const text = everyElement("main")[0].textContent || "";
    const names = everyElement("bdi").map(name => name.textContent);
    const charts = Object.values(Chart.instances), blank = charts.filter(isBlank).length;
    useControls();
    if (Object.keys(Chart.instances).length !== everyElement("canvas").length)
        faults.push("a chart outlived its canvas, or was never drawn");
    if (/NaN|undefined|null|\[object/.test(text))
        faults.push(`a hole in the text: ${text}`);
    parent.postMessage(JSON.stringify({
        name: window.name, title: document.title, faults, text, names, charts: charts.length, blank_charts: blank,
        trail: everyElement(".trail").map(trail => trail.textContent).join(),
        strangers: everyElement("img, main script, [onerror], [src], [href]").map(element => element.tagName),
    }), "*");
});
