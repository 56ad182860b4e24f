"""This checkout's kernel and bundled models, on a cluster that SimGrid's SMPI simulates."""

import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from workbench import HOME, SOURCE, BenchError, local_cores, tool

SMPI = SOURCE / "bench" / "smpi"
# Computing and polling are charged by smpi/clock.c, so SMPI must add nothing for them.
SETTINGS = ["smpi/privatization:no", "smpi/simulate-computation:no", "smpi/test:0", "smpi/iprobe:0",
            "smpi/grow-injected-times:no"]


class Simulated:
    def __init__(self, platform: Path, models: Sequence[str]) -> None:
        if not shutil.which("smpirun"):
            raise BenchError("SimGrid is missing. On Debian: apt-get install libsimgrid-dev")
        # As dohs-run does for itself: loading them takes milliseconds.
        os.environ.setdefault("HWLOC_PLUGINS_BLACKLIST", "hwloc_pci,hwloc_gl,hwloc_opencl,hwloc_xml_libxml")
        self.platform = platform.resolve(strict=True)
        self.folder = HOME / "smpi"
        self.folder.mkdir(parents=True, exist_ok=True)
        for model in models:
            tool("make", f"-j{local_cores()}", "-f", SMPI / "host.mk", f"ROOT={SOURCE}", f"MODEL={model}",
                 cwd=self.folder)

    def command(self, model: str, arguments: Sequence[str], ranks: int) -> list[str]:
        """smpi/host.c says which arguments there are."""
        return ["smpirun", "-np", str(ranks), "-platform", str(self.platform), "--log=root.thres:warning",
                *(f"--cfg={setting}" for setting in SETTINGS), str(self.folder / f"{model}-host"), *arguments]
