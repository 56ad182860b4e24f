"""What bench/run measures, and the targets."""

from dataclasses import dataclass, replace
from typing import Literal

BARE_LOOP = "bare loop"
PHOLD = "baseline/phold.c"
STRESS = "stress.c"


@dataclass(frozen=True)
class Job:
    model: str  # BARE_LOOP, a bundled model, or a C file under bench/
    arguments: str
    threads: int = 1
    ranks: int = 1
    partition: str = "auto"
    by_load: bool = False  # partition by the load that one more run, not timed, measures first
    read_pause: float = 0  # seconds that the reader of standard output waits after each 64 KiB


@dataclass(frozen=True)
class Row:
    """A measure of job over that of base, or of job alone. Lower is better."""

    name: str
    job: Job
    base: Job | None
    reach: float
    aim: float | None = None
    unit: Literal["s", "MB"] = "s"


def speed_rows() -> list[Row]:
    small, bare = Job(PHOLD, "--until 10000"), Job(BARE_LOOP, "1024 0.1 10000")
    large, bare_large = Job(PHOLD, "--until 80 processes=131072"), Job(BARE_LOOP, "131072 0.1 80")
    remote, bare_remote = Job(PHOLD, "--until 10000 remote=1"), Job(BARE_LOOP, "1024 1.0 10000")
    return [
        Row("phold-small-1-thread", small, bare, 1.4, 1.0),
        Row("phold-hold-1-thread", Job(PHOLD, "--until 10000 style=hold"), bare, 1.7, 1.2),
        Row("phold-small-2-threads", replace(small, threads=2), bare, 1.0, 0.65),
        Row("phold-small-2-ranks", replace(small, ranks=2), bare, 1.3, 0.8),
        Row("phold-remote-2-threads", replace(remote, threads=2), bare_remote, 1.7, 1.0),
        Row("phold-large-1-thread", large, bare_large, 1.5, 0.8),
        Row("phold-large-2-threads", replace(large, threads=2), bare_large, 1.1, 0.5),
        Row("devstone-hi", Job("devstone", "kind=HI width=200 depth=200"), bare, 0.6, 0.3),
    ]


def scaling_rows() -> list[Row]:
    wide, long = Job("chcs", "levels=6 patients=2500"), Job("chcs", "patients=150000")
    short = Job(PHOLD, "--until 1000")
    return [
        Row("chcs-wide-2-threads", replace(wide, threads=2), wide, 0.62, 0.5),
        Row("chcs-wide-2-ranks", replace(wide, ranks=2), wide, 0.67, 0.55),
        Row("chcs-long-2-threads", replace(long, threads=2), long, 0.8, 0.6),
        Row("phold-32-ranks-over-2", replace(short, ranks=32), replace(short, ranks=2), 40, 15),
    ]


def saving_rows() -> list[Row]:
    def writes(size: int) -> Job:
        return Job(STRESS, f"case=block size={size} events=3000000 --controller time-warp", threads=2)

    return [Row("block-8MiB-over-1KiB", writes(8 << 20), writes(1 << 10), 1.5)]


def partition_rows() -> list[Row]:
    lopsided, mesh = Job("lopsided.c", "--until 2000", threads=2), Job("mesh.c", "--until 1000", threads=2)
    return [
        Row("lopsided-by-load-over-auto", replace(lopsided, by_load=True), lopsided, 0.75),
        Row("mesh-auto-over-scatter", mesh, replace(mesh, partition="scatter"), 0.8),
    ]


def level_row(name: str, job: Job, length: int) -> Row:
    """The job's arguments have {} where the length of the run goes."""
    long, short = (replace(job, arguments=job.arguments.format(n)) for n in (10 * length, length))
    return Row(name, long, short, 1.25, unit="MB")


def memory_rows() -> list[Row]:
    flood = Job(STRESS, "case=flood size=1 events={}", threads=2, partition="scatter")
    return [
        Row("phold-million-MB", Job(PHOLD, "--until 10 processes=1048576", threads=2), None, 400, 200, "MB"),
        level_row("phold-10x-length", Job(PHOLD, "--until {}", threads=2), 2000),
        level_row("flood-10x-length", flood, 400000),
        level_row("flood-2-ranks-10x-length", replace(flood, threads=1, ranks=2), 400000),
        level_row("slow-reader-10x-length", Job(STRESS, "case=chatter events={}", 2, read_pause=0.004), 200),
    ]


def cliff_rows() -> list[Row]:
    cliffs = [("ties", 100000, 30), ("spread", 100000, 20), ("fan-in", 100000, 30), ("deep", 1000, 3000),
              ("state", 100000, 10000), ("slow-half", 10000, 30), ("slow-even", 10000, 30)]
    rows = []
    for case, size, events in cliffs:
        full, tenth = (Job(STRESS, f"case={case} size={n} events={events}") for n in (size, size // 10))
        rows += [
            Row(f"{case}-10x-size", full, tenth, 15),
            Row(f"{case}-10x-size-2-threads", replace(full, threads=2), replace(tenth, threads=2), 15),
            Row(f"{case}-auto-over-1-thread", replace(full, threads=2), full, 3),
            Row(f"{case}-scatter-over-1-thread", replace(full, threads=2, partition="scatter"), full, 3),
        ]
    return rows


@dataclass(frozen=True)
class Table:
    name: str
    caption: str
    rows: list[Row]


TABLES = [
    Table("speed", "time over the bare loop's", speed_rows()),
    Table("scaling", "time over the sequential time, unless the row says otherwise", scaling_rows()),
    Table("saving", "time of 8-byte writes under Time Warp", saving_rows()),
    Table("partition", "time on two threads, over that with a worse partition", partition_rows()),
    Table("memory", "peak of the largest rank, or its growth over a run ten times as long", memory_rows()),
    Table("cliffs", "time over that at a tenth of the size, and on two threads over one", cliff_rows()),
]
