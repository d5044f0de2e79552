"""How hard the parser looks."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, repeat
from numbers import Integral
from typing import NamedTuple

from ..errors import WeakCCGError
from .chart import MAX_LENGTH, Beam

#: The most candidates for a token, constituents for a span, and trees in a ranked list.
MAX_WIDTH = 1_000


def check_sizes(most: int, **settings: Sequence[int]) -> None:
    """Refuse what would leave a chart empty, or fill the memory."""
    for name, values in settings.items():
        if not all(isinstance(value, Integral) and 1 <= value <= most for value in values):
            raise WeakCCGError(f"{name} must be a whole number from 1 to {most:,}.")


class Attempt(NamedTuple):
    ratio: float
    candidates: int
    beam: Beam
    #: How sure a level tag must be to prune cells.
    cells: float = 1.0
    #: Whether punctuation bounds constituents.
    punctuation: bool = False
    #: Whether each word may also modify its neighbour.
    neighbours: bool = False


@dataclass(frozen=True)
class Search:
    """Each list has a value for each attempt at a sentence. When all fail, fragments are glued.

    ratios: A token's candidates have this share of its best one's probability, or more.
    candidates: The most candidates for a token.
    widths: The most constituents for a span.
    beams: A span's constituents have this share of its best one's weight, or more.
    cells: In the first attempt, level tags that are this sure prune cells (Clark et al. §5.2).
        1 prunes none.
    punctuation: Whether to try first with punctuation as a phrase boundary (Garrette §4.2.2).
    neighbours: Whether to try last with each word as a modifier of the one beside it (§4.2.3).
    beam_span: `beams` prune only the spans of up to this many words (Clark et al. §5.1).
    max_length: A longer sentence is parsed in pieces.
    """

    ratios: Sequence[float] = (1e-4, 1e-5)
    candidates: Sequence[int] = (10, 16)
    widths: Sequence[int] = (10, 12)
    beams: Sequence[float] = (1e-4, 1e-5)
    cells: float = 0.99
    punctuation: bool = False
    neighbours: bool = False
    beam_span: int = MAX_LENGTH
    max_length: int = 60

    def __post_init__(self) -> None:
        lists = (self.ratios, self.candidates, self.widths, self.beams)
        if len({len(values) for values in lists}) > 1 or not self.ratios:
            raise WeakCCGError("ratios, candidates, widths and beams need one value an attempt.")
        if max(*self.ratios, *self.beams) > 1:
            raise WeakCCGError("ratios and beams end at 1.")
        check_sizes(MAX_WIDTH, candidates=self.candidates, widths=self.widths)
        check_sizes(MAX_LENGTH, max_length=[self.max_length])

    def attempts(self) -> list[Attempt]:
        beams = (Beam(*pair, self.beam_span) for pair in zip(self.widths, map(float, self.beams)))
        plain = list(
            map(Attempt, self.ratios, self.candidates, beams, chain([self.cells], repeat(1.0)))
        )
        first = [plain[0]._replace(punctuation=True)] if self.punctuation else []
        last = [plain[-1]._replace(neighbours=True)] if self.neighbours else []
        return first + plain + last
