"""How a form is respelt to give its lemma."""

from difflib import SequenceMatcher
from functools import lru_cache

#: The letters that one end of a form loses, and those that it gains.
Swap = tuple[str, str]
KEPT: Swap = ("", "")


@lru_cache(maxsize=1 << 14)
def edit_between(form: str, lemma: str) -> tuple[Swap, Swap]:
    """The swaps at the start and at the end, around the longest stretch that the two share."""
    shared, most = 0, min(len(form), len(lemma))
    while shared < most and form[shared] == lemma[shared]:
        shared += 1
    if shared >= 3 or shared == most:
        return KEPT, (form[shared:], lemma[shared:])
    i, j, size = SequenceMatcher(None, form[:60], lemma[:60], False).find_longest_match()
    if size <= max(shared, 1):
        return KEPT, (form[shared:], lemma[shared:])
    return (form[:i], lemma[:j]), (form[i + size :], lemma[j + size :])


def with_start(form: str, swap: Swap) -> str:
    """Empty if the swap does not fit, or would leave no stem. So is `with_end`."""
    lost, gained = swap
    return gained + form[len(lost) :] if form.startswith(lost) and form[len(lost) + 1 :] else ""


def with_end(form: str, swap: Swap) -> str:
    lost, gained = swap
    size = len(form) - len(lost)
    return form[:size] + gained if size > 1 and form.endswith(lost) else ""
