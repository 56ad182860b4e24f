"""One projected run of CHCS, and the plots of many."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from drawing import new_figure, save_figure

LABEL = "Projection under SimGrid's SMPI, not a measurement on a cluster"


@dataclass(frozen=True)
class Projection:
    scaling: str  # strong or weak
    work: float  # microseconds per transition
    partition: str  # auto, or load for auto weighed by a load file
    model: str  # the arguments that give its size
    report: dict[str, Any]  # from smpi/host.c
    sequential_rate: float  # transitions per second

    @property
    def ranks(self) -> int:
        return int(self.report["ranks"])

    @property
    def seconds(self) -> float:
        return float(self.report["wall_seconds"])

    @property
    def speedup(self) -> float:
        """As a ratio of rates, which also serves when the model grows with the ranks."""
        return float(self.report["transitions"]) / self.seconds / self.sequential_rate

    @property
    def efficiency(self) -> float:
        return self.speedup / self.ranks

    @property
    def idle(self) -> float:
        return float(self.report["mean_idle_seconds"]) / self.seconds

    @property
    def imbalance(self) -> float:
        """The busiest rank's busy time over the mean."""
        return (1 - float(self.report["least_idle_seconds"]) / self.seconds) / (1 - self.idle)

    @property
    def series(self) -> str:
        return f"{self.work:g} µs of work{', partitioned by load' if self.partition == 'load' else ''}"


def draw(axes: Any, points: list[Projection]) -> None:
    axes.set_xscale("log", base=2)
    axes.set_yscale("log", base=2)
    axes.yaxis.set_major_formatter("{x:.3g}")
    ranks = sorted({point.ranks for point in points})
    axes.set_xticks(ranks, [str(count) for count in ranks])
    axes.set(xlabel="simulated ranks", ylabel="projected speed-up")
    axes.grid(alpha=0.3)
    for name in dict.fromkeys(point.series for point in points):
        series = [point for point in points if point.series == name]
        axes.plot([point.ranks for point in series], [point.speedup for point in series], "o-", label=name)
    axes.plot(ranks, ranks, "--", color="grey", label="ideal")
    axes.legend()


def write_plots(points: list[Projection], folder: Path) -> None:
    """Raises ImportError without Matplotlib."""
    for scaling in dict.fromkeys(point.scaling for point in points):
        figure = new_figure()
        axes = figure.subplots()
        axes.set_title(f"CHCS, {scaling} scaling\n{LABEL}", fontsize="medium")
        draw(axes, [point for point in points if point.scaling == scaling])
        save_figure(figure, folder / f"projected-{scaling}.svg")
