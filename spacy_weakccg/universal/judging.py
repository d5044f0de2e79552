"""How well a pretrained encoder knows a language, judged without trees, and its weight by that."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from thinc.api import Model

from ..core.progress import logger
from ..core.text import Text
from ..neural.encoder import Batch
from ..neural.network import frozen, part, weights_of
from .encoder_head import BLOCK, load_head
from .encoding import Encoding, Pretrained, glosses_in, senses_in
from .network import load_network
from .pieces import batches, evenly
from .sample import TaggedCorpus
from .teaching import MOST_TAUGHT

#: It is judged on about so many tokens.
_TRIAL = 2_000
#: Glosses are tried if this share of the tokens has one.
_LEAST_GLOSSED = 0.3
#: The agreement up to which an encoder has no weight, and that from which it has all. Words that
#: XLM-R never met score below 0.2; languages that it knows, and most glosses, 0.6 to 0.8.
_UNKNOWN, _KNOWN = 0.25, 0.4


class Head(NamedTuple):
    network: Model
    encoding: Encoding


class Verdict(NamedTuple):
    #: Cohen's kappa between the tagger's tags and those that the head gives from vectors alone,
    #: beyond that which it reaches without them.
    agreement: float
    #: As in `Encoding`.
    senses: Mapping[str, str] | None

    @property
    def form(self) -> str:
        return "words" if self.senses is None else "glosses"

    @property
    def weight(self) -> float:
        return float(np.interp(self.agreement, [_UNKNOWN, _KNOWN], [0, 1]))


def weighed_head(sample: TaggedCorpus) -> Head | None:
    """The head, on the words or the glosses, whichever it knows better. None if it knows neither.

    Between the two, its weights go part of the way back to the shipped ones that it started from.
    """
    assert sample.pretrained
    encoder, text = sample.pretrained.encoder, sample.spread(MOST_TAUGHT)[0]
    network = load_head(encoder, sample.pretrained.head)
    senses = {**sample.pretrained.senses, **senses_in(sample.text)}
    verdicts = judge(sample.pretrained, network, text.take(evenly(text, _TRIAL)), senses)
    best = max(verdicts, key=lambda verdict: verdict.agreement)
    found = " and ".join(f"{own.agreement:.2f} on the {own.form}" for own in verdicts)
    logger.info(f"By itself, {encoder.name} agrees with the tagger at a kappa of {found}")
    if not best.weight:
        logger.warning(f"{encoder.name} does not know this language, so the parser goes without it")
        return None
    logger.info(f"The encoder reads the {best.form}, with a weight of {best.weight:.0%}")
    _draw_back(network, best.weight)
    return Head(network, Encoding.of(encoder, text, best.senses))


def judge(
    pretrained: Pretrained, network: Model, text: Text, senses: Mapping[str, str]
) -> list[Verdict]:
    """On the words, and on the glosses if there are enough."""
    # Any encoder knows punctuation and digits.
    is_word = np.array([any(map(str.isalpha, word)) for word in text.vocabulary])[text.words]
    is_glossed = np.array([*map(bool, glosses_in(text, senses))])
    has_glosses = is_glossed[is_word].sum() > _LEAST_GLOSSED * is_word.sum()

    def agreement(scores: np.ndarray) -> float:
        return kappa(scores.argmax(axis=1)[is_word], text.upos[is_word])

    # In short, rigid sentences a word's place gives its tag away, to the credit of no encoder.
    blind = np.zeros((len(text.words), pretrained.encoder.width), np.float32)
    floor, verdicts = np.clip(agreement(_tags(frozen(network), blind, text)), 0, 0.99), []
    for own in [None, senses] if has_glosses else [None]:
        tags = tags_alone(Head(network, Encoding.of(pretrained.encoder, text, own)), text)
        verdicts.append(Verdict(float((agreement(tags) - floor) / (1 - floor)), own))
    return verdicts


def tags_alone(head: Head, text: Text) -> np.ndarray:
    """float32[tokens, UPOS]: the head's scores, when it is shown nothing of the dictionary."""
    network, parts = frozen(head.network), map(text.take, batches(text))
    return np.concatenate([_tags(network, head.encoding(some), some) for some in parts])


def _tags(network: Model, block: np.ndarray, text: Text) -> np.ndarray:
    return part(network, "tags").predict(network.predict(Batch({BLOCK: block}, text.starts)))


def kappa(first: np.ndarray, second: np.ndarray) -> float:
    """Agreement beyond chance (Cohen 1960). It is 0 where there is nothing to disagree on."""
    if len(np.union1d(first, second)) < 2:
        return 0.0
    chance = sum(np.mean(first == tag) * np.mean(second == tag) for tag in np.unique(first))
    return float((np.mean(first == second) - chance) / (1 - chance))


def _draw_back(network: Model, weight: float) -> None:
    start = weights_of(load_network())
    for name, values in weights_of(network).items():
        if name.startswith(f"encoder.inputs.{BLOCK}."):
            values *= np.float32(weight)
        elif name in start and start[name].shape == values.shape:
            values -= np.float32(1 - weight) * (values - start[name])
