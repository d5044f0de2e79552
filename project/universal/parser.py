"""Training the universal parser on the sources, seen through our tagger's mistakes."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from thinc.api import Model

from spacy_weakccg.core.constraints import Constraints
from spacy_weakccg.core.progress import logger
from spacy_weakccg.core.table import offsets_of
from spacy_weakccg.neural.encoder import Batch
from spacy_weakccg.neural.network import one_thread, part
from spacy_weakccg.training.data import constraints_of
from spacy_weakccg.universal.encoder_head import BLOCK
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
#: These inputs have no bias, so a row of zeros, as some views have, is the same as no block.
_SILENT = "entry", BLOCK


class Lesson(NamedTuple):
    """Some sentences, as the network is to see them."""

    blocks: dict[str, np.ndarray]
    #: int8[tokens, MORPHOLOGY]: each token's true features, or -1 where a source marks none.
    features: np.ndarray
    targets: Targets

    @classmethod
    def joined(cls, lessons: list["Lesson"]) -> "Lesson":
        shown, features, targets = zip(*lessons)
        starts = offsets_of(np.concatenate([np.diff(own.starts) for own in targets]))
        columns = [np.concatenate(column) for column in zip(*targets)]
        blocks = {name: np.concatenate([view[name] for view in shown]) for name in shown[0]}
        return cls(blocks, np.concatenate(features), Targets(starts, *columns[1:]))

    def take(self, sentences: np.ndarray) -> "Lesson":
        tokens, targets = self.targets.take(sentences)
        blocks = {name: block[tokens] for name, block in self.blocks.items()}
        return Lesson(blocks, self.features[tokens], targets)

    def batches(self, rng: np.random.Generator) -> list["Lesson"]:
        return list(map(self.take, batches(np.diff(self.targets.starts), _BATCH, rng)))


class Course(NamedTuple):
    """A source's lessons."""

    viewer: Viewer
    truth: Targets

    @classmethod
    def all_of(cls, sources: list[Source]) -> list["Course"]:
        glosses = glosses_by_tag(sources)
        return [cls(Viewer.of(source, glosses), _targets(source)) for source in sources]

    def lesson(self, sentences: np.ndarray, rng: np.random.Generator) -> Lesson:
        (tokens, targets), features = self.truth.take(sentences), self.viewer.features
        features = np.where(features.any(axis=0), features[tokens], np.int8(-1))
        return Lesson(self.viewer.view(sentences, rng), features, targets)


def train_parser(sources: list[Source], epochs: int, rng: np.random.Generator) -> Model:
    network, courses = universal_network(rng), Course.all_of(sources)
    train(network, (_epoch(courses, rng) for _ in range(epochs)), epochs, _RATE, rng)
    return network


def train(
    network: Model,
    epochs: Iterable[list[Lesson]],
    count: int,
    rate: float,
    rng: np.random.Generator,
) -> None:
    """Each of the `count` epochs is a list of batches."""
    optimiser, rivals = Soap(_DECAY), LabelSet.of().rivals
    optional = [layer for layer in part(network, "encoder.inputs").layers if layer.name in _SILENT]
    for epoch, lessons in enumerate(epochs):
        errors = []
        with one_thread():
            for number, (shown, features, wanted) in enumerate(lessons):
                if "profile" in shown:
                    _drop_some_order(shown["profile"], wanted.starts, rng)
                batch = Batch(shown, wanted.starts, rng, _DROPOUT)
                errors.append(accumulate(network, batch, wanted, rivals, features))
                clip_heads(network)
                for layer in optional:
                    if layer.has_grad("b"):
                        layer.get_grad("b").fill(0)
                left = 1 - (epoch + number / len(lessons)) / count
                optimiser.update(network, rate * min((optimiser.steps + 1) / _WARM_UP, left))
        logger.info(f"Epoch {epoch + 1} of {count}: {np.mean(errors):.1%} of heads are wrong")


def _targets(source: Source) -> Targets:
    text = source.text
    heads = constraints_of(source.trees, text.starts).heads
    labels = LabelSet.of().outputs([dep for tree in source.trees for dep in tree.deps or ()])
    return targets_of(text, heads, known_arcs(text, Constraints(heads=heads), np.zeros(0)), labels)


def _epoch(courses: list[Course], rng: np.random.Generator) -> list[Lesson]:
    lessons = []
    for course in courses:
        text = course.viewer.source.text
        order = rng.permutation(len(text))
        views = np.cumsum(text.lengths[order]) // _VIEW_TOKENS
        for view in range(min(_VIEWS, views[-1] + 1)):
            lessons.append(course.lesson(order[views == view], rng))
    return Lesson.joined(lessons).batches(rng)


def _drop_some_order(features: np.ndarray, starts: np.ndarray, rng: np.random.Generator) -> None:
    is_kept = rng.random((len(starts) - 1, ORDER_FEATURES)) >= _ORDER_DROPOUT
    factors = (is_kept / (1 - _ORDER_DROPOUT)).astype(np.float32)
    features[:, -ORDER_FEATURES:] *= np.repeat(factors, np.diff(starts), axis=0)
