"""Tables that read well in a terminal and paste into the manual."""

from collections.abc import Mapping, Sequence


def percent(share: float | None) -> str:
    return "" if share is None else f"{100 * share:.1f}"


def table(rows: Sequence[Mapping[str, str]]) -> str:
    """Each row maps headings to cells. A column that is empty throughout is left out."""
    headings = dict.fromkeys(heading for row in rows for heading in row)
    columns = [[heading, *(_cell(row, heading) for row in rows)] for heading in headings]
    padded = []
    for column in columns:
        if any(column[1:]):
            width = max(3, *map(len, column))
            padded.append([cell.ljust(width) for cell in (column[0], "-" * width, *column[1:])])
    return "\n".join(f"| {' | '.join(line)} |" for line in zip(*padded))


def _cell(row: Mapping[str, str], heading: str) -> str:
    return row.get(heading, "").replace("|", r"\|")
