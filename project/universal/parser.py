"""Training the universal parser on the sources, seen through our tagger's mistakes."""

import numpy as np
from thinc.api import Model

from spacy_weakccg.core.constraints import Constraints
from spacy_weakccg.core.progress import logger
from spacy_weakccg.core.table import offsets_of
from spacy_weakccg.neural.encoder import Batch
from spacy_weakccg.neural.network import one_thread, part
from spacy_weakccg.training.data import constraints_of
from spacy_weakccg.universal.labels import LabelSet
from spacy_weakccg.universal.learning import Targets, accumulate, batches, targets_of
from spacy_weakccg.universal.network import clip_heads, universal_network
from spacy_weakccg.universal.penalties import known_arcs
from spacy_weakccg.universal.profile import ORDER_FEATURES

from .optimiser import Soap
from .sources import Source
from .views import Viewer, glosses_by_tag

#: An epoch has this many views of each source, each with its own tags and profile.
_VIEWS, _VIEW_TOKENS = 4, 2500
_BATCH, _RATE, _DECAY, _WARM_UP = 1000, 0.004, 0.05, 100
#: Of the layers, and of the features of the whole text, which could give the language away.
_DROPOUT, _ORDER_DROPOUT = 0.12, 0.4


def train_parser(sources: list[Source], epochs: int, rng: np.random.Generator) -> Model:
    network, glosses = universal_network(rng), glosses_by_tag(sources)
    viewers = [Viewer.of(source, glosses) for source in sources]
    truths, rivals = [_targets(source) for source in sources], LabelSet.of().rivals
    optimiser = Soap(_DECAY)
    for epoch in range(epochs):
        blocks, features, targets = _epoch(viewers, truths, rng)
        groups, errors = batches(np.diff(targets.starts), _BATCH, rng), []
        with one_thread():
            for number, group in enumerate(groups):
                tokens, wanted = targets.take(group)
                shown = {name: block[tokens] for name, block in blocks.items()}
                _drop_some_order(shown["profile"], wanted.starts, rng)
                batch = Batch(shown, wanted.starts, rng, _DROPOUT)
                errors.append(accumulate(network, batch, wanted, rivals, features[tokens]))
                clip_heads(network)
                # With no bias, a row of zeros, as some views have, is the same as no block.
                part(network, "encoder.inputs.entry").get_grad("b").fill(0)
                left = 1 - (epoch + number / len(groups)) / epochs
                optimiser.update(network, _RATE * min((optimiser.steps + 1) / _WARM_UP, left))
        logger.info(f"Epoch {epoch + 1} of {epochs}: {np.mean(errors):.1%} of heads are wrong")
    return network


def _targets(source: Source) -> Targets:
    text = source.text
    heads = constraints_of(source.trees, text.starts).heads
    labels = LabelSet.of().outputs([dep for tree in source.trees for dep in tree.deps or ()])
    return targets_of(text, heads, known_arcs(text, Constraints(heads=heads), np.zeros(0)), labels)


def _epoch(
    viewers: list[Viewer], truths: list[Targets], rng: np.random.Generator
) -> tuple[dict[str, np.ndarray], np.ndarray, Targets]:
    """The blocks of input, each token's true features, and the other targets."""
    shown, features, targets = [], [], []
    for viewer, truth in zip(viewers, truths):
        text, is_annotated = viewer.source.text, viewer.features.any(axis=0)
        order = rng.permutation(len(text))
        views = np.cumsum(text.lengths[order]) // _VIEW_TOKENS
        for view in range(min(_VIEWS, views[-1] + 1)):
            tokens, wanted = truth.take(order[views == view])
            shown.append(viewer.view(order[views == view], rng))
            features.append(np.where(is_annotated, viewer.features[tokens], np.int8(-1)))
            targets.append(wanted)
    starts = offsets_of(np.concatenate([np.diff(own.starts) for own in targets]))
    columns = [np.concatenate(column) for column in zip(*targets)]
    blocks = {name: np.concatenate([view[name] for view in shown]) for name in shown[0]}
    return blocks, np.concatenate(features), Targets(starts, *columns[1:])


def _drop_some_order(features: np.ndarray, starts: np.ndarray, rng: np.random.Generator) -> None:
    is_kept = rng.random((len(starts) - 1, ORDER_FEATURES)) >= _ORDER_DROPOUT
    factors = (is_kept / (1 - _ORDER_DROPOUT)).astype(np.float32)
    features[:, -ORDER_FEATURES:] *= np.repeat(factors, np.diff(starts), axis=0)
