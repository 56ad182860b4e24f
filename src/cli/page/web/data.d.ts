// What ../page.c and the files beside it put in a page. It is private to the page, and may change.

/** null where the figure does not exist. */
type Figure = number | null;
type Kind = "observations" | "counter" | "level" | "histogram";

interface Heading {
    version: string;
    model: string;
    parameters: [name: string, value: string][];
    seed: string;
    until: Figure;
    warmup: number;
    finished: boolean;
}

interface RunPage extends Heading {
    run: Run;
    statistics: { rows: Statistic[]; count: number; chartable: number };
    boxes: Box[];
}

interface StudyPage extends Heading {
    study: Study;
}

/** Shares of all values. Those that are exactly 0 are in zeroes, or else in a bar. */
interface Histogram {
    start: number;
    width: number;
    shares: number[];
    below: number;
    above: number;
    zeroes: number;
}

interface Statistic {
    name: string;
    kind: Kind;
    count: number;
    value: Figure;
    deviation: Figure;
    min: Figure;
    max: Figure;
    median: Figure;
    p95: Figure;
    p99: Figure;
    histogram?: Histogram;
    series?: [start: number, end: number, value: Figure][];
    parts?: [path: string, value: number][];
    part_count?: number;
}

/** Level by level from the root. With last, it is the run of siblings from name to last. */
interface Box {
    name: string;
    parent: number;
    atomics: number;
    nodes: [node: number, atomics: number][];
    folded?: true;
    last?: string;
    array?: true;
    type?: string;
}

interface NodeReport {
    controller: string;
    atomics: number;
    transitions: number;
    rolled_back: number;
    rollbacks: number;
    remote_messages: number;
    blocked_seconds: number;
}

interface Effort {
    ranks: number;
    threads: number;
    transitions: number;
    wall_seconds: number;
}

interface Run extends Effort {
    atomics: number;
    end_time: number;
    peak_rss_bytes: number;
    timeline: [seconds: number, gvt: number][];
    nodes: NodeReport[];
    culprits: [path: string, rollbacks: number][];
    pace: { speed: number; deadlines: number; missed: number; lateness_worst: number } | null;
    types: { may_stop: string[]; lack_lookahead: string[] };
}

type Estimate = [mean: Figure, low: Figure, high: Figure, runs: number];

interface Axis {
    name: string;
    values: string[];
}

interface Detail {
    point: number;
    histogram?: Histogram;
    series?: [start: number, end: number, value: Estimate][];
    intervals?: number;
}

interface StudyStatistic {
    name: string;
    path: string | null;
    kind: Kind;
    /** By point of the axes' grid, with the last axis changing fastest. */
    estimates: Estimate[];
    /** The same of a histogram's median, 95th and 99th percentile. */
    quantiles: Estimate[][];
    values?: Figure[];
    /** Only in those that get charts. */
    details?: Detail[];
}

interface Study extends Effort {
    replications: number;
    point_count: number;
    statistic_count: number;
    succeeded: number;
    saved: number;
    failure_count: number;
    axes: Axis[];
    statistics: StudyStatistic[];
    failures: [reason: string, command: string][];
}

interface Advice {
    finding: string;
    remedy: string;
    command?: string;
}
