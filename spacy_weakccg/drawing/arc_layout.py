"""Where the words and arcs of a dependency tree go, so that no text runs into other text."""

from collections.abc import Sequence
from itertools import accumulate


def centres(widths: Sequence[float], reaches: Sequence[tuple[int, int, float]]) -> list[float]:
    """The middle of each word, with the words side by side.

    A reach is two words, left and right, and the least distance between their middles.
    """
    steps = [(before + width) / 2 for before, width in zip([0, *widths], widths)]
    # The shortest first, as the room that they make also serves the longer ones.
    for left, right, least in sorted(reaches, key=lambda reach: reach[1] - reach[0]):
        between = range(left + 1, right + 1)
        lack = least - sum(steps[left + 1 : right + 1])
        for word in between if lack > 0 else ():
            steps[word] += lack / len(between)
    return list(accumulate(steps))


def levels(spans: Sequence[tuple[int, int]]) -> list[int]:
    """The height of each arc, from 1: above every shorter arc that it covers or crosses."""
    skyline = [0] * max((right for _, right in spans), default=0)
    found = [0] * len(spans)
    for arc in sorted(range(len(spans)), key=lambda arc: spans[arc][1] - spans[arc][0]):
        left, right = spans[arc]
        found[arc] = max(skyline[left:right], default=0) + 1
        skyline[left:right] = [found[arc]] * (right - left)
    return found
