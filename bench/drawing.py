"""SVG plots whose bytes depend on their data alone."""

import importlib
from pathlib import Path
from typing import Any


def new_figure(width: float = 6.4, height: float = 4.8) -> Any:
    """Raises ImportError without Matplotlib, which a cluster may well lack."""
    importlib.import_module("matplotlib").rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "dohs"})
    return importlib.import_module("matplotlib.figure").Figure(figsize=(width, height), layout="constrained")


def save_figure(figure: Any, path: Path) -> None:
    figure.savefig(path, metadata={"Date": None})
