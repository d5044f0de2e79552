"""Suggested words as the rows of a sheet, under headings that the dictionary reader knows."""

from collections.abc import Iterable, Iterator, Sequence

from ...lexicon.suggestions import Suggestion
from .worksheet import Record


def headings(examples: int, others: Iterable[str] = ()) -> list[str]:
    """A sheet has columns for guesses from the start, so that a later round can fill them.

    `others` are the headings of a word list that it starts with.
    """
    ours = [
        *("guess", "confidence", "added coverage", "total coverage"),
        *(f"example {number}" for number in range(1, examples + 1)),
    ]
    # A count must follow its tag.
    theirs = sorted(dict.fromkeys(others), key=lambda name: (name != "count", name != "lemma"))
    return list(dict.fromkeys(["word", "tag", *(n for n in theirs if n not in ours), *ours]))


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
