"""The tagger's default expansion, wherever its tags can be read as UPOS."""

from dataclasses import dataclass, replace

import numpy as np

from ...core.table import Table
from ...grammar.relations import UPOS
from ..evidence import Evidence
from ..features import affix_features, form_features, stem_features
from ..lexicon import Expander, Expansion, Guesser, Lexicon
from ..listed import with_counts
from ..product import Product
from ..shaped import ENOUGH_LISTED, held_to_shapes, with_classes
from ..shapes import tag_by_shape
from ..word_prior import Regression, feature_block, stems_of
from .description import Description
from .prior import upos_beliefs

#: The classes that dictionaries leave out. Each becomes a tag of the tagger if it has none.
_UNPRINTED = ("NUM", "PROPN", "PUNCT", "SYM")
#: A word of the text with at most so many tokens is like those that are first met at prediction.
_RARE = 3
#: A tag set with more of the text than this in tags without a UPOS divides its words in a way of
#: its own, about which other languages mislead. They are asked only if it lacks names or marks.
_MOST_UNKNOWN = 0.02
#: A tag without a UPOS has no universal opinion to check it, so it must be the surer.
_UNKNOWN_POWER = 2.0
#: The powers of the universal opinion and of the language's own, for a listed and a rare word.
_LISTED_POWERS, _RARE_POWERS = (0.5, 0.6), (0.65, 0.35)


@dataclass(frozen=True)
class UniversalPrior:
    """Judges each word by what other languages have taught about word lists and texts.

    own: An expansion that learns from this language alone. The two are blended; where the tags
        cannot be read as UPOS, it serves alone.
    ratio: An unlisted word keeps the tags with this share of its best one's probability.
    unlisted_tags: The factor for a tag that a listed word's entry lacks, unless the word may be a
        form of another headword, or a name. With 0, no listed word takes one.
    """

    own: Expander = Product()
    ratio: float = 0.002
    unlisted_tags: float = 0.1

    def __call__(self, evidence: Evidence, rng: np.random.Generator) -> Expansion:
        if not evidence.upos:
            return self.own(evidence, rng)
        added = wanted_classes(evidence)
        if is_own_kind(evidence) and {"NUM", "SYM"}.issuperset(added):
            expansion = with_classes(self.own(evidence, rng), added)
        else:
            expansion = self.blended(evidence, added, rng)
        return held_to_shapes(expansion, evidence)

    def blended(self, evidence: Evidence, added: list[str], rng: np.random.Generator) -> Expansion:
        """Both opinions, over the list's tags and the `added` classes."""
        classes = [evidence.upos.get(tag) for tag in evidence.tags]
        own = self.own(evidence, rng).lexicon.table
        description = Description.of(evidence.text, _upos_entries(evidence))
        beliefs = upos_beliefs(description, evidence.word_features, rng)
        evidence = replace(evidence, tags=[*evidence.tags, *added])
        numbers = np.array([UPOS.index(tag) if tag else -1 for tag in [*classes, *added]])
        shares = own.dense(len(numbers))
        table = _blend(_as_tags(beliefs, numbers, shares), shares, len(classes), evidence)
        # A class that was added for its shape is not for words in letters.
        is_spelt = np.array([word.isalpha() for word in evidence.text.vocabulary])
        table[np.ix_(is_spelt, np.isin(evidence.tags, [t for t in added if t != "PROPN"]))] *= 0.01
        rows = self._within_entries(table, numbers, evidence, description)
        return self._with_guesser(rows, numbers, evidence, description, rng)

    def _within_entries(
        self, table: np.ndarray, numbers: np.ndarray, evidence: Evidence, description: Description
    ) -> Table:
        """Hold a listed word to its entry, and an unlisted mark or number to its class."""
        is_entry = evidence.entries.dense(len(numbers)) > 0
        is_known = (evidence.entries.lengths > 0)[:, None]
        is_free = (description.traced.max(axis=1) > 0) & description.lists_headwords
        is_free[:, UPOS.index("PROPN")] = [word[:1].isupper() for word in evidence.text.vocabulary]
        is_free = is_free[:, numbers] & (numbers >= 0) & (self.unlisted_tags > 0)
        table = table * np.where(is_entry | is_free | ~is_known, 1, self.unlisted_tags)
        table += is_entry * 0.01
        is_mark = numbers == UPOS.index("PUNCT")
        marks = (description.shapes[:, UPOS.index("PUNCT")] > 0) & ~is_known[:, 0]
        table[marks] *= np.where(is_mark | ~is_mark.any(), 1, 0.01)
        is_kept = is_entry | (table >= self.ratio * table.max(axis=1, keepdims=True))
        return with_counts(evidence, Table.from_dense(table * is_kept).normalised())

    def _with_guesser(
        self,
        table: Table,
        numbers: np.ndarray,
        evidence: Evidence,
        description: Description,
        rng: np.random.Generator,
    ) -> Expansion:
        """A regression learns to say from spelling alone what was found for the text's words."""
        stems, text = stems_of(evidence), evidence.text
        affixes = replace(description.affixes, lists_headwords=description.lists_headwords)
        form, index = feature_block(
            [
                form_features(word) + stem_features(word, stems) + affix_features(word, affixes)
                for word in text.vocabulary
            ]
        )
        targets = table.pruned(0.05).normalised()
        weights = np.where((text.counts > 0) & (text.counts <= _RARE), 1.0, 0.5)
        targets = targets.reweighted(targets.weights * weights[targets.rows])
        regression = Regression(form, len(numbers), penalty=1.0, ratio=self.ratio)
        by_shape = {tag: np.flatnonzero(numbers == UPOS.index(tag)).tolist() for tag in _UNPRINTED}
        guesser = Guesser(index, regression.fit(targets, rng), self.ratio, stems, affixes, by_shape)
        held_out = regression.held_out(targets, 3, rng)
        return Expansion(Lexicon.of(evidence, table, guesser), held_out=held_out)


def wanted_classes(evidence: Evidence) -> list[str]:
    classes = {evidence.upos.get(tag) for tag in evidence.tags}
    return [tag for tag in _UNPRINTED if tag not in classes and _is_wanted(tag, evidence)]


def is_own_kind(evidence: Evidence) -> bool:
    unknown = evidence.tag_counts @ [tag not in evidence.upos for tag in evidence.tags]
    return bool(unknown > _MOST_UNKNOWN * evidence.tag_counts.sum())


def _upos_entries(evidence: Evidence) -> dict[str, list[str]]:
    """The listed and the tagged words, and those in reserve, with the tags that have a UPOS."""
    entries, upos = evidence.entries, evidence.upos
    rows = {
        evidence.text.vocabulary[word]: [evidence.tags[tag] for tag in entries.row(word)]
        for word in np.flatnonzero(entries.lengths).tolist()
    }
    listed = {**evidence.reserve, **rows}
    return {word: [upos[tag] for tag in tags if tag in upos] for word, tags in listed.items()}


def _is_wanted(tag: str, evidence: Evidence) -> bool:
    """Not if the user has a way with such words, such as calling every number an adjective."""
    entries, words = evidence.entries, evidence.text.vocabulary
    if tag != "PROPN":
        listed = np.flatnonzero(entries.lengths).tolist()
        return sum(tag_by_shape(words[w]) == tag for w in listed) < ENOUGH_LISTED
    is_name = np.array([word.istitle() for word in words])[entries.rows]
    is_unknown = np.array([name not in evidence.upos for name in evidence.tags])[entries.tags]
    return 2 * (is_name & is_unknown).sum() <= is_name.sum()  # or an unknown tag is for names


def _as_tags(beliefs: np.ndarray, numbers: np.ndarray, own: np.ndarray) -> np.ndarray:
    """[words, tags] from [words, UPOS]. `numbers` has each tag's UPOS, or -1.

    `own` shares a class out among its tags, and alone says how likely a tag without one is.
    """
    own = own + 1e-4
    table = (beliefs[:, numbers] + 1e-6) * own / (own @ (numbers[:, None] == numbers))
    table, others = table * (numbers >= 0), own * (numbers < 0)
    others = others**_UNKNOWN_POWER * (numbers < 0)
    table *= np.maximum(1 - others.sum(axis=1), 1e-4)[:, None] / table.sum(axis=1)[:, None]
    return table + others


def _blend(table: np.ndarray, own: np.ndarray, size: int, evidence: Evidence) -> np.ndarray:
    """A geometric mean within the first `size` tags, which are those that `own` knows of.

    It has no say on a common word that is not listed, which resembles none that are.
    """
    kind = np.where(evidence.entries.lengths > 0, 0, np.where(evidence.text.counts <= _RARE, 1, 2))
    # `own` takes every entry for one that the text uses, which a published dictionary's are not.
    used = (evidence.text.counts[kind == 0] > 0).sum() / ((kind == 0).sum() + len(evidence.reserve))
    listed = used**2 * np.array(_LISTED_POWERS) + (1 - used**2) * np.array([1, 0])
    powers = np.array([listed, _RARE_POWERS, (1, 0)])[kind]
    mean = table[:, :size] ** powers[:, :1] * (own[:, :size] + 0.003) ** powers[:, 1:]
    mean *= table[:, :size].sum(axis=1, keepdims=True) / mean.sum(axis=1, keepdims=True)
    return np.concatenate([mean, table[:, size:]], axis=1)
