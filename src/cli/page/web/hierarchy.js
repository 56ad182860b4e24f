// The model as an icicle: each component lies under its parent, in the colours of the nodes that ran it.
"use strict";

const ICICLE_ROWS = 7, ROW_PIXELS = 32, LEAST_SHARE = 0.06, MOST_KEYS = 16;

/** @param {Box} box */
function boxTitle({ name, last, array, atomics }) {
    return last ? `${name} … ${last}` : array ? `${name} × ${spell(atomics)}` : name;
}

/**
 * Siblings often differ only in a number at the end, so that is never cut off.
 * @param {Box} box
 */
function boxLabel(box) {
    const title = boxTitle(box), cut = title.search(/\d{0,4}$/);
    return [make("bdi", "", title.slice(0, cut)), title.slice(cut)];
}

/** @param {Box} box @returns {[node: number, atomics: number][]} In the order of the nodes. */
function boxShares(box) {
    return [...box.nodes].sort(([a], [b]) => a - b);
}

/** @param {Box} box @param {(node: number) => string} colourOf */
function boxStripes(box, colourOf) {
    let end = 0;
    const stripes = boxShares(box).map(([node, atomics]) => {
        const start = end;
        end += 100 * atomics / box.atomics;
        return `${colourOf(node)} ${start}% ${end}%`;
    });
    return `linear-gradient(to right, ${[...stripes, `var(--idle) ${end}% 100%`].join(", ")})`;
}

/** @param {Box} box */
function boxDescription(box) {
    const others = box.atomics - sum(box.nodes.map(([, atomics]) => atomics));
    return [
        boxTitle(box) + (box.type ? ` (${box.type})` : ""),
        counted(box.atomics, "atomic model") + (box.folded ? ", not shown singly" : ""),
        ...boxShares(box).map(([node, atomics]) => `node ${node}: ${spell(atomics)}`),
        others > 0 && `other nodes: ${spell(others)}`,
    ].filter(Boolean).join("\n");
}

/**
 * Shares of their parent's width. A few small siblings of a large one get enough to be seen.
 * @param {Box[]} siblings
 */
function siblingWidths(siblings) {
    const total = Math.max(sum(siblings.map(box => box.atomics)), 1);
    const least = Math.min(LEAST_SHARE, 0.25 / siblings.length);
    const widths = siblings.map(box => Math.max(box.atomics / total, least)), whole = sum(widths);
    return widths.map(width => width / whole);
}

class Icicle {
    /** @param {Box[]} boxes @param {number} nodes */
    constructor(boxes, nodes) {
        this.boxes = boxes;
        this.colours = Array.from({ length: nodes }, (_, node) => hue(node));
        /** @type {number[][]} */
        this.children = boxes.map(() => []);
        boxes.slice(1).forEach((box, i) => this.children[box.parent].push(i + 1));
        this.element = make("div", "stack");
        this.focus(0);
    }

    /** @param {number} position @param {number} row @param {number} left @param {number} width In percent. */
    button(position, row, left, width) {
        const box = this.boxes[position], opens = this.children[position].length > 0;
        const button = make("button", `${width > 0.4 ? "roomy" : ""} ${opens ? "opens" : ""}`,
            ...(width > 3.5 ? boxLabel(box) : []));
        button.title = boxDescription(box);
        button.tabIndex = opens && row < 2 ? 0 : -1;
        Object.assign(button.style, {
            left: `${left}%`, width: `${width}%`, top: `${row * ROW_PIXELS}px`,
            background: boxStripes(box, node => this.colours[node]),
        });
        if (opens)
            button.addEventListener("click", () => this.focus(position));
        return button;
    }

    /**
     * @param {HTMLElement} picture @param {number} position
     * @param {number} row @param {number} left @param {number} width
     * @returns {number} The rows used.
     */
    draw(picture, position, row, left, width) {
        picture.append(this.button(position, row, left, width));
        const children = row + 1 < ICICLE_ROWS ? this.children[position] : [];
        let rows = row + 1, edge = left;
        siblingWidths(children.map(child => this.boxes[child])).forEach((share, i) => {
            rows = Math.max(rows, this.draw(picture, children[i], row + 1, edge, share * width));
            edge += share * width;
        });
        return rows;
    }

    /** @param {number} position @returns {Content[]} */
    trail(position, isHere = true) {
        const step = make("button", "", named(boxTitle(this.boxes[position])));
        step.disabled = isHere;
        step.addEventListener("click", () => this.focus(position));
        return position === 0 ? [step]
            : [...this.trail(this.boxes[position].parent, false), make("span", "note", "/"), step];
    }

    /** @param {number} position */
    focus(position) {
        const picture = make("div", "icicle");
        picture.style.height = `${this.draw(picture, position, 0, 0, 100) * ROW_PIXELS}px`;
        fill(this.element, [position !== 0 && make("div", "row trail", ...this.trail(position)), picture]);
    }
}

/** @param {RunPage} page */
function hierarchySection({ model, boxes, run }) {
    const nodes = run.ranks * run.threads;
    const icicle = new Icicle([{ ...boxes[0], name: model }, ...boxes.slice(1)], nodes);
    const keys = icicle.colours.slice(0, MOST_KEYS).map((colour, node) => keyed(colour, `node ${node}`));
    const hasGrey = boxes.some(box => sum(box.nodes.map(([, atomics]) => atomics)) < box.atomics);
    return section("The model, by node", card("", "", icicle.element,
        make("div", "row note", ...keys, nodes > MOST_KEYS && "…", hasGrey && keyed("var(--idle)", "other nodes")),
        note("Width follows the number of atomic models, and stripes show each node's share of a box. " +
            "Point at a box for its figures; click a coupled model to open it." +
            (boxes.some(box => box.folded)
                ? " The model is too large to show whole, so some boxes stand for many components." : ""))));
}
