"""Draws the experiment as SVG. It alone needs Matplotlib (Debian: python3-matplotlib)."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from drawing import new_figure, save_figure
from experiment import PARTS, Point

NOTE = "* more ranks than cores"


def by_series(points: list[Point]) -> dict[str, list[Point]]:
    return {point.series: [other for other in points if other.series == point.series] for point in points}


def label_ranks(axes: Any, positions: list[int], points: list[Point]) -> None:
    axes.set_xticks(positions, [f"{point.ranks}{'*' if point.oversubscribed else ''}" for point in points])
    axes.set_xlabel(f"ranks ({NOTE})" if any(point.oversubscribed for point in points) else "ranks")


def draw_curves(figure: Any, points: list[Point], label: str, value: Callable[[Point], float]) -> Any:
    axes = figure.subplots()
    axes.set_xscale("log", base=2)
    axes.set_yscale("log", base=2)
    axes.yaxis.set_major_formatter("{x:.3g}")
    axes.set_ylabel(label)
    axes.grid(alpha=0.3)
    for name, series in by_series(points).items():
        ranks = [point.ranks for point in series]
        line, = axes.plot(ranks, [value(point) for point in series], marker="o", label=name)
        hollow = [point for point in series if point.oversubscribed]
        axes.plot([point.ranks for point in hollow], [value(point) for point in hollow], "o",
                  color=line.get_color(), markerfacecolor="white")
        label_ranks(axes, ranks, series)
    return axes


def draw_time(figure: Any, points: list[Point]) -> None:
    draw_curves(figure, points, "seconds", lambda point: point.seconds).legend()


def draw_speedup(figure: Any, points: list[Point]) -> None:
    axes = draw_curves(figure, points, "speed-up", lambda point: point.speedup)
    most = max(point.ranks for point in points if not point.oversubscribed)
    axes.plot([1, most], [1, most], "--", color="grey", label="ideal")
    axes.legend()


def draw_parts(figure: Any, points: list[Point]) -> None:
    groups = by_series(points)
    figure.set_size_inches(7.5, 0.6 + 2.4 * len(groups))
    panels = figure.subplots(len(groups), squeeze=False)[:, 0]
    for axes, (name, series) in zip(panels, groups.items()):
        positions = list(range(len(series)))
        below = [0.0] * len(series)
        for part, label in PARTS.items():
            heights = [100 * point.shares[part] for point in series]
            axes.bar(positions, heights, bottom=below, label=label)
            below = [low + height for low, height in zip(below, heights)]
        axes.set(title=name, ylabel="% of the nodes' time", ylim=(0, 100))
        label_ranks(axes, positions, series)
    panels[0].legend(loc="upper left", bbox_to_anchor=(1, 1))


def write_plots(points: list[Point], folder: Path) -> None:
    """Raises ImportError without Matplotlib, which a cluster may well lack."""
    for name, draw in ("time", draw_time), ("speedup", draw_speedup), ("parts", draw_parts):
        figure = new_figure()
        draw(figure, points)
        save_figure(figure, folder / f"{name}.svg")
