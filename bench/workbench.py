"""Builds the programs that the benchmarks run, and runs them."""

import argparse
import hashlib
import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SOURCE = Path(__file__).resolve().parent.parent
HOME = SOURCE / "build" / "bench"
TIMEOUT_STATUS = 124
CHUNK_BYTES = 1 << 16


class BenchError(Exception):
    """A failure whose message is all that the user needs."""


class TimedOut(BenchError):
    """A run was ended at the time limit."""


@dataclass(frozen=True)
class Result:
    seconds: float  # of the whole process, launcher included
    digest: str  # of standard output
    report: dict[str, Any]  # empty unless asked for


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive whole number")
    return int(text)


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--prefix", type=Path, metavar="DIR",
                        help="measure the dohs installed here (default: build and install this checkout)")
    parser.add_argument("--launcher", metavar="COMMAND",
                        help="what starts {ranks} ranks (default: the mpiexec of dohs's MPI, -n {ranks})")
    parser.add_argument("--timeout", type=positive, default=600, metavar="SECONDS",
                        help="limit on one run (default: %(default)s)")


def local_cores() -> int:
    return len(os.sched_getaffinity(0))


def tool(*command: str | Path, cwd: Path = SOURCE) -> str:
    """Runs one step of the build, and returns its output."""
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=cwd, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode != 0:
        raise BenchError(f"{shlex.join(words)} failed:\n{done.stdout[-2000:]}{done.stderr[-4000:]}")
    return done.stdout


def install() -> Path:
    """The default build, installed: in the build tree dohs-run is a shell script, which is slow to start."""
    print(f"Building in {HOME}", file=sys.stderr)
    prefix = HOME / "prefix"
    if not (SOURCE / "configure").exists():
        tool("autoreconf", "--install")
    if not (HOME / "Makefile").exists():
        HOME.mkdir(parents=True, exist_ok=True)
        tool(SOURCE / "configure", f"--prefix={prefix}", cwd=HOME)
    tool("make", f"-j{local_cores()}", "install", cwd=HOME)
    return prefix


class Workbench:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        if options.launcher is not None and "{ranks}" not in options.launcher:
            raise BenchError("--launcher needs {ranks} where the number goes, as in 'srun -n {ranks}'")
        self.timeout: int = options.timeout
        self.scratch = scratch
        self.prefix: Path = options.prefix.resolve() if options.prefix else install()
        self.program = self.prefix / "bin" / "dohs-run"
        if not self.program.exists():
            raise BenchError(f"there is no {self.program}")
        self.launcher: str = options.launcher or self.own_launcher()

    def own_launcher(self) -> str:
        """Plain mpiexec may belong to another MPI."""
        package = self.prefix / "lib" / "pkgconfig" / "dohs-mpi.pc"
        lines = package.read_text().splitlines() if package.exists() else []
        named = [line.partition("=")[2] for line in lines if line.startswith("mpiexec=")]
        return f"{named[0] if named else 'mpiexec'} -n {{ranks}}"

    def compile(self, source: str, suffix: str, *flags: str) -> str:
        target = self.scratch / (Path(source).stem + suffix)
        if not target.exists():
            compiler = shlex.split(os.environ.get("CC", "cc"))
            tool(*compiler, "-O3", SOURCE / "bench" / source, *flags, "-o", target)
        return str(target)

    def bare_loop(self, arguments: Sequence[str]) -> list[str]:
        return [self.compile("baseline/bare_phold.c", "", "-lm"), *arguments]

    def dohs(self, model: str, arguments: Sequence[str], ranks: int = 1) -> list[str]:
        """The command for a bundled model, or for a C file under bench/."""
        if model.endswith(".c"):
            flags = tool("pkg-config", "--cflags", "--libs", self.prefix / "lib" / "pkgconfig" / "dohs.pc")
            model = self.compile(model, ".so", "-shared", "-fPIC", *shlex.split(flags))
        launcher = shlex.split(self.launcher.replace("{ranks}", str(ranks))) if ranks > 1 else []
        return [*launcher, str(self.program), model, *arguments]

    def run(self, command: Sequence[str], report: bool = False, read_pause: float = 0) -> Result:
        """Runs to the end, pausing after each read of standard output if asked to."""
        report_path = self.scratch / "report.json"
        report_path.unlink(missing_ok=True)
        words = [*command, "--report", str(report_path)] if report else list(command)
        # A direct child of Python would start with Python's own peak memory as its peak.
        limit = ["timeout", "--foreground", "--kill-after", "5", str(self.timeout)]
        digest = hashlib.sha256()
        with tempfile.TemporaryFile() as errors:
            start = time.perf_counter()
            with subprocess.Popen(limit + words, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                  stderr=errors, bufsize=0) as process:
                assert process.stdout
                while chunk := process.stdout.read(CHUNK_BYTES):
                    digest.update(chunk)
                    time.sleep(read_pause)
            seconds = time.perf_counter() - start
            if process.returncode == TIMEOUT_STATUS:
                raise TimedOut(f"{shlex.join(words)} was still running after {self.timeout} s")
            if process.returncode != 0:
                errors.seek(0)
                message = errors.read().decode(errors="replace").strip()
                raise BenchError(f"{shlex.join(words)} ended with status {process.returncode}:\n{message}")
        return Result(seconds, digest.hexdigest(), json.loads(report_path.read_text()) if report else {})


def run_main(options: argparse.Namespace, body: Callable[[argparse.Namespace, Workbench], int]) -> int:
    """Calls body with a workbench, and turns failures into a message and a status."""
    try:
        # Not in /tmp: on a cluster, rank 0 may write the report from another machine.
        HOME.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=HOME, prefix="scratch-") as scratch:
            return body(options, Workbench(options, Path(scratch)))
    except (BenchError, OSError) as error:
        print(f"{sys.argv[0]}: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
