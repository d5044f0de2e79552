"""What a pretrained encoder takes from the training data, and what it adds to it."""

from dataclasses import replace
from itertools import pairwise

from ..annotation.sentence import Sentence
from ..core.progress import logger
from ..core.text import Text, normalise
from ..core.wording import counted
from ..grammar.relations import UPOS
from ..universal.encoder_head import load_head
from ..universal.encoding import Encoding, Pretrained
from ..universal.judging import Head, tags_alone
from ..universal.pieces import evenly
from ..universal.teaching import MOST_TAUGHT
from .data import TrainingData
from .dictionary_glosses import first_sense


def pretrained_of(data: TrainingData) -> Pretrained | None:
    if not data.encoder:
        return None
    return Pretrained(data.encoder, data.encoder_head, data.keep_encoder, data.senses)


def senses_of(data: TrainingData) -> dict[str, str]:
    """The first gloss of each word in the dictionary."""
    entries = reversed([*data.entries, *data.untagged])
    return {normalise(entry.word): gloss for entry in entries if (gloss := first_sense(entry))}


def has_only_an_encoder(data: TrainingData) -> bool:
    """Whether a tagger has nothing else to learn its tags from."""
    return bool(data.encoder) and not any(data.tag_uses(ccg=False))


def with_encoder_tags(data: TrainingData) -> TrainingData:
    """If it `has_only_an_encoder`, the head tags some of the raw text."""
    if not (data.encoder and data.raw and has_only_an_encoder(data)):
        return data
    text = Text.of(sentence.words for sentence in data.raw)
    chosen = evenly(text, MOST_TAUGHT)
    text, network = text.take(chosen), load_head(data.encoder, data.encoder_head)
    logger.warning(
        f"With no word list, {data.encoder.name} tags {counted(len(text), 'sentence')} for the "
        "tagger. It will agree with those tags even if it does not know the language."
    )
    best = tags_alone(Head(network, Encoding.of(data.encoder, text, None)), text).argmax(axis=1)
    tagged = [
        Sentence(text.sentence(s), tags=[UPOS[tag] for tag in best[start:end].tolist()])
        for s, (start, end) in enumerate(pairwise(text.starts.tolist()))
    ]
    taken = set(chosen.tolist())
    rest = [sentence for s, sentence in enumerate(data.raw) if s not in taken]
    return replace(data, raw=rest, annotated=[*data.annotated, *tagged])
