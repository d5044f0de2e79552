"""Training a head for a frozen encoder, from the shipped parser."""

import numpy as np
from thinc.api import Model

from spacy_weakccg.core.progress import logger
from spacy_weakccg.encoders import Encoder
from spacy_weakccg.neural.layers import dropout
from spacy_weakccg.universal.encoder_head import BLOCK, add_block
from spacy_weakccg.universal.network import load_network

from .encoding import Encoded, encode
from .parser import Course, Lesson, train
from .sources import Source

_RATE = 0.002
#: The dropout of the encoder's vectors, by which the head could learn its sentences by heart.
_DROPOUT = 0.4
#: For each encoded sentence, so many come without vectors, and so many without the tagger's input.
_NO_ENCODER, _NO_TAGGER = 0.25, 0.3


def train_head(
    sources: list[Source], encoder: Encoder, pieces: int, epochs: int, rng: np.random.Generator
) -> Model:
    parts = encode(sources, encoder, pieces)
    logger.info(f"The head learns from {sum(len(part.block) for part in parts):,} encoded words")
    network, courses = load_network(), Course.all_of(sources)
    add_block(network, encoder.width)
    train(network, (head_epoch(courses, parts, rng) for _ in range(epochs)), epochs, _RATE, rng)
    return network


def head_epoch(
    courses: list[Course], parts: list[Encoded], rng: np.random.Generator
) -> list[Lesson]:
    """Those without the tagger's input are whole batches, as the profile's layer has a bias."""
    tagged, untagged = [], []
    for source, sentences, block in parts:
        course, count = courses[source], len(sentences)
        plain = rng.permutation(len(course.viewer.source.text))[: int(_NO_ENCODER * count)]
        lesson = course.lesson(np.append(sentences, plain), rng)
        lesson.blocks[BLOCK] = np.pad(block, ((0, len(lesson.features) - len(block)), (0, 0)))
        tagged.append(lesson)
        alone = lesson._replace(blocks={BLOCK: block})
        untagged.append(alone.take(rng.permutation(count)[: 1 + int(_NO_TAGGER * count)]))
    lessons = [*Lesson.joined(tagged).batches(rng), *Lesson.joined(untagged).batches(rng)]
    for lesson in lessons:
        lesson.blocks[BLOCK], _ = dropout(lesson.blocks[BLOCK], _DROPOUT, rng)
    return [lessons[number] for number in rng.permutation(len(lessons))]
