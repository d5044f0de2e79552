"""Derivations and tags as text, for a fixed-width font."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from .layout import GAP, Drawable, Glosses, Layout
from .script import printed, width


def derivation_text(derivation: Drawable, columns: int | None = None, glosses: Glosses = ()) -> str:
    """The textbook layout. One that is wider than `columns` goes on below, as a score does."""
    layout = Layout(derivation, glosses=glosses)
    panels = [_panel(layout, panel) for panel in layout.panels(columns)]
    return "\n".join(["\n\n".join(panels), *(f"({note})" for note in layout.notes)])


def _panel(layout: Layout, panel: range) -> str:
    lines: dict[int, list[tuple[int, str]]] = defaultdict(list)

    def centre(line: int, start: int, end: int, text: str) -> None:
        margin = max(0, layout.width(start, end) - width(text)) // 2
        lines[line].append((layout.left(start, end, panel) + margin, text))

    for line, cells in enumerate([layout.words, *layout.glosses], -1 - len(layout.glosses)):
        for word in (word for word in panel if cells[word]):
            centre(line, word, word + 1, printed(cells[word]))
    for step in layout.steps:
        start, end = max(step.start, panel.start), min(step.end, panel.stop)
        if start < end:
            # A line that runs over several panels gets its rule and its category in the last.
            is_last = end == step.end
            stroke = "." if step.is_glue else "-"
            bar = (step.rule if is_last else "").rjust(layout.width(start, end), stroke)
            centre(2 * step.row, start, end, bar)
            if is_last:
                centre(2 * step.row + 1, start, end, step.label)
    return "\n".join(_line(lines[line]) for line in sorted(lines))


def _line(pieces: Iterable[tuple[int, str]]) -> str:
    """Each piece at its cell, or after the one before it if that is in the way."""
    parts: list[str] = []
    cursor = 0
    for cell, text in sorted(pieces):
        space = max(cell - cursor, 1 if parts else 0)
        parts.append(" " * space + text)
        cursor += space + width(text)
    return "".join(parts)


def aligned(rows: Iterable[Sequence[str]], numeric: Sequence[bool] = ()) -> str:
    """Rows of cells in columns, of which the `numeric` ones are flush right."""
    columns = []
    for index, column in enumerate(zip(*rows)):
        cells = [printed(cell) for cell in column]
        room = max(map(width, cells))
        padding = [" " * (room - width(cell)) for cell in cells]
        pairs = zip(padding, cells) if numeric and numeric[index] else zip(cells, padding)
        columns.append(map("".join, pairs))
    return "\n".join((" " * GAP).join(row).rstrip() for row in zip(*columns))
