"""Duvenhage's two open questions, put to airspace: what dead reckoning costs in fidelity, and how the hybrid
scales beside plain frames."""

from dataclasses import astuple, dataclass

from drawing import new_figure, save_figure
from layouts import Report, Trials, table
from projection import LABEL
from workbench import BenchError

BOUNDS = (0.01, 0.1, 0.3, 1, 3, 10, 30, 100)  # metres
METHODS = {1: "velocity", 2: "acceleration"}
TARGET_SAVING = 10


@dataclass(frozen=True)
class Variant:
    name: str
    controller: str
    aggregate: int
    reckoning: int

    def arguments(self, seconds: float, aircraft: int = 8, sites: int = 4) -> list[str]:
        return [f"aircraft={aircraft}", f"sites={sites}", f"reckoning={self.reckoning}", "--until",
                f"{seconds:g}"]

    def how(self, trials: Trials, nodes: int, aircraft: int = 8, sites: int = 4) -> list[str]:
        """Aircraft and whole sites are dealt in turn, so each node has the same work in every variant."""
        parts = "" if self.aggregate else ".*"
        lines = ["* 0", *(f"aircraft{i} {i % nodes}" for i in range(aircraft)),
                 *(f"site{i}{parts} {i % nodes}" for i in range(sites))]
        path = trials.bench.scratch / f"{nodes}-{aircraft}-{sites}-{self.aggregate}.partition"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        layout = ["--controller", self.controller, "--partition", str(path)] if nodes > 1 else []
        return [f"aggregate={self.aggregate}", *layout]


PLAIN = Variant("Plain, `frames`", "frames", 0, 0)
HYBRID_IN_FRAMES = Variant("Hybrid, `frames`", "frames", 1, 2)
HYBRID = Variant("Hybrid, `time-warp`", "time-warp", 1, 2)
VARIANTS = (PLAIN, Variant("Plain, `time-warp`", "time-warp", 0, 0),
            Variant("Aggregation alone, `frames`", "frames", 1, 0),
            Variant("Dead reckoning alone, `frames`", "frames", 0, 2), HYBRID_IN_FRAMES, HYBRID)


@dataclass(frozen=True)
class Fidelity:
    bound: float
    motions: int
    remote_messages: int
    worst_prediction: float
    mean_tracking: float
    worst_tracking: float


def measure_fidelity(trials: Trials, method: int, bound: float) -> Fidelity:
    """The errors are audited in every frame, in a run of their own, since the audit makes messages too."""
    variant = Variant("", "frames", 1, method)
    arguments = [*variant.arguments(max(trials.length(120), 2)), f"bound={bound:g}"]
    spread = trials.run(trials.threads, "airspace", arguments, variant.how(trials, 2))
    rows = trials.bench.run(trials.bench.dohs("airspace", [*arguments, "audit=1"]), True).report["statistics"]
    worst, tracking = rows["prediction_error"]["max"], rows["tracking_error"]
    if worst > bound:
        raise BenchError(f"a prediction was off by {worst}, past the bound of {bound}")
    return Fidelity(bound, rows["motions"]["count"], spread["remote_messages"], worst, tracking["mean"],
                    tracking["max"])


def draw_fidelity(trials: Trials, exact: Fidelity, series: dict[str, list[Fidelity]]) -> None:
    figure = new_figure(9, 4)
    panels = {"remote_messages": "messages between two nodes", "mean_tracking": "mean tracking error, m"}
    for axes, (field, label) in zip(figure.subplots(1, 2), panels.items()):
        for name, points in series.items():
            axes.loglog(BOUNDS, [getattr(point, field) for point in points], "o-", label=f"by {name}")
        axes.axhline(getattr(exact, field), color="grey", linestyle="--", label="no dead reckoning")
        axes.set(xlabel="dead-reckoning bound, m", ylabel=label)
        axes.xaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3, which="both")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_formatter("{x:g}")
    axes.legend()
    save_figure(figure, trials.options.output / "frames-reckoning.svg")


def reckoning(trials: Trials) -> str:
    exact = measure_fidelity(trials, 0, 0)
    series = {name: [measure_fidelity(trials, method, bound) for bound in BOUNDS]
              for method, name in METHODS.items()}
    trials.drawings.append(lambda: draw_fidelity(trials, exact, series))
    return table(f"Dead reckoning, in {max(trials.length(120), 2):g} s of airspace; lengths in metres",
                 ["By", "Bound", "Motions", "Messages between nodes", "Worst prediction",
                  "Mean tracking error", "Worst"],
                 ([name, *(format(cell, "," if isinstance(cell, int) else ".3g") for cell in astuple(point))]
                  for name, points in {"none": [exact], **series}.items() for point in points))


def null_messages(report: Report) -> int:
    return sum(node["null_messages"] for node in report["nodes"])


def hybrid(trials: Trials) -> str:
    seconds, rows, crossing = trials.length(120), [], {}
    for variant in VARIANTS:
        arguments = variant.arguments(seconds)
        reports = [trials.median(layout, "airspace", arguments, variant.how(trials, layout.nodes))
                   for layout in (trials.alone, *trials.pairs)]
        report = reports[1]
        crossing[variant] = report["remote_messages"]
        rows.append([variant.name, f"{report['messages']:,}", f"{report['remote_messages']:,}",
                     f"{null_messages(report):,}", f"{report['gvt_rounds']:,}",
                     *(f"{report['wall_seconds']:.3f}" for report in reports)])
    saving = crossing[PLAIN] / max(crossing[HYBRID], 1)
    return (table(f"{seconds:g} s of airspace: counts on two threads, and seconds on each layout",
                  ["Variant", "Messages", "Between nodes", "End-of-frame", "Global rounds",
                   *(layout.name for layout in (trials.alone, *trials.pairs))], rows) +
            f"The hybrid under Time Warp sends {saving:.0f} times fewer messages between nodes than plain "
            f"frames. The target is {TARGET_SAVING}: {'met' if saving >= TARGET_SAVING else 'MISSED'}.\n\n")


def project(trials: Trials) -> str:
    aircraft, sites, seconds, variants = 32, 16, trials.length(5), (PLAIN, HYBRID_IN_FRAMES, HYBRID)

    def speed(variant: Variant, nodes: int) -> str:
        report = trials.run(trials.cluster.with_nodes(nodes), "airspace",
                            variant.arguments(seconds, aircraft, sites),
                            ["work=100", *variant.how(trials, nodes, aircraft, sites)])
        return f"{seconds / report['wall_seconds']:.1f}"

    return table(f"{LABEL}: times real time, for airspace aircraft={aircraft} sites={sites} work=100",
                 ["Nodes", *(variant.name for variant in variants)],
                 ([nodes, *(speed(variant, nodes) for variant in variants)]
                  for nodes in trials.options.nodes if sites % nodes == 0))
