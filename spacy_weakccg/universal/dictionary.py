"""The dictionary that is read off the parsed text, and what the user has changed in it."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ..core.progress import logger
from ..core.table import Table
from ..grammar.category import Category, parse_category
from ..grammar.relations import UPOS
from ..grammar.templates import KINDS, PUNCTUATION, SLASHES, are_induced, inventory
from ..lexicon.lexicon import Guesser, Lexicon

#: Words, each with a count for each of its categories.
Entries = Mapping[str, Mapping[str, float]]

#: A word is listed if it has so many tokens, with each category that has this share of its best's.
_LISTED_COUNT, _LISTED_RATIO = 2, 0.1
#: An induced dictionary is another training's if so many entries differ, and this share of them.
_STALE_COUNT, _STALE_SHARE = 20, 0.2
#: The most categories that a part of speech offers to CKY.
_MOST_FOR_POS = 16
#: The weight of what the text never showed, so that some tree fits whatever the user asks.
_UNSEEN = 0.002


def count_categories(words: Iterable[str], supertags: Iterable[str]) -> dict[str, Counter[str]]:
    counts: dict[str, Counter[str]] = {}
    for (word, tag), count in Counter(zip(words, supertags)).items():
        counts.setdefault(word, Counter())[tag] = count
    return counts


def induced_entries(counts: Mapping[str, Counter[str]]) -> Entries:
    """The commonest words first."""
    totals = Counter({word: tags.total() for word, tags in counts.items()})
    least = min(_LISTED_COUNT, max(totals.values(), default=0))
    listed = ((word, counts[word]) for word, total in totals.most_common() if total >= least)
    return {
        word: {tag: n for tag, n in tags.items() if n >= _LISTED_RATIO * max(tags.values())}
        for word, tags in listed
    }


def edited_entries(overrides: Entries, induced: Entries, seen: Entries) -> Entries:
    """An induced dictionary that comes back binds only where it was edited.

    `seen` has every category that each word was given, even once.
    """
    given = {word: _categories(entry) for word, entry in overrides.items() if entry}
    edited = [word for word, own in given.items() if own != _categories(induced.get(word, {}))]
    everything = {category for own in given.values() for category in own}
    if len(edited) > max(_STALE_COUNT, _STALE_SHARE * len(given)) and are_induced(everything):
        # What it differs in is mostly not the user's doing, and would undo this parser's work.
        inducible = {*inventory(), *_categories(tag for tags in seen.values() for tag in tags)}
        edited = [word for word in edited if not given[word] <= inducible]
        logger.warning(
            "The CCG dictionary was induced by another training, so your edits cannot be told from "
            "its differences. Only entries with a category that is never induced are kept. Pass "
            "the edited entries alone to keep them all."
        )
    return {word: overrides[word] for word in edited}


def _categories(tags: Iterable[str]) -> set[Category]:
    return set(map(parse_category, tags))


def categories_by_pos(counts: Mapping[str, Counter[str]]) -> list[dict[str, float]]:
    """For each of UPOS, the weight of each category that CKY may give a word."""
    modifiers = [f"{kind}{slash}{kind}" for kind in KINDS for slash in SLASHES]
    verbs = [r"S\NP", "S/NP", r"(S\NP)/NP", r"(S\NP)\NP", "(S/NP)/NP"]
    markers = [f"{made}{slash}NP" for made in ("PP", r"(N\N)", r"(S\S)") for slash in SLASHES]
    usual = {
        **dict.fromkeys(("VERB", "AUX"), verbs),
        "ADP": markers,
        "DET": ["NP/N", r"NP\N"],
        "CCONJ": ["conj"],
        "PUNCT": [str(PUNCTUATION)],
    }
    rows = []
    for pos in UPOS:
        own = counts.get(pos, Counter())
        row = dict.fromkeys([*map(str, KINDS), *modifiers, *usual.get(pos, ())], _UNSEEN)
        rows.append(row | {t: _UNSEEN + n / own.total() for t, n in own.most_common(_MOST_FOR_POS)})
    return rows


def lexicon_of(tags: Sequence[str], entries: Entries) -> Lexicon:
    """It has `tags`, and then any others of the entries."""
    tags = list(dict.fromkeys([*tags, *(tag for entry in entries.values() for tag in entry)]))
    index = {tag: i for i, tag in enumerate(tags)}
    table = Table.from_rows({index[t]: n for t, n in entry.items()} for entry in entries.values())
    guesser = Guesser.constant(np.ones(len(tags)))
    return Lexicon(tags, list(entries), table, table.normalised(), guesser)
