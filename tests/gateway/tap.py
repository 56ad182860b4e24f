"""Runs the test_* functions of the *_cases modules, or those named, side by side, and reports in TAP."""

import importlib
import multiprocessing
import sys
import tempfile
import traceback
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from pathlib import Path

from rig import Rig, Skip

AT_ONCE = 12  # a case spends most of its time waiting for a time-out, or for a gateway's farewell


def run(number: int, name: str, folder: Path) -> str:
    title = f"ok {number} - {name.removeprefix('test_')}"
    folder.mkdir()
    try:
        with ExitStack() as stack:
            rig = Rig(stack, folder)
            tests[name](rig)
    except Skip as reason:
        return f"{title} # SKIP {reason}"
    except (Exception, SystemExit):
        details = traceback.format_exc().splitlines() + rig.log().splitlines()[-40:]
        return "\n# ".join(["not " + title, *details])
    return title


modules = [importlib.import_module(path.stem) for path in sorted(Path(__file__).parent.glob("*_cases.py"))]
tests = {name: test for module in modules for name, test in vars(module).items() if name.startswith("test_")}
names = sys.argv[1:] or list(tests)
print(f"1..{len(names)}", flush=True)
has_failed = False
with tempfile.TemporaryDirectory() as scratch:
    with ProcessPoolExecutor(min(AT_ONCE, len(names)), multiprocessing.get_context("fork")) as pool:
        runs = [pool.submit(run, i, name, Path(scratch, str(i))) for i, name in enumerate(names, 1)]
        for one in runs:
            print(one.result(), flush=True)
            has_failed |= one.result().startswith("not")
sys.exit(has_failed)
