"""All that a tagger is trained on, as integers."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..core.constraints import Constraints
from ..core.progress import logger
from ..core.table import Table
from ..core.text import Text, normalise, reading
from ..errors import WeakCCGError
from ..grammar.category import Category, parse_category
from .reserve import Reserve

#: Each word with its tags, or with a count for each tag.
Dictionary = Mapping[str, Collection[str] | Mapping[str, float]]
#: Each word with any strings that describe it.
WordFeatures = Mapping[str, Collection[str]]
#: Words with a tag each; None leaves a word open.
Tagged = tuple[Sequence[str], Sequence[str | None]]
#: The most tags of a tagger. Its table of transitions grows as the square.
MAX_TAGS = 5_000
#: So many tags must make up half of all uses. Where none is much likelier than the rest, each word
#: keeps them all as guesses: 5,000 tags with a word each would take over 3 GB.
COMMON_TAGS = 1000
#: More tags than this take minutes and gigabytes however short the text is.
MANY_TAGS = 2_000


@dataclass(frozen=True)
class SecondLayer:
    """Another tag set over the same text, such as parts of speech under supertags."""

    tags: list[str]
    #: A row for each word of the vocabulary; empty if the layer's dictionary lacks it.
    dictionary: Table
    #: Each token's tag, or -1.
    given: np.ndarray


@dataclass(frozen=True)
class Evidence:
    """A dictionary and a text, some of whose tokens may be tagged.

    The text's vocabulary starts with the `listed` words of the dictionary. Its tagged sentences
    follow the raw ones.
    """

    tags: list[str]
    #: The category that each tag spells, or None if they are parts of speech.
    categories: list[Category] | None
    text: Text
    #: A row of counts for each word of the vocabulary; empty if it is not listed.
    dictionary: Table
    listed: int
    #: Each token's tag, or -1.
    given: np.ndarray
    #: Further features of words, from an analyser or an outside dictionary.
    word_features: WordFeatures = field(default_factory=dict)
    second: SecondLayer | None = None
    #: What the annotated sentences say of their trees.
    constraints: Constraints = Constraints()
    #: Where each of those sentences, the last of the text, was read.
    sources: Sequence[str] = ()
    #: The UPOS tag of each of `tags` that has a known one.
    upos: Mapping[str, str] = field(default_factory=dict)
    #: Further listed words with their tags, which the text lacks.
    reserve: Reserve = field(default_factory=lambda: Reserve.from_state(None))

    @classmethod
    def of(
        cls,
        raw: Iterable[Sequence[str]],
        dictionary: Dictionary,
        tagged: Sequence[Tagged] = (),
        *,
        ccg: bool = False,
        word_features: WordFeatures | None = None,
    ) -> "Evidence":
        """With `ccg`, tags are categories, and two spellings of one category are one tag."""
        spellings = [tag for entry in dictionary.values() for tag in counts_of(entry)]
        spellings += [tag for _, tags in tagged for tag in tags if tag]
        if not spellings:
            raise WeakCCGError("There is nothing to learn from: no word has a tag.")
        _check_columns(list(dict.fromkeys(spellings)), dictionary)
        check_tag_limits(spellings)
        identity = {tag: parse_category(tag) if ccg else tag for tag in dict.fromkeys(spellings)}
        first_spellings = {key: tag for tag, key in reversed(identity.items())}
        in_order = sorted(first_spellings, key=first_spellings.__getitem__)
        number = {key: i for i, key in enumerate(in_order)}
        # Tags are stored with spaces between them, and a category needs none within it.
        tags = [first_spellings[key].replace(" ", "" if ccg else " ") for key in in_order]

        entries: dict[str, dict[int, float]] = {}
        for word in sorted(dictionary, key=normalise):
            for tag, count in counts_of(dictionary[word]).items():
                row, column = entries.setdefault(normalise(word), {}), number[identity[tag]]
                row[column] = row.get(column, 0.0) + count
        known = {*entries, *(normalise(w) for pair in tagged for w, tag in zip(*pair) if tag)}
        sentences = (words for part in (raw, (words for words, _ in tagged)) for words in part)
        text = Text.of(
            (
                [reading(word, entries or known, i == 0) for i, word in enumerate(words)]
                for words in sentences
                if words
            ),
            entries,
        )
        if not len(text):
            raise WeakCCGError("There is nothing to learn from: the text has no words.")
        check_text_size(len(tags), len(text.words))
        given = np.full(len(text.words), -1, np.int32)
        labels = [number[identity[tag]] if tag else -1 for _, tags in tagged for tag in tags]
        given[len(given) - len(labels) :] = labels
        evidence = cls(
            tags,
            [parse_category(tag) for tag in tags] if ccg else None,
            text,
            Table.from_rows(entries.get(word, {}) for word in text.vocabulary),
            len(entries),
            given,
            word_features or {},
        )
        evidence._check()
        return evidence

    def with_second_layer(
        self, dictionary: Dictionary, tagged: Sequence[Sequence[str | None]]
    ) -> "Evidence":
        """`tagged` has that layer's tags for each of the tagged sentences, or is empty."""
        labels = [tag for sentence in tagged for tag in sentence]
        entries = {normalise(word): counts_of(entry) for word, entry in dictionary.items()}
        tags = sorted({*filter(None, labels), *(tag for row in entries.values() for tag in row)})
        number = {tag: i for i, tag in enumerate(tags)}
        rows = (entries.get(word, {}) for word in self.text.vocabulary)
        table = Table.from_rows({number[tag]: n for tag, n in row.items()} for row in rows)
        given = np.full(len(self.given), -1, np.int32)
        given[len(given) - len(labels) :] = [number[tag] if tag else -1 for tag in labels]
        return replace(self, second=SecondLayer(tags, table, given) if tags else None)

    def _check(self) -> None:
        tokens = len(self.text.words)
        covered = self.text.counts[self.entries.lengths > 0].sum()
        if not covered:
            raise WeakCCGError(
                f"The dictionary shares no word with the text. It lists "
                f"{_some(self.text.vocabulary[: self.listed])} and the text has "
                f"{_some(self.text.sentence(0))}. Check that the words are in its first column, "
                "and that both files are in one language and spelling."
            )
        logger.info(
            f"{len(self.tags):,} {'categories' if self.categories else 'tags'}; "
            f"{self.listed:,} listed words; "
            f"{covered / tokens:.1%} of {tokens:,} tokens are known words"
        )
        if absent := [tag for tag, count in zip(self.tags, self.tag_counts) if not count]:
            # Most of a large set of categories is rare, so there it is no sign of a mistake.
            log = logger.debug if self.categories else logger.warning
            log(
                f"No word with the tag {_some(absent)} occurs in the text. "
                "Such a tag is kept, but little is learned of where it stands."
            )

    @cached_property
    def observed(self) -> Table:
        """How often each word is tagged with each tag."""
        tokens = np.flatnonzero(self.given >= 0)
        height = len(self.text.vocabulary)
        return Table.from_entries(
            height, self.text.words[tokens], self.given[tokens], np.ones(len(tokens))
        )

    @cached_property
    def entries(self) -> Table:
        """The tags that each word is known to take, from either source, in equal shares."""
        return self.dictionary.plus(self.observed).in_equal_shares()

    @cached_property
    def tag_counts(self) -> np.ndarray:
        """Rough token counts: each known word's count, shared among its tags (Garrette §3.2.2)."""
        shares = self.entries.weights * self.text.counts[self.entries.rows]
        return np.bincount(self.entries.tags, shares, len(self.tags))

    def token_table(self, words: Table) -> Table:
        """A row for each token: its given tag, or else its word's row."""
        return words.take(self.text.words).overridden(Table.from_tags(self.given))


def _check_columns(tags: list[str], dictionary: Dictionary) -> None:
    listed = {tag for entry in dictionary.values() for tag in counts_of(entry)}
    if len(listed) > max(200, 5 * len(dictionary)):
        raise WeakCCGError(
            f"The dictionary has {len(listed):,} tags, such as {_some(tags[:3])}, for only "
            f"{len(dictionary):,} words. Check that the words are in its first column."
        )


def check_tag_limits(uses: Iterable[str]) -> None:
    """`uses` has the tag of each entry and of each tagged token."""
    counts = Counter(uses)
    tags = list(counts)
    if len(tags) > MAX_TAGS:
        raise WeakCCGError(
            f"There are {len(tags):,} tags, such as {_some(tags[:3])}, and the limit is "
            f"{MAX_TAGS:,}. Check that the words come before the tags, or merge the rarest tags."
        )
    if 2 * (common := sum(n for _, n in counts.most_common(COMMON_TAGS))) < counts.total():
        raise WeakCCGError(
            f"There are {len(tags):,} tags, such as {_some(tags[:3])}, and nearly all are rare: "
            f"the commonest {COMMON_TAGS:,} have {common:,} of {counts.total():,} uses, and need "
            "half. Check that the column holds tags and not glosses or IDs, or merge the rarest."
        )


def check_text_size(tags: int, tokens: int) -> None:
    if tags > max(MANY_TAGS, tokens):
        raise WeakCCGError(
            f"There are {tags:,} tags for a text of {tokens:,} tokens. Over {MANY_TAGS:,} tags "
            "take minutes and gigabytes, and need a token each at least. Add text, or merge the "
            "rarest tags."
        )


def counts_of(entry: Collection[str] | Mapping[str, float]) -> Mapping[str, float]:
    if isinstance(entry, Mapping):
        return entry
    return {entry: 1.0} if isinstance(entry, str) else dict.fromkeys(sorted(entry), 1.0)


def _some(items: Sequence[str], most: int = 5) -> str:
    shown = ", ".join(f"'{item}'" for item in items[:most])
    return shown + (f" ({len(items) - most:,} more)" if len(items) > most else "")
