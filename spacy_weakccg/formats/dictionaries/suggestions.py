"""Suggested words as the rows of a sheet, under headings that the dictionary reader knows."""

from collections.abc import Iterator, Mapping, Sequence

from ...lexicon.suggestions import Suggestion
from .tag_cells import tags_in
from .worksheet import Record


def headings(examples: int, *, counts: bool) -> list[str]:
    """A sheet has columns for guesses from the start, so that a later round can fill them."""
    return [
        *("word", "tag", *["count"] * counts, "guess", "confidence"),
        *("added coverage", "total coverage"),
        *(f"example {number}" for number in range(1, examples + 1)),
    ]


def suggested_records(suggestions: Sequence[Suggestion], covered: float) -> Iterator[Record]:
    """`covered` is the share of the text that is listed already."""
    for suggestion in suggestions:
        covered += suggestion.share
        yield {
            "word": suggestion.word,
            "guess": " ".join(suggestion.guess),
            "confidence": suggestion.confidence and f"{suggestion.confidence:.0%}",
            "added coverage": f"{suggestion.share:.2%}",
            "total coverage": f"{covered:.1%}",
            **{f"example {n}": example for n, example in enumerate(suggestion.examples, 1)},
        }


def listed_records(entries: Mapping[str, Mapping[str, float]]) -> Iterator[Record]:
    for word, counts in entries.items():
        if all(count == 1 for count in counts.values()):
            joined = " ".join(counts)  # names of several words need a row each
            cells = [joined] if tags_in(joined) == tuple(counts) else list(counts)
            yield from ({"word": word, "tag": cell} for cell in cells)
        else:
            yield from ({"word": word, "tag": tag, "count": n} for tag, n in counts.items())
