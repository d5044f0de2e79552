"""Which unlisted words are most worth a place in the word list."""

from collections.abc import Callable, Collection, Container, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..core.table import Table
from ..core.text import Text, normalise, reading
from .lexicon import Lexicon

#: How many words an example shows on each side.
_CONTEXT = 5
#: A guess names every tag that is at least this likely, beside the best one.
_RIVAL = 0.5


@dataclass(frozen=True)
class Beliefs:
    """What a trained tagger makes of a text."""

    lexicon: Lexicon
    #: P(tag | sentence) for each token.
    tokens: Table


#: A score for each word of the text's vocabulary; the higher, the sooner it should be listed.
Gain = Callable[[Text, Beliefs], np.ndarray]


def expected_errors(text: Text, beliefs: Beliefs) -> np.ndarray:
    """How many of the word's tokens the tagger expects to get wrong."""
    return _by_word(text, _doubt(beliefs.tokens))


def total_entropy(text: Text, beliefs: Beliefs) -> np.ndarray:
    """The entropy of the tag, summed over the word's tokens."""
    tokens = beliefs.tokens
    surprise = -tokens.weights * np.log(np.maximum(tokens.weights, 1e-30))
    return _by_word(text, np.bincount(tokens.rows, surprise, tokens.height))


def lexicon_doubt(text: Text, beliefs: Beliefs) -> np.ndarray:
    """The word's count, times the chance that its best tag out of context is wrong."""
    return text.counts * _doubt(beliefs.lexicon.rows(text.vocabulary))


GAINS: dict[str, Gain] = {
    "errors": expected_errors,
    "entropy": total_entropy,
    "lexicon": lexicon_doubt,
}


@dataclass(frozen=True)
class Suggestion:
    word: str
    #: The coverage that listing it adds.
    share: float
    examples: list[str]
    guess: Sequence[str] = ()
    #: The probability of the first tag of the guess.
    confidence: float | None = None


def word_types(sentences: Sequence[Sequence[str]], listed: Container[str]) -> Text:
    """The text as a word list sees it, so that `The` is not asked for as well as `the`."""
    inside = {normalise(word) for words in sentences for word in words[1:]}

    def opener(word: str) -> str:
        known = reading(word, listed, True)
        return known if known in listed else reading(word, inside, True)

    return Text.of([opener(words[0]), *map(normalise, words[1:])] for words in sentences if words)


def ranked(text: Text, skipped: Container[str], scores: np.ndarray) -> list[int]:
    """The other words by falling score, then by falling count, then in code-point order."""
    keys = list(zip((-scores).tolist(), (-text.counts).tolist(), text.vocabulary))
    return sorted((i for i, key in enumerate(keys) if key[2] not in skipped), key=keys.__getitem__)


def describe(
    text: Text, words: Collection[int], shares: np.ndarray, beliefs: Beliefs | None, examples: int
) -> Iterator[Suggestion]:
    by_word = np.split(np.argsort(text.words, kind="stable"), np.cumsum(text.counts))
    for word in words:
        tokens = by_word[word]
        guess, confidence = _guess(beliefs, tokens) if beliefs else ([], None)
        # From all over the text, as neighbouring uses tend to be alike.
        spread = (int(token) for part in np.array_split(tokens, examples) for token in part[:1])
        contexts = list(dict.fromkeys(_in_context(text, token) for token in spread))
        yield Suggestion(text.vocabulary[word], float(shares[word]), contexts, guess, confidence)


def _doubt(table: Table) -> np.ndarray:
    return 1 - table.weights[table.best_entries()]


def _by_word(text: Text, values: np.ndarray) -> np.ndarray:
    return np.bincount(text.words, values, len(text.vocabulary))


def _guess(beliefs: Beliefs, tokens: np.ndarray) -> tuple[list[str], float]:
    rows = beliefs.tokens.take(tokens)
    mean = np.bincount(rows.tags, rows.weights) / len(tokens)
    best = np.argsort(-mean, kind="stable")[:3]
    tags = [beliefs.lexicon.tags[tag] for tag in best if mean[tag] >= _RIVAL * mean[best[0]]]
    return tags, float(mean[best[0]])


def _in_context(text: Text, token: int) -> str:
    sentence = int(np.searchsorted(text.starts, token, "right")) - 1
    words, at = text.sentence(sentence), token - int(text.starts[sentence])
    words[at] = f"[{words[at]}]"
    start, end = max(0, at - _CONTEXT), at + _CONTEXT + 1
    return " ".join(["…"] * (start > 0) + words[start:end] + ["…"] * (end < len(words)))
