"""Runs the test_* functions of the *_cases modules, or those named, and reports in TAP."""

import importlib
import sys
import tempfile
import traceback
from contextlib import ExitStack
from pathlib import Path
from typing import Callable

from rig import Rig, Skip


def run(number: int, test: Callable[[Rig], None]) -> bool:
    title = f"ok {number} - {test.__name__.removeprefix('test_')}"
    with tempfile.TemporaryDirectory() as folder:
        try:
            with ExitStack() as stack:
                rig = Rig(stack, Path(folder))
                test(rig)
        except Skip as reason:
            title += f" # SKIP {reason}"
        except (Exception, SystemExit):
            details = traceback.format_exc().splitlines() + rig.log().splitlines()[-40:]
            print("not " + title, *details, sep="\n# ", flush=True)
            return False
    print(title, flush=True)
    return True


modules = [importlib.import_module(path.stem) for path in sorted(Path(__file__).parent.glob("*_cases.py"))]
tests = {name: test for module in modules for name, test in vars(module).items() if name.startswith("test_")}
names = sys.argv[1:] or list(tests)
print(f"1..{len(names)}")
sys.exit(not all([run(number, tests[name]) for number, name in enumerate(names, 1)]))
