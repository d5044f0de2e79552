"""Which doubtful marks are letters, and which join a clitic to its host."""

from collections import Counter, defaultdict
from collections.abc import Callable

from .characters import has_letter
from .examples import FORM, Examples
from .spelling import Spelling

#: How many different words make a pattern apply to unseen words too.
PRODUCTIVE = 10
#: How many known words must have a mark at an edge, for it to be a letter there.
_AT_EDGE = 3
#: Without listed examples, a final mark is a letter if this share of all words have it, and
#: it is so many times commoner than an initial one, which would make a pair of quotes with it.
_COMMON, _UNPAIRED = 0.01, 4
#: The longest clitic that is found without being listed, with its mark.
_SHORT = 4


def learn_mark(mark: str, examples: Examples) -> Spelling:
    known = {word for word in examples.known if mark in word and has_letter(word)}
    forms = {form: count for form, count in examples.forms.items() if mark in form}
    spelt = set(filter(FORM.fullmatch, known))
    ending = {word for word in spelt if word[-1] == mark and word[0] != mark}
    opening = {word for word in spelt if word[0] == mark and word[-1] != mark}
    inside = {word for word in known if mark in word[1:-1]}
    unknown = {form: count for form, count in forms.items() if form not in known}

    # A word that has the mark for a letter stands free; a clitic leans on its host.
    heads, tails = _sides(mark, unknown)
    ends_free = _stand_free(ending, forms, heads, len(inside))
    opens_free = _stand_free(opening, forms, tails, len(inside))
    is_final = (ends_free and len(ending) >= _AT_EDGE) or _ends_many(mark, examples)
    is_initial = opens_free and len(opening) >= _AT_EDGE
    is_inner = mark != "'" and _is_inner(mark, examples, inside, forms)
    if mark == "-":  # a final one stands for a part left out, and an initial one may be a dash
        is_final, is_initial = is_inner, False
    proclitics = set() if ends_free else ending
    enclitics = set() if opens_free or (is_final and mark == "'") else opening
    if mark == "'" and not (is_final or is_initial):
        enclitics |= {"n't"} & known
        enclitics |= _unlisted(tails, examples, lambda c: sum(w.endswith(c) for w in inside))
        proclitics |= _unlisted(heads, examples, lambda c: sum(w.startswith(c) for w in inside))
    elides = mark == "'" and not ends_free and len(ending) >= max(PRODUCTIVE, len(inside))
    if elides and enclitics:  # or else `we'd` would be cut on the wrong side
        elides = len(ending) > PRODUCTIVE * len(enclitics)

    def marked(holds: bool) -> frozenset[str]:
        return frozenset(mark if holds else "")

    return Spelling(
        inner=marked(is_inner),
        initial=marked(is_initial),
        final=marked(is_final),
        proclitics=frozenset(proclitics),
        enclitics=frozenset(enclitics),
        eliding=marked(elides),
    )


def _sides(
    mark: str, forms: dict[str, int]
) -> tuple[dict[str, Counter[str]], dict[str, Counter[str]]]:
    """The hosts of all that could be a proclitic, and of all that could be an enclitic."""
    heads: dict[str, Counter[str]] = defaultdict(Counter)
    tails: dict[str, Counter[str]] = defaultdict(Counter)
    for form, count in forms.items():
        if mark in (form := form.strip(mark)):
            first, last = form.index(mark) + 1, form.rindex(mark)
            heads[form[:first]][form[first:]] += count
            tails[form[last:]][form[:last]] += count
    return dict(heads), dict(tails)


def _stand_free(
    words: set[str], forms: dict[str, int], hosts: dict[str, Counter[str]], inside: int
) -> bool:
    free = sum(forms.get(word, 0) for word in words)
    bound = sum(hosts[word].total() for word in words & hosts.keys())
    if free or bound:
        return free > bound
    return inside > len(words) >= _AT_EDGE  # with no text to tell, a letter is also found inside


def _ends_many(mark: str, examples: Examples) -> bool:
    """Whether the prose alone shows an apostrophe to be a letter."""
    forms = examples.forms
    ending = [count for form, count in forms.items() if form[-1] == mark]
    opening = sum(count for form, count in forms.items() if form[0] == mark)
    is_common = sum(ending) > max(_COMMON * forms.total(), _UNPAIRED * opening)
    return mark == "'" and len(ending) >= PRODUCTIVE and is_common


def _unlisted(
    hosts: dict[str, Counter[str]], examples: Examples, within_words: Callable[[str], int]
) -> set[str]:
    """Short pieces that lean on many known words, and are seldom part of one."""
    found = set()
    for piece, counts in hosts.items():
        known = [count for host, count in counts.items() if host in examples.known]
        is_wide = len(known) >= PRODUCTIVE and 2 * sum(known) > counts.total()
        if len(piece) <= _SHORT and is_wide and 2 * within_words(piece) < len(known):
            found.add(piece)
    return found


def _is_doubled(parts: list[str]) -> bool:
    """A reduplication is one word, even with an ending: `xam-xam`, `xam-xamu`."""
    return len(parts) == 2 and len(parts[0]) > 2 and parts[1].startswith(parts[0])


def _is_inner(mark: str, examples: Examples, inside: set[str], forms: dict[str, int]) -> bool:
    """Whether the mark more often stays within a word than parts two."""
    whole = sum(examples.tokens[word] for word in inside)
    parted = examples.tokens[f"@{mark}@"] + sum(
        n * group.count(mark) for group, n in examples.groups.items()
    )
    # A sentence that does not tell its spaces may have the mark between two parts of a word.
    parted += sum(s.words.count(mark) for s in examples.sentences if not s.spaces)
    if whole + parted >= PRODUCTIVE:
        return whole > parted
    for form, count in forms.items():
        if (form := form.strip(mark)) in inside or _is_doubled(form.split(mark)):
            whole += count
        elif mark in form and all(part in examples.known for part in form.split(mark)):
            parted += count
    if whole or parted:
        return whole > parted
    return len(inside) >= (PRODUCTIVE if mark == "-" else 1)
