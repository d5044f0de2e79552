"""Training the universal parser on the sources, seen through our tagger's mistakes."""

from dataclasses import replace

import numpy as np
from thinc.api import Adam, Model

from spacy_weakccg.core.constraints import Constraints
from spacy_weakccg.core.progress import logger
from spacy_weakccg.core.table import offsets_of
from spacy_weakccg.core.text import Text
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.neural.encoder import Batch
from spacy_weakccg.neural.network import one_thread
from spacy_weakccg.training.data import constraints_of
from spacy_weakccg.universal.labels import LabelSet
from spacy_weakccg.universal.learning import Targets, accumulate, batches, targets_of
from spacy_weakccg.universal.network import clip_heads, universal_network
from spacy_weakccg.universal.penalties import known_arcs
from spacy_weakccg.universal.profile import ORDER_FEATURES, Profile

from .sources import Source

#: An epoch has this many views of each source, each with its own tags and profile.
_VIEWS, _VIEW_TOKENS = 4, 2500
#: How often a view has each of `Source.beliefs`, and how often the true tags.
_TAGGERS = (0.55, 0.2, 0.25)
#: How often a view has the tagger's best tags alone, and a profile from next to no text.
_CERTAIN, _LITTLE_TEXT = 0.15, 0.08
_BATCH, _RATE, _DECAY, _WARM_UP = 1000, 0.004, 0.05, 200
#: Of the layers, and of the features of the whole text, which could give the language away.
_DROPOUT, _ORDER_DROPOUT = 0.15, 0.4


def train_parser(sources: list[Source], epochs: int, rng: np.random.Generator) -> Model:
    network = universal_network(rng)
    truths, rivals = [_targets(source) for source in sources], LabelSet.of().rivals
    optimizer = Adam(_RATE, beta2=0.98, L2=_DECAY, grad_clip=1.0, use_averages=False)
    updates = 0
    for epoch in range(epochs):
        features, targets = _epoch(sources, truths, rng)
        groups, errors = batches(np.diff(targets.starts), _BATCH, rng), []
        with one_thread():
            for number, group in enumerate(groups):
                tokens, wanted = targets.take(group)
                shown = _without_some_order(features[tokens], wanted.starts, rng)
                batch = Batch({"profile": shown}, wanted.starts, rng, _DROPOUT)
                errors.append(accumulate(network, batch, wanted, rivals))
                clip_heads(network)
                updates, left = updates + 1, 1 - (epoch + number / len(groups)) / epochs
                optimizer.learn_rate = _RATE * min(updates / _WARM_UP, left)
                network.finish_update(optimizer)
        logger.info(f"Epoch {epoch + 1} of {epochs}: {np.mean(errors):.1%} of heads are wrong")
    return network


def _targets(source: Source) -> Targets:
    text = source.text
    heads = constraints_of(source.trees, text.starts).heads
    labels = LabelSet.of().outputs([dep for tree in source.trees for dep in tree.deps or ()])
    return targets_of(text, heads, known_arcs(text, Constraints(heads=heads), np.zeros(0)), labels)


def _epoch(
    sources: list[Source], truths: list[Targets], rng: np.random.Generator
) -> tuple[np.ndarray, Targets]:
    features, targets = [], []
    for source, truth in zip(sources, truths):
        order = rng.permutation(len(source.text))
        views = np.cumsum(source.text.lengths[order]) // _VIEW_TOKENS
        for view in range(min(_VIEWS, views[-1] + 1)):
            text, profile = _view(source, rng)
            features.append(profile.features(text.take(order[views == view])))
            targets.append(truth.take(order[views == view])[1])
    starts = offsets_of(np.concatenate([np.diff(part.starts) for part in targets]))
    columns = [np.concatenate(column) for column in zip(*targets)]
    return np.concatenate(features), Targets(starts, *columns[1:])


def _view(source: Source, rng: np.random.Generator) -> tuple[Text, Profile]:
    """The text as some tagger has it, and the profile of a part of it."""
    text, tagger = source.text, rng.choice(len(_TAGGERS), p=_TAGGERS)
    if tagger < len(source.beliefs):
        beliefs = source.beliefs[tagger]
        pos = Text(UPOS, beliefs.argmax(axis=1).astype(np.int32), text.starts)
        text = replace(text, pos=pos, beliefs=None if rng.random() < _CERTAIN else beliefs)
    share = 10 ** rng.uniform(-2.7, -0.5) if rng.random() < _LITTLE_TEXT else rng.uniform(0.4, 0.9)
    seen = rng.permutation(len(text))[: 1 + int(share * len(text))]
    return text, Profile.of(text.take(seen))


def _without_some_order(
    features: np.ndarray, starts: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    is_kept = rng.random((len(starts) - 1, ORDER_FEATURES)) >= _ORDER_DROPOUT
    factors = (is_kept / (1 - _ORDER_DROPOUT)).astype(np.float32)
    features[:, -ORDER_FEATURES:] *= np.repeat(factors, np.diff(starts), axis=0)
    return features
