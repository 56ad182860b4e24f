// The page's building blocks. A string only ever becomes a text node, so no name can become markup.
"use strict";

/** @typedef {Node | string | false | undefined} Content Those that are false or undefined are left out. */

/** @param {Element} parent @param {Content[]} contents */
function fill(parent, contents) {
    parent.replaceChildren(...contents.flatMap(content => content || []));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {string} classes @param {Content[]} contents
 */
function make(tag, classes, ...contents) {
    const element = document.createElement(tag);
    if (classes)
        element.className = classes;
    fill(element, contents);
    return element;
}

/**
 * Isolated, so that a right-to-left name cannot reorder the figures around it.
 * @param {string} text
 */
function named(text) {
    return Object.assign(make("bdi", "", text), { title: text });
}

/** @param {string | false} text */
function note(text) {
    return text ? make("p", "note", text) : undefined;
}

/** @param {string} title @param {Content[]} contents */
function section(title, ...contents) {
    return make("section", "", make("h2", "", title), ...contents);
}

/** @param {string} title @param {string} subtitle @param {Content[]} contents */
function card(title, subtitle, ...contents) {
    const heading = make("div", "", make("h3", "", named(title)), note(subtitle));
    return make("div", "card stack", title !== "" && heading, ...contents);
}

/** @param {Content[]} contents */
function cards(contents) {
    return contents.some(Boolean) && make("div", "cards", ...contents);
}

/** @param {Content[]} headings @param {Content[][]} rows */
function table(headings, rows) {
    /** @type {(tag: "th" | "td", cells: Content[]) => HTMLElement} */
    const line = (tag, cells) => make("tr", "", ...cells.map(cell => make(tag, "", cell)));
    return make("div", "scroll", make("table", "", make("thead", "", line("th", headings)),
        make("tbody", "", ...rows.map(row => line("td", row)))));
}

/** @param {string} colour @param {string} classes */
function painted(colour, classes) {
    const element = make("span", classes);
    element.style.background = colour;
    return element;
}

/** @param {[share: number, colour: string][]} pieces */
function bar(...pieces) {
    return make("div", "bar", ...pieces.map(([share, colour]) => {
        const piece = painted(colour, "");
        piece.style.width = `${100 * share}%`;
        return piece;
    }));
}

/** @param {string} colour @param {string} text */
function keyed(colour, text) {
    return make("span", "", painted(colour, "swatch"), text);
}

/**
 * Names with a bar each, on a scale from 0.
 * @param {string[]} headings
 * @param {[string, number][]} rows
 * @param {string} colour
 */
function ranking(headings, rows, colour) {
    const most = Math.max(...rows.map(([, value]) => value));
    const hasBars = rows.every(([, value]) => value >= 0);
    return make("div", "ranking", table([...headings, ""],
        rows.map(([name, value]) => [named(name), spell(value), hasBars && bar([shareOf(value, most), colour])])));
}

/** @param {string} title @param {string[]} choices @param {number} chosen @param {(choice: number) => void} choose */
function menu(title, choices, chosen, choose) {
    const select = make("select", "", ...choices.map(choice => make("option", "", choice)));
    select.selectedIndex = chosen;
    select.addEventListener("change", () => choose(select.selectedIndex));
    return make("label", "", named(title), select);
}

/** @param {string} name One of the style sheet's colours, as the present theme has it. */
function themed(name) {
    return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

const HUES = 8, GOLDEN_ANGLE = 137.5;

/**
 * The colour of a node or a curve.
 * @param {number} position
 */
function hue(position) {
    return position < HUES ? themed(`hue${position}`) : `hsl(${Math.round(position * GOLDEN_ANGLE) % 360}, 45%, 52%)`;
}
