"""Training the prior over word types, on word lists that are made from the sources."""

from pathlib import Path

import numpy as np
from thinc.api import Adam, Model

from spacy_weakccg.core.progress import logger, progress
from spacy_weakccg.core.text import Text, reading
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.lexicon.universal.description import Description
from spacy_weakccg.lexicon.universal.prior import first_inputs, predict, second_inputs
from spacy_weakccg.neural.layers import CHAIN, DENSE, GROUP, RELU, dropout, random_dense, softmax
from spacy_weakccg.neural.network import one_thread

from .sources import read_treebank
from .word_lists import tokens_of, word_lists

_HIDDEN = 256
_BATCH, _RATE, _DECAY, _DROPOUT = 256, 0.003, 0.1, 0.1
#: A word is drawn by this power of its count.
_POWER = 0.6
#: The share of lists that come with only a few sentences.
_LITTLE_TEXT = 0.08


def train_word_prior(files: list[Path], updates: int, rng: np.random.Generator) -> Model:
    cases = [case for file in progress(files, "Word lists") for case in _cases(file, rng)]
    counts = np.concatenate([truth for _, truth in cases])
    inputs = [first_inputs(description).astype(np.float16) for description, _ in cases]
    first = _train("first", np.concatenate(inputs), counts, updates // 2, rng)
    for number in progress(range(len(cases)), "Regressions"):
        beliefs = predict(first, inputs[number])
        inputs[number] = second_inputs(cases[number][0], beliefs, {}, rng).astype(np.float16)
    return GROUP("prior", first, _train("second", np.concatenate(inputs), counts, updates, rng))


def _cases(file: Path, rng: np.random.Generator) -> list[tuple[Description, np.ndarray]]:
    """For each list, its description of the text, and how often each word has each tag."""
    _, whole = read_treebank(file)
    cases = []
    for entries in word_lists(tokens_of(file), rng):
        size = rng.integers(2, 60) if rng.random() < _LITTLE_TEXT else len(whole)
        order = rng.permutation(len(whole))[:size]
        part = whole.take(order[np.cumsum(whole.lengths[order]) < 15_000])
        sentences = map(part.sentence, range(len(part)))
        text = Text.of([reading(w, entries, i == 0) for i, w in enumerate(s)] for s in sentences)
        truth = np.zeros((len(text.vocabulary), len(UPOS)), np.float32)
        np.add.at(truth, (text.words, part.upos), 1)
        cases.append((Description.of(text, entries), truth))
    return cases


def _train(
    name: str, inputs: np.ndarray, counts: np.ndarray, updates: int, rng: np.random.Generator
) -> Model:
    network = CHAIN(
        name,
        RELU("hidden0", **random_dense(_HIDDEN, inputs.shape[1], rng)),
        RELU("hidden1", **random_dense(_HIDDEN // 2, _HIDDEN, rng)),
        DENSE("tags", **random_dense(len(UPOS), _HIDDEN // 2, rng)),
    )
    totals = counts.sum(axis=1, dtype=float)
    draws = rng.choice(len(inputs), (updates, _BATCH), p=totals**_POWER / (totals**_POWER).sum())
    optimizer, right = Adam(_RATE, L2=_DECAY, use_averages=False), []
    with one_thread():
        for update, words in enumerate(progress(draws, "Word prior")):
            shown, _ = dropout(inputs[words].astype(np.float32), _DROPOUT, rng)
            scores, backprop = network.begin_update(shown)
            wanted = counts[words] / totals[words, None].astype(np.float32)
            backprop((softmax(scores) - wanted) / _BATCH)
            optimizer.learn_rate = _RATE * min((update + 1) / 100, 1 - update / updates)
            network.finish_update(optimizer)
            right.append(wanted[np.arange(_BATCH), scores.argmax(axis=1)].mean())
    logger.info(f"The word prior has {np.mean(right[-200:]):.1%} of its last words right")
    return network
