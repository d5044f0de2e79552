"""Hints as a tagger's and a morphologizer's data: the entries and features that they imply."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..errors import WeakCCGError
from ..grammar.relations import UPOS
from ..lexicon.evidence import counts_of
from ..lexicon.hints import Hint, Hints
from ..morphology.analyses import Analysis
from ..segmenting.clitics import clitics_in
from .data import TrainingData
from .glosses import fullest
from .tag_map import known_upos

#: What an unlisted word may be, if a hint gives it features and no tag.
_INFLECTED = ("NOUN", "VERB", "ADJ", "PROPN")


def with_hints(data: TrainingData, hints: Hints, ccg: bool) -> TrainingData:
    """Their tags become UPOS, and an unlisted clitic gets an entry, so that it is split off."""
    if not hints:
        return data
    listed = data.second_dictionary if ccg else data.dictionary
    tags = {tag for entry in listed.values() for tag in counts_of(entry)}
    upos = known_upos(sorted(tags.union(*(hint.tags for hint in hints.rows))), data.tag_map)

    def translated(hint: Hint) -> Hint:
        """An unknown tag might be anything, so the others rule nothing out."""
        if not ccg and (wrong := [tag for tag in hint.tags if tag not in upos.keys() | tags]):
            raise WeakCCGError(
                f"{hint.source}: '{wrong[0]}' is neither a UPOS tag nor a tag of the word list"
            )
        known = [upos[tag] for tag in hint.tags] if upos.keys() >= set(hint.tags) else []
        return hint._replace(tags=tuple(dict.fromkeys(known)))

    data = replace(data, hints=replace(hints, rows=tuple(map(translated, hints.rows))))
    clitics = set() if ccg else set(clitics_in(hint.key for hint in hints.rows).values())
    new = [h for h in hints.rows if h.key in clitics and h.key not in listed]
    if not new:
        return data
    names = _own_names(data)
    added = {h.key: listed.get(h.key.strip("=")) or [names[_clitic_class(h)]] for h in new}
    return replace(data, dictionary={**listed, **added})


def with_hinted_words(data: TrainingData) -> TrainingData:
    """With an entry for each word of the text that has its tags from an affix or a gloss."""
    if not any(hint.tags and hint.key not in data.dictionary for hint in data.hints.rows):
        return data
    names, added = _own_names(data), dict[str, dict[str, float]]()
    for word, gloss in _glossed_words(data):
        if word in data.glossed or not _is_listed(word, data):
            for tag in data.hints.of_word(word, gloss).tags:
                added.setdefault(word, {})[names[tag]] = 1.0
    return replace(data, dictionary={**data.dictionary, **added})


def hinted_analyses(
    analyses: Iterable[tuple[str, Analysis]], data: TrainingData
) -> Iterator[tuple[str, Analysis]]:
    """With the features of their affixes, glosses and tags, where they do not have their own."""
    if not any(hint.features for hint in data.hints.rows):
        yield from analyses
        return
    glosses: dict[str, str] = {}
    for word, gloss in _glossed_words(data):
        glosses[word] = glosses.get(word) or gloss

    def completed(word: str, analysis: Analysis) -> Analysis:
        own = Hint(word, features=tuple(filter(None, analysis.features.split("|"))))
        for hint in data.hints.matching(word, glosses.get(word, ""), [analysis.upos], True):
            if analysis.upos in hint.tags or not hint.tags:
                own = own.over(hint)
        return analysis._replace(features="|".join(sorted(own.features, key=str.lower)))

    seen = set()
    for word, analysis in analyses:
        seen.add(word)
        yield word, completed(word, analysis)
    for word, gloss in glosses.items():
        if seen.isdisjoint((word, word.lower())):
            hint = data.hints.of_word(word, gloss, opens_sentence=True)
            for tag in (hint.tags or _INFLECTED) if hint.features else ():
                yield word, completed(word, Analysis("", tag, "", tag))


def _glossed_words(data: TrainingData) -> list[tuple[str, str]]:
    """Each word of the text with each of its glosses, or with "". The commonest come first."""
    pairs: Counter[tuple[str, str]] = Counter()
    for s in data.sentences:
        none = [None] * len(s.words)
        pairs.update(zip(s.words, fullest(s.morpheme_glosses or none, s.glosses or none)))
    return [pair for pair, _ in pairs.most_common()]


def _is_listed(word: str, data: TrainingData) -> bool:
    return word in data.dictionary or word.lower() in data.dictionary


def _own_names(data: TrainingData) -> dict[str, str]:
    """For each UPOS tag, the name that the dictionary most often has for it, or else itself."""
    uses = Counter(tag for entry in data.dictionary.values() for tag in counts_of(entry))
    upos = known_upos(sorted(uses), data.tag_map)
    names = {upos[tag]: tag for tag, _ in reversed(uses.most_common()) if tag in upos}
    return {tag: tag for tag in UPOS} | names


def _clitic_class(hint: Hint) -> str:
    classes = {"case": "ADP", "mark": "SCONJ", "cc": "CCONJ", "det": "DET", "aux": "AUX"}
    classes |= {"cop": "AUX", "nsubj": "PRON", "obj": "PRON", "iobj": "PRON", "nmod": "PRON"}
    relation = hint.relations[0] if hint.relations else "case" if hint.head_relations else ""
    return classes.get(relation.partition(":")[0], "PART")
