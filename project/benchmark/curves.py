"""A picture of accuracy against the amount of annotation."""

from collections.abc import Mapping
from importlib.util import find_spec
from itertools import cycle
from pathlib import Path

from spacy_weakccg.errors import WeakCCGError

#: For each system, the accuracy after each amount.
Curves = Mapping[str, Mapping[float, float]]


def require_matplotlib() -> None:
    if not find_spec("matplotlib"):
        raise WeakCCGError("The plot needs matplotlib. Run `pip install -e '.[benchmark]'`.")


def plot(
    curves: Curves,
    title: str,
    path: Path,
    axes_labels: tuple[str, str] = ("Hours of annotation", "Tag accuracy (%)"),
    ticks: list[str] | None = None,
    notes: Mapping[tuple[float, float], str] | None = None,
) -> None:
    """With `ticks`, the points' places are indices into it. `notes` are written at points."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for (label, points), marker in zip(curves.items(), cycle("osD^")):
        axes.plot(list(points), [100 * y for y in points.values()], marker=marker, label=label)
    places = sorted({place for points in curves.values() for place in points})
    for (x, y), note in (notes or {}).items():
        axes.annotate(note, (x, 100 * y), (6, -10), textcoords="offset points", size="small")
    if notes:
        axes.margins(x=0.1, y=0.08)
        axes.set_xlim(left=-0.02 * places[-1])
    else:
        axes.set_xticks(range(len(ticks)) if ticks else places, ticks)
    axes.set(title=title, xlabel=axes_labels[0], ylabel=axes_labels[1])
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=150)
