"""A picture of accuracy against annotation time."""

from collections.abc import Mapping
from importlib.util import find_spec
from itertools import cycle
from pathlib import Path

from spacy_weakccg.errors import WeakCCGError

#: For each way to spend the time, the accuracy after so many hours.
Curves = Mapping[str, Mapping[float, float]]


def require_matplotlib() -> None:
    if not find_spec("matplotlib"):
        raise WeakCCGError("The plot needs matplotlib. Run `pip install -e '.[benchmark]'`.")


def plot(curves: Curves, title: str, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for (label, points), marker in zip(curves.items(), cycle("osD^")):
        axes.plot(list(points), [100 * y for y in points.values()], marker=marker, label=label)
    axes.set_xticks(sorted({hours for points in curves.values() for hours in points}))
    axes.set(title=title, xlabel="Hours of annotation", ylabel="Tag accuracy (%)")
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=150)
