"""Runs one workload under several choices of controllers, and checks that all print the same bytes."""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from workbench import BenchError, Result, TimedOut, Workbench

SEQUENTIAL = "sequential"
COUNTS = ("rolled_back", "remote_anti_messages", "null_messages")


@dataclass(frozen=True)
class Workload:
    name: str
    model: str
    arguments: Sequence[str]
    nodes: int
    partition: str = "auto"


@dataclass(frozen=True)
class Timing:
    seconds: float  # the report's wall_seconds: the median, or the time limit
    timed_out: bool
    counts: dict[str, int]  # by the names in COUNTS, summed over the nodes; empty if it timed out

    def shown(self) -> str:
        return f"> {self.seconds:g}" if self.timed_out else f"{self.seconds:.3f}"


def gain(base: Timing, timing: Timing) -> str:
    """How many times as fast as the base it is. A time-out leaves only a bound."""
    if base.timed_out and timing.timed_out:
        return "?"
    mark = "> " if base.timed_out else "< " if timing.timed_out else ""
    ratio = base.seconds / timing.seconds
    return f"{mark}{ratio:.3g}" if ratio < 100 else f"{mark}{ratio:,.0f}"


def summarise(runs: list[Result]) -> Timing:
    seconds = statistics.median_low(run.report["wall_seconds"] for run in runs)
    median = next(run for run in runs if run.report["wall_seconds"] == seconds)
    nodes = median.report["nodes"]
    return Timing(seconds, False, {name: sum(node[name] for node in nodes) for name in COUNTS})


@dataclass(frozen=True)
class Contest:
    bench: Workbench
    on_ranks: bool
    repeats: int

    def command(self, load: Workload, controllers: str) -> list[str]:
        if controllers == SEQUENTIAL:
            return self.bench.dohs(load.model, load.arguments)
        layout = ["--controller", controllers, "--partition", load.partition,
                  "--threads", str(1 if self.on_ranks else load.nodes)]
        return self.bench.dohs(load.model, [*load.arguments, *layout], load.nodes if self.on_ranks else 1)

    def run(self, load: Workload, entrants: Mapping[str, str]) -> dict[str, Timing]:
        """Entrants map a name to --controller. They take turns, so that a busy spell slows all alike."""
        entrants = {SEQUENTIAL: SEQUENTIAL, **entrants}
        runs: dict[str, list[Result]] = {name: [] for name in entrants}
        for _ in range(self.repeats):
            for name in list(runs):
                try:
                    runs[name].append(self.bench.run(self.command(load, entrants[name]), report=True))
                except TimedOut:
                    if name == SEQUENTIAL:
                        raise
                    del runs[name]
                    continue
                if runs[name][-1].digest != runs[SEQUENTIAL][0].digest:
                    raise BenchError(f"{load.name} printed other bytes under {name} than sequentially")
        return {name: summarise(runs[name]) if name in runs else Timing(self.bench.timeout, True, {})
                for name in entrants}
