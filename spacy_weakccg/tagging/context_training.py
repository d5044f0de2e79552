"""The default last stage, which trains a `ContextTagger` in two rounds.

The first network never sees the word that it tags. So it can say which of a word's tags suits each
token, where an HMM would only confirm its own first guess. The second sees the word, but often as
the guesser would: from the listed words it learns how far to trust context for unlisted ones.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from thinc.api import Adam

from ..core.progress import progress
from ..core.table import Table
from ..lexicon.evidence import Evidence
from ..lexicon.lexicon import Expansion, Lexicon
from .context import HIDDEN, ContextTagger
from .network import Windows, window_network

_BATCH = 256
#: A short text takes fewer steps, so that it is not seen more often than this.
_MOST_PASSES = 50
#: A word has a feature of its own if it is among so many commonest, with so many tokens.
_COMMON_WORDS, _COMMON_COUNT = 1000, 4
#: The chance of showing the guesser's view of the tagged word, and of any other in its window.
_GUESS_WORD, _GUESS_NEIGHBOUR = 0.6, 0.15
#: The chance of showing a window without its parts of speech.
_NO_POS = 0.25

#: From some tokens to their windows, and to float32[tokens, tags]: what the scores are added to.
Examples = Callable[[np.ndarray], tuple[Windows, np.ndarray]]


@dataclass(frozen=True)
class Context:
    """Learns what the words around a token add to the lexicon's opinion of it.

    model: A thinc model from `network.Windows` to a score for each tag; by default, that module's.
    window: How many words on each side the model sees.
    steps: Updates, of 256 tokens each.
    first_steps: Updates in the first round; 0 leaves it out.
    rate: Adam's first learning rate, which falls to 0.
    trust: The share of the earlier stages' beliefs in the targets. The lexicon has the rest.
    tagged_tokens: How many tagged tokens weigh as much as the whole raw text.
    """

    model: Any = None
    window: int = 2
    steps: int = 600
    first_steps: int = 600
    rate: float = 0.003
    trust: float = 0.5
    tagged_tokens: int = 1500

    def __call__(
        self, evidence: Evidence, expansion: Expansion, beliefs: Table, rng: np.random.Generator
    ) -> ContextTagger:
        text, lexicon = evidence.text, expansion.lexicon
        commonest = np.argsort(-text.counts, kind="stable")[:_COMMON_WORDS]
        common = [text.vocabulary[w] for w in commonest if text.counts[w] >= _COMMON_COUNT]
        pos = sorted(filter(None, text.pos.vocabulary)) if text.pos else []
        guesses = expansion.held_out or lexicon.guesser(text.vocabulary, len(lexicon.tags))
        targets = beliefs.reweighted(self.trust * beliefs.weights)
        targets = targets.plus(evidence.token_table(lexicon.table), 1 - self.trust)
        trainer = _Trainer(evidence, guesses, self._chances(evidence), self.rate, rng)
        tagger = ContextTagger(lexicon, self._network(), self.window, common, pos)
        if self.first_steps:
            ratios = trainer.without_the_word(tagger, targets, self.first_steps)
            lexicon, targets = self.revised(evidence, lexicon, ratios)
            targets = targets.overridden(Table.from_tags(evidence.given))
            tagger = replace(tagger, lexicon=lexicon, model=self._network())
        trainer.with_the_word(tagger, targets, self.steps)
        return tagger

    def revised(
        self, evidence: Evidence, lexicon: Lexicon, ratios: np.ndarray
    ) -> tuple[Lexicon, Table]:
        """The second round's lexicon and targets.

        The lexicon stays as it is: estimated again from `ratios`, it loses accuracy.
        """
        tokens = lexicon.table.take(evidence.text.words)
        return lexicon, tokens.reweighted(tokens.weights * ratios).normalised()

    def _network(self) -> Any:
        return self.model.copy() if self.model else window_network()

    def _chances(self, evidence: Evidence) -> np.ndarray:
        """How often each token is drawn. A frequent word counts as the root of its frequency."""
        words, is_tagged = evidence.text.words, evidence.given >= 0
        chances = np.where(evidence.entries.lengths[words] > 0, 1, 0.5) * ~is_tagged
        chances /= np.sqrt(evidence.text.counts[words])
        chances = chances / max(chances.sum(), 1e-9) + is_tagged / self.tagged_tokens
        return chances / chances.sum()

    def load(self, lexicon: Lexicon, state: dict[str, Any]) -> ContextTagger:
        model = self._network().from_bytes(state["model"])
        return ContextTagger(lexicon, model, state["window"], state["common"], state["pos"])


@dataclass(frozen=True)
class _Trainer:
    evidence: Evidence
    guesses: Table
    chances: np.ndarray
    rate: float
    rng: np.random.Generator

    def without_the_word(self, tagger: ContextTagger, targets: Table, steps: int) -> np.ndarray:
        """How well context alone suits each tag that the lexicon offers to each token."""
        evidence, prior = self.evidence, tagger.lexicon.table
        words = evidence.text.words
        windows = self._windows(tagger)
        windows.rows[:, tagger.window, 0] = 2 * prior.height + HIDDEN
        # Over this base, the network's scores come to be log P(tag | context) / P(tag).
        shares = np.bincount(
            targets.tags, targets.weights * self.chances[targets.rows], len(evidence.tags)
        )
        base = np.log(shares + 1e-6).astype(np.float32)
        self._train(
            tagger, targets, steps, lambda tokens: (self._guessed(windows, tokens, 0.0), base)
        )

        tokens = prior.take(words)
        return tagger.weigh(tokens.reweighted(np.ones(len(tokens.tags))), windows).weights ** 0.8

    def with_the_word(self, tagger: ContextTagger, targets: Table, steps: int) -> None:
        evidence, windows = self.evidence, self._windows(tagger)
        words, is_tagged = evidence.text.words, evidence.given >= 0
        views = Table.stack([tagger.lexicon.table, self.guesses])
        tagged = np.bincount(words[is_tagged], minlength=self.guesses.height)[words]
        chances = np.where(is_tagged, _GUESS_WORD / (1 + tagged), _GUESS_WORD)
        # The lexicon knows such a word from this very token, which would give the answer away.
        chances[is_tagged & (tagged == 1) & (evidence.dictionary.lengths[words] == 0)] = 1

        def examples(tokens: np.ndarray) -> tuple[Windows, np.ndarray]:
            batch = self._guessed(windows, tokens, chances[tokens])
            view = views.take(batch.rows[:, tagger.window, 0])
            return batch, np.log(view.dense(len(evidence.tags)) + np.float32(0.01))

        self._train(tagger, targets, steps, examples)

    def _windows(self, tagger: ContextTagger) -> Windows:
        """Rows describe each word as the lexicon sees it, and then each as the guesser would."""
        text = self.evidence.text
        known = tagger.describe(text.vocabulary, tagger.lexicon.table)
        guessed = tagger.describe(text.vocabulary, self.guesses, named=False)
        return tagger.windows(text, Table.stack([known, guessed]))

    def _guessed(self, windows: Windows, tokens: np.ndarray, centre: np.ndarray | float) -> Windows:
        """The tokens' windows, with some words as the guesser would see them."""
        rows, size = windows.rows[tokens], self.guesses.height
        chances = np.full(rows.shape[:2], _GUESS_NEIGHBOUR)
        chances[:, rows.shape[1] // 2] = centre
        words = rows[:, :, 0]
        words[(self.rng.random(words.shape) < chances) & (words < size)] += size
        # Now and then there are no parts of speech, so that the tagger can do without them.
        rows[self.rng.random(len(rows)) < _NO_POS, :, 1:] = windows.features.height - 1
        return windows._replace(rows=rows)

    def _train(self, tagger: ContextTagger, targets: Table, steps: int, examples: Examples) -> None:
        model, tag_count = tagger.model, len(self.evidence.tags)
        optimizer = Adam(self.rate, L2=0, grad_clip=0, use_averages=False)
        steps = min(steps, _MOST_PASSES * len(self.chances) // _BATCH + 20)
        batches = self.rng.choice(len(self.chances), (steps + 1, _BATCH), p=self.chances)
        with _seeded(self.rng):
            model.initialize(examples(batches[-1])[0], np.zeros((_BATCH, tag_count), np.float32))
            for step in progress(range(steps), "Last stage"):
                windows, base = examples(batches[step])
                scores, backprop = model.begin_update(windows.take(np.arange(_BATCH)))
                wanted = targets.take(batches[step]).dense(tag_count)
                backprop((model.ops.softmax(scores + base) - wanted) / _BATCH)
                optimizer.learn_rate = self.rate * (1 - step / steps)
                model.finish_update(optimizer)


@contextmanager
def _seeded(rng: np.random.Generator) -> Iterator[None]:
    """thinc draws from numpy's global generator, which is the user's: borrow it and put it back."""
    state = np.random.get_state()
    np.random.seed(rng.integers(1 << 32))
    try:
        yield
    finally:
        np.random.set_state(state)
