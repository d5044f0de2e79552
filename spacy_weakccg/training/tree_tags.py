"""Trees in UPOS, as data for a tagger that has tags of its own."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ..annotation.sentence import Sentence
from ..formats.corpora.conllu import without_spaces
from ..grammar.relations import UPOS
from ..lexicon.evidence import counts_of
from .data import TrainingData
from .tag_set import TagSet


def with_trees(data: TrainingData, trees: Sequence[Sentence]) -> TrainingData:
    """A tagger's data with trees added, in the tag set that it already has, if any."""
    own = TagSet.of(data.dictionary, data.annotated, data.tag_map).tags
    annotated = [*data.annotated, *(as_in_conllu(trees, own) if own else trees)]
    return in_own_tags(replace(data, annotated=annotated), len(data.annotated))


def in_own_tags(data: TrainingData, start: int = 0) -> TrainingData:
    """Each tree's tags become the user's, or are left open where there is no telling which.

    The annotated sentences before `start` stay as they are.
    """
    kept, rest = data.annotated[:start], data.annotated[start:]
    others = kept + [sentence for sentence in rest if not _is_upos_tree(sentence)]
    if len(others) == len(data.annotated):
        return data
    own = TagSet.of(data.dictionary, others, data.tag_map)
    if not own.gives_upos or set(own.tags) <= set(UPOS):
        return data
    written = {without_spaces(tag): tag for tag in own.tags}
    by_upos = {upos: [tag for tag in own.known if own.known[tag] == upos] for upos in UPOS}

    def own_tag(word: str, upos: str, xpos: str | None) -> str | None:
        if (tag := written.get(without_spaces(xpos or ""))) and own.known.get(tag, "X") == upos:
            return tag
        entry = data.dictionary.get(word) or data.dictionary.get(word.lower())
        listed = [tag for tag in counts_of(entry) if tag in by_upos[upos]] if entry else []
        choices = listed or by_upos[upos]
        return choices[0] if len(choices) == 1 else upos if upos in choices else None

    def translated(tree: Sentence) -> Sentence:
        xpos = (tree.tags if tree.upos else tree.xpos) or [None] * len(tree.words)
        tokens = zip(tree.words, tree.upos or tree.tags or (), xpos)
        tags = [upos and own_tag(word, upos, tag) for word, upos, tag in tokens]
        return replace(tree, tags=tags, upos=None)

    annotated = kept + [translated(s) if _is_upos_tree(s) else s for s in rest]
    return replace(data, annotated=annotated)


def as_in_conllu(trees: Sequence[Sentence], own: Collection[str]) -> list[Sentence]:
    """A DocBin's trees have `tag_` for their tags, where CoNLL-U's have UPOS.

    They keep it only if it is of the tag set `own`, that of the user's other files.
    """
    fine = {tag for tree in trees if tree.upos for tag in tree.tags or () if tag}
    if not fine.difference(UPOS).isdisjoint(own):
        return list(trees)
    return [replace(t, tags=t.upos, xpos=t.tags, upos=None) if t.upos else t for t in trees]


def upos_layer(sentence: Sentence) -> list[str | None]:
    """Its UPOS tags if it has two layers, and otherwise whatever tags it has."""
    return sentence.upos or sentence.tags or []


def _is_upos_tree(sentence: Sentence) -> bool:
    tags = set(filter(None, upos_layer(sentence)))
    return bool(tags and (sentence.heads or sentence.derivation)) and tags <= set(UPOS)
