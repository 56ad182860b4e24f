"""Duvenhage's experiment: how many objects of frameload keep real time, and what a frame costs."""

from dataclasses import dataclass, replace

from drawing import new_figure, save_figure
from layouts import Layout, Report, Trials, table
from projection import LABEL

FRAME = 0.01  # seconds
FULL = 9  # objects on a node: ten would leave no time at all
TARGET_LOSS = 0.01
PAPER_SPEEDUP, PAPER_NODES, PAPER_CEILING = 4.5, 6, 6


@dataclass(frozen=True)
class Load:
    trials: Trials
    layout: Layout
    work: float
    seconds: float
    is_aggregated: bool = False

    def report(self, each: int, *more: str, is_repeated: bool = False) -> Report:
        """With this many objects on each node."""
        how = [f"work={self.work:.6g}", f"group={each if self.is_aggregated else 1}", *more]
        if self.layout.nodes > 1:
            how += ["--controller", "frames", "--partition", "scatter"]
        arguments = [f"objects={each * self.layout.nodes}", "--until", f"{self.seconds:g}"]
        if is_repeated:
            return self.trials.median(self.layout, "frameload", arguments, how)
        return self.trials.run(self.layout, "frameload", arguments, how)

    def frame(self, each: int, is_repeated: bool = False) -> float:
        """The mean wall time of a frame at full speed. A run of one frame takes out starting and ending."""
        long, short = (replace(self, seconds=seconds).report(each, is_repeated=is_repeated)
                       for seconds in (FRAME + self.seconds, FRAME))
        return float(long["wall_seconds"] - short["wall_seconds"]) * FRAME / self.seconds

    def most(self, each: int, frame: float) -> tuple[int, float]:
        """From that many on each node, whose frame takes that long, down to what keeps real time."""
        while each and frame > FRAME:
            each -= 1
            frame = self.frame(each) if each else 0
        return each, frame


def calibrate(trials: Trials, layout: Layout) -> float:
    """The work that takes 1 ms here: busy work is a count of operations."""
    return 1000 * 1e-3 / Load(trials, layout, 1000, trials.length(2)).frame(1, True)


def capacity(trials: Trials) -> str:
    work = calibrate(trials, trials.alone)
    rows, paced, base = [], [], None
    for layout in trials.alone, *trials.pairs:
        load = Load(trials, layout, work, trials.length(1))
        frame, bare = load.frame(FULL, True), Load(trials, layout, 0, trials.length(20)).frame(FULL, True)
        base = base or (frame, bare)
        each, _ = load.most(FULL, frame)
        losses = [f"{(frame - base[0]) / FRAME:.2%}", f"{(bare - base[1]) / FRAME:.2%}",
                  "met" if max(frame - base[0], bare - base[1]) < TARGET_LOSS * FRAME else "MISSED"]
        rows.append([layout.name, each * layout.nodes, f"{frame * 1e3:.3f}", f"{bare * 1e3:.3f}",
                     *(losses if layout.nodes > 1 else [""] * 3)])
        if each:
            timing = Load(trials, layout, work, trials.length(3)).report(each, "--realtime", "1")["realtime"]
            paced.append([layout.name, each * layout.nodes, timing["missed_deadlines"],
                          *(f"{timing[f'lateness_{key}_seconds'] * 1e3:.3f}"
                            for key in ("median", "p99", "worst"))])
    return (table(f"Objects that keep real time, and frames with {FULL} a node (1 ms is work={work:.0f})",
                  ["Layout", "Objects", "Frame, ms", "Without work, ms", "Lost to the second node",
                   "Without work", f"Under {TARGET_LOSS:.0%}"], rows) +
            table(f"The same objects with --realtime 1, for {trials.length(3):g} s",
                  ["Layout", "Objects", "Missed deadlines", "Median lateness, ms", "99th percentile",
                   "Worst"], paced))


def rate(trials: Trials) -> str:
    seconds, rows = trials.length(500), []
    for layout in trials.alone, *trials.pairs:
        how = ["work=0", *(["--controller", "frames"] if layout.nodes > 1 else [])]
        report = trials.median(layout, "frameload", ["objects=2", "bytes=0", "--until", f"{seconds:g}"], how)
        frames = seconds / FRAME
        rows.append([layout.name, f"{frames / report['wall_seconds']:,.0f}",
                     f"{sum(node['null_messages'] for node in report['nodes']) / layout.nodes / frames:.2f}",
                     f"{report['gvt_rounds'] / frames:.2f}"])
    return table("The highest frame rate: two objects with no work and empty issues",
                 ["Layout", "Frames a second", "End-of-frame messages, a node and frame",
                  "Global rounds, a frame"], rows)


def draw_projection(trials: Trials, nodes: list[int], speedups: dict[str, list[float]]) -> None:
    figure = new_figure()
    axes = figure.subplots()
    for name, values in speedups.items():
        axes.plot(nodes, values, "o-", label=name)
    axes.plot(nodes, nodes, "--", color="grey", label="ideal")
    axes.plot([PAPER_NODES], [PAPER_SPEEDUP], "ks", label="Duvenhage, measured")
    axes.axhline(PAPER_CEILING, color="black", linestyle=":", label="Duvenhage's ceiling")
    axes.set_title(f"frameload on Gigabit Ethernet\n{LABEL}", fontsize="medium")
    axes.set(xlabel="simulated nodes", xticks=nodes, ylabel="objects in real time, over those on one node")
    axes.grid(alpha=0.3)
    axes.legend()
    save_figure(figure, trials.options.output / "frames-projected.svg")


def project(trials: Trials) -> str:
    work, nodes = calibrate(trials, trials.cluster), trials.options.nodes
    rows: list[list[object]] = [[count] for count in nodes]
    speedups: dict[str, list[float]] = {}
    for name in "apart", "aggregated":
        each, totals = FULL, []
        for row, count in zip(rows, nodes):  # more nodes never make room for more objects on each
            load = Load(trials, trials.cluster.with_nodes(count), work, trials.length(0.2), name != "apart")
            each, frame = load.most(each, load.frame(each) if each else 0)
            totals.append(each * count)
            row += [totals[-1], f"{frame * 1e3:.2f}", f"{totals[-1] / max(totals[0], 1):.1f}"]
        speedups[f"objects {name}"] = [total / max(totals[0], 1) for total in totals]
    trials.drawings.append(lambda: draw_projection(trials, nodes, speedups))
    return table(f"{LABEL}: objects that keep real time, apart and then as one aggregate a node",
                 ["Nodes", *["Objects", "Frame, ms", "Speed-up"] * 2], rows)
