"""Where bench/frames puts its nodes, and what its parts share."""

import argparse
import os
import shlex
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from simulated import Simulated
from workbench import SOURCE, BenchError, Workbench

Report = dict[str, Any]


@dataclass(frozen=True)
class Layout:
    name: str
    nodes: int
    command: Callable[[str, Sequence[str], int], list[str]]  # of a model, its arguments and the nodes

    def with_nodes(self, nodes: int) -> "Layout":
        return Layout(self.name, nodes, self.command)


class Trials:
    def __init__(self, options: argparse.Namespace, bench: Workbench) -> None:
        self.options, self.bench = options, bench
        self.digests: dict[tuple[object, ...], str] = {}
        self.drawings: list[Callable[[], None]] = []  # last, since Matplotlib may be missing
        self.alone = Layout("1 node", 1, bench.dohs)
        self.threads = Layout("2 threads", 2, self.on_threads)

    def on_threads(self, model: str, arguments: Sequence[str], nodes: int) -> list[str]:
        return self.bench.dohs(model, [*arguments, "--threads", str(nodes)])

    def over_tcp(self, model: str, arguments: Sequence[str], nodes: int) -> list[str]:
        mpiexec = shlex.split(self.bench.own_launcher())[0]
        return [str(SOURCE / "bench" / "over-tcp"), mpiexec, str(nodes), *self.bench.dohs(model, arguments)]

    @cached_property
    def pairs(self) -> list[Layout]:
        pairs = [self.threads, Layout("2 ranks", 2, self.bench.dohs)]
        if os.geteuid() == 0:
            return [*pairs, Layout("2 ranks over TCP", 2, self.over_tcp)]
        print("TCP is left out: making network namespaces needs root.", file=sys.stderr)
        return pairs

    @cached_property
    def cluster(self) -> Layout:
        return Layout("SMPI", 1, Simulated(self.options.platform, ["frameload", "airspace"]).command)

    def length(self, seconds: float) -> float:
        """Of a run, in whole frames."""
        return max(round(seconds * float(self.options.scale), 2), 0.01)

    def run(self, layout: Layout, model: str, arguments: Sequence[str], how: Sequence[str] = ()) -> Report:
        """Neither the layout nor the further arguments in how may change the output, which is checked."""
        result = self.bench.run(layout.command(model, [*arguments, *how], layout.nodes), report=True)
        if result.report["ranks"] * result.report.get("threads", 1) != layout.nodes:
            raise BenchError(f"{model} did not run on {layout.nodes} nodes: check --launcher")
        # SMPI's host prints in a form of its own.
        reference = layout.with_nodes(1) if layout.name == "SMPI" else self.alone
        key = reference.name, model, *arguments
        if key not in self.digests:
            self.digests[key] = self.bench.run(reference.command(model, [*arguments, "work=0"], 1)).digest
        if result.digest != self.digests[key]:
            raise BenchError(f"{model} {shlex.join([*arguments, *how])} printed other bytes on "
                             f"{layout.nodes} nodes ({layout.name}) than sequentially")
        return result.report

    def median(self, layout: Layout, model: str, arguments: Sequence[str], how: Sequence[str]) -> Report:
        """The run of median time."""
        reports = [self.run(layout, model, arguments, how) for _ in range(self.options.repeats)]
        return sorted(reports, key=lambda report: float(report["wall_seconds"]))[(len(reports) - 1) // 2]


def table(title: str, heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [heading, ["---", *["--:"] * (len(heading) - 1)], *rows]
    return f"{title}\n\n" + "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines) + "\n"
