"""What one component learns from, and its conversion to integers."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ..annotation.sentence import Sentence
from ..core.constraints import Constraints
from ..encoders import Encoder
from ..formats.dictionaries.entries import Entry
from ..formats.dictionaries.lookup import Lookup
from ..lexicon.evidence import Dictionary, Evidence, WordFeatures, counts_of
from ..lexicon.glosses import GlossModel
from ..lexicon.hints import NO_HINTS, Hints

#: A few corrections would be lost among the starter set's trees, so they are repeated up to this
#: share of its sentences, and so many times at most.
_CORRECTED_SHARE, _MOST_REPEATS = 0.25, 7


@dataclass(frozen=True)
class TrainingData:
    #: Any tags on these are for an induction alone.
    raw: list[Sentence]
    dictionary: Dictionary = field(default_factory=dict)
    #: Sentences with tags or supertags, then those with brackets, then trees.
    annotated: list[Sentence] = field(default_factory=list)
    word_features: WordFeatures = field(default_factory=dict)
    second_dictionary: Dictionary = field(default_factory=dict)
    tag_map: Mapping[str, str] = field(default_factory=dict)
    #: Whether a tree that has no derivation goes unreported: because arc scores still learn from
    #: it, or because it is the starter set's and the user cannot mend it.
    optional_trees: bool = False
    #: The headword of a listed word with a tag, where the dictionary tells it.
    lemmas: Mapping[tuple[str, str], str] = field(default_factory=dict)
    #: The words of each multiword token, such as `iddo`: `i` and `fo`.
    splits: Mapping[str, Sequence[str]] = field(default_factory=dict)
    #: The analysers behind the dictionary, for the forms that only prediction meets.
    lookup: Lookup | None = None
    #: The dictionary's rows, with their whole analyses, if it was read from a file.
    entries: Sequence[Entry] = ()
    #: The user's rows for the tables of symbols.
    feature_map: Mapping[str, str] = field(default_factory=dict)
    #: What the text's glosses say of word classes, if it has any.
    glosses: GlossModel | None = None
    #: The words that are in the dictionary only by their glosses.
    glossed: Set[str] = frozenset()
    #: The dictionary's rows that have no tag, and perhaps a gloss.
    untagged: Sequence[Entry] = ()
    #: The tags that are in `tag_map` only by the glosses of their entries.
    explained: Sequence[str] = ()
    #: What the user says of relations, endings, glosses and word order.
    hints: Hints = NO_HINTS
    #: A pretrained encoder to learn from, and whether to predict with it too.
    encoder: Encoder | None = None
    keep_encoder: bool = False
    #: The file of its head, if that is not the shipped one.
    encoder_head: Path | None = None
    #: For the encoder, the gloss of each word in the dictionaries of this and earlier components.
    senses: Mapping[str, str] = field(default_factory=dict)

    @property
    def sentences(self) -> list[Sentence]:
        return self.raw + [sentence for sentence in self.annotated if sentence.words]

    @property
    def vocabulary(self) -> frozenset[str]:
        return frozenset(self.dictionary).union(*(sentence.words for sentence in self.sentences))

    def tag_uses(self, ccg: bool) -> Iterator[str]:
        """The tag of each entry and of each tagged token."""
        for entry in self.dictionary.values():
            yield from counts_of(entry)
        for sentence in self.annotated:
            yield from filter(None, (sentence.supertags if ccg else sentence.tags) or ())

    def evidence(self, ccg: bool) -> Evidence:
        """For learning categories, or else parts of speech. The other is the second layer."""
        annotated = [sentence for sentence in self.annotated if sentence.words]
        tags = [s.tags or [None] * len(s.words) for s in annotated]
        supertags = [s.supertags or [None] * len(s.words) for s in annotated]
        own, other = (supertags, tags) if ccg else (tags, supertags)
        tagged = [(sentence.words, layer) for sentence, layer in zip(annotated, own)]
        evidence = Evidence.of(
            (sentence.words for sentence in self.raw),
            self.dictionary,
            tagged,
            ccg=ccg,
            word_features=self.word_features,
        ).with_second_layer(self.second_dictionary, other)
        starts = evidence.text.starts[len(evidence.text) - len(annotated) :]
        sources = [sentence.source or f"'{' '.join(sentence.words)}'" for sentence in annotated]
        if self.optional_trees:
            sources = ["" if s.heads else source for s, source in zip(annotated, sources)]
        return replace(evidence, constraints=constraints_of(annotated, starts), sources=sources)

    def extended(self, own: "TrainingData") -> "TrainingData":
        """The user's data, and the entries and annotation here that it does not correct."""
        corrected = {tuple(s.words) for s in own.annotated if s.heads}
        kept = [s for s in self.annotated if tuple(s.words) not in corrected]
        dictionary = {**self.dictionary, **own.dictionary}
        trees = [sentence for sentence in own.annotated if sentence.heads]
        repeats = min(int(_CORRECTED_SHARE * len(kept) / max(len(trees), 1)), _MOST_REPEATS)
        annotated = kept + own.annotated + repeats * trees
        lemmas = {
            pair: lemma for pair, lemma in self.lemmas.items() if pair[0] not in own.dictionary
        }
        lemmas.update(own.lemmas)
        entries = [*(e for e in self.entries if e.word not in own.dictionary), *own.entries]
        own = replace(own, dictionary=dictionary, lemmas=lemmas, entries=entries)
        return replace(own, annotated=annotated, optional_trees=True)


def splits_of(sentences: Iterable[Sentence]) -> dict[str, list[str]]:
    """The commonest segmentation of each token, in lower case, where that is as several words."""
    counts: Counter[tuple[str, tuple[str, ...]]] = Counter()
    for sentence in sentences:
        words = [word.lower() for word in sentence.words]
        counts.update((form.lower(), tuple(words[i:j])) for i, j, form in sentence.fused)
        inside = {k for i, j, _ in sentence.fused for k in range(i, j)}
        counts.update((word, (word,)) for k, word in enumerate(words) if k not in inside)
    commonest = dict(pair for pair, _ in reversed(counts.most_common()))
    return {form: list(words) for form, words in commonest.items() if len(words) > 1}


def constraints_of(sentences: list[Sentence], starts: np.ndarray) -> Constraints:
    """`starts` says where in the text each sentence starts, and where the last one ends."""
    brackets, heads = [], np.full(starts[-1], -1)
    for sentence, start in zip(sentences, starts.tolist()):
        spans = list(sentence.brackets)
        if sentence.derivation and not sentence.derivation.is_fallback:
            spans += [(i, j) for _, i, j in sentence.derivation.spans()]
        elif sentence.heads:
            known = [-1 if head is None else start + head for head in sentence.heads]
            heads[start : start + len(known)] = known
        brackets += [(start + i, start + j) for i, j in spans if j - i > 1]
    pairs = np.array(brackets, np.int64).reshape(-1, 2)
    return Constraints(pairs, heads if (heads >= 0).any() else None)
