"""One measured point of the DOHS paper's experiment."""

from dataclasses import dataclass

# The keys of the report's "seconds", and the paper's names for them.
PARTS = {
    "p_simulators": "p-simulators",
    "p_coordinators": "p-coordinators",
    "node_coordinator": "node-coordinator",
    "dohs_manager": "DOHS-manager",
    "waiting": "waiting",
}


@dataclass(frozen=True)
class Point:
    size: str
    work: float  # microseconds per transition
    ranks: int
    oversubscribed: bool
    seconds: float  # the whole process, with --timing off
    kernel_seconds: float  # the report's wall_seconds of that run
    speedup: float
    transitions: int
    rolled_back: int
    shares: dict[str, float]  # of the nodes' time, by the keys of PARTS, from a run with --timing

    @property
    def efficiency(self) -> float:
        return self.speedup / self.ranks

    @property
    def series(self) -> str:
        return f"{self.size}, {self.work:g} µs of work"
