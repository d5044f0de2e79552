"""Which words keep a full stop, judged from raw text after Kiss and Strunk (2006)."""

from collections import Counter
from collections.abc import Collection, Mapping
from math import exp, log

import regex

from .sentence_gaps import STOPS

_letters = regex.compile(r"[\p{L}\p{Mc}]").findall
#: `e.g` and `Ph.D`, but not `example.com` or `3.5`.
is_dotted = regex.compile(
    rf"(?:(?:\p{{L}}\p{{M}}*){{1,2}}[{STOPS}])+(?:\p{{L}}\p{{M}}*){{1,2}}"
).fullmatch
is_initial = regex.compile(r"[\p{Lu}\p{Lt}]\p{M}*").fullmatch

#: The threshold of Kiss and Strunk.
_LEAST_SCORE = 0.3


class StopCounts:
    """How each case-folded word stands to the full stop."""

    def __init__(self) -> None:
        self.stopped: Counter[str] = Counter()
        #: Its stop is followed by a comma, or by a small letter in a text with capitals.
        self.inside: Counter[str] = Counter()
        #: Its stop ends a paragraph, or is followed by a usual first word.
        self.final: Counter[str] = Counter()


def length(word: str) -> int:
    return len(_letters(word))


def find_abbreviations(
    counts: StopCounts, words: Mapping[str, int], listed: Collection[str], final_share: float
) -> set[str]:
    """`words` counts every use. `final_share` of the stops after ordinary words look final."""
    rate = min(max(sum(counts.stopped.values()) / max(sum(words.values()), 1), 1e-3), 0.5)
    found = set()
    for word, stopped in counts.stopped.items():
        bare = max(words.get(word, 0) - stopped, 0)
        if not word[-1].isdigit() and length(word) and bare <= stopped:
            inside, final = counts.inside[word], counts.final[word]
            # Where verbs come last, a short one is as fond of the stop as any abbreviation.
            if final > stopped * final_share / 2:
                continue
            is_bound = _score(word, stopped, bare, rate) >= _LEAST_SCORE
            is_attested = stopped * final_share >= 2 and word not in listed
            if (is_bound and (inside or is_attested)) or (inside >= 2 and inside > bare):
                found.add(word)
    return found


def _score(word: str, stopped: int, bare: int, rate: float) -> float:
    """The log-likelihood ratio of always having a stop, less for long words and bare uses."""
    ratio = 2 * (stopped * log(0.99 / rate) + bare * log(0.01 / (1 - rate)))
    size = length(word)
    return ratio * exp(-size) * (sum(map(word.count, STOPS)) + 1) * float(size) ** -min(bare, 50)
