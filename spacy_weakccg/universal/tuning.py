"""From the shipped network to the user's: a profile of their text, and what their trees teach."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from thinc.api import Adam, Model

from ..core.progress import logger, progress
from ..core.text import Text
from ..core.wording import counted
from ..errors import WeakCCGError
from ..neural.encoder import Batch
from ..neural.network import one_thread, update, weights_of
from ..neural.saving import layout_of
from ..parsing.chart import MAX_LENGTH
from ..parsing.pieces import cut
from .hinting import Hinting, labels_in
from .judging import weighed_head
from .labels import RELATIONS, LabelSet, Rules
from .learning import Targets, accumulate, batches, targets_of
from .lexical import Lexical
from .mistagging import Mistagger
from .model import DependencyModel
from .network import clip_heads, load_network, widen
from .penalties import known_arcs
from .pieces import pieces_of
from .profile import Profile
from .retagging import Retagger
from .sample import TaggedCorpus
from .tag_converter import Jackknife, TagConverter
from .teaching import MOST_TAUGHT, Parses, own_parses, with_words_of

#: The first score of a relation that UD lacks.
_NEW_RELATION = -1.0
#: A network that an encoder has taught needs only this share of the updates on the trees.
_REVISION = 0.35
#: To parse again halfway gains more than to go on learning from the first parses.
_ROUNDS = 2
_BATCH, _WARM_UP = 150, 20
#: The layers that have most to learn, with the factor of their learning rate.
_FASTER = {"encoder.inputs.lexical": 8, "labels": 4}


@dataclass(frozen=True)
class FineTuning:
    """Fits the universal network to the user's trees and brackets, if there are any.

    model: The network to start from; by default `weakccg.UniversalParser.v1`.
    updates: The number of updates for 2,000 annotated tokens. It grows as their square root.
    rate: Adam's first learning rate, which falls to 0. It is less below 2,000 tokens.
    dropout: Of the network's layers. Words and affixes are hidden at `word_dropout`.
    temperature: Scores are divided by this before they become confidences.
    retag: Whether the parser corrects the tagger's `token.pos_`.
    gloss_hints: Whether glosses imply weak hints, as `ACC` does `obj`.
    self_training: As `updates`, for each of two rounds on the parser's own parses of the text.
    teaching: As `updates`, on the parses of a pretrained encoder, if one is given.
    """

    model: Model | None = None
    updates: int = 300
    rate: float = 0.0015
    dropout: float = 0.3
    word_dropout: float = 0.3
    temperature: float = 1.6
    retag: bool = True
    gloss_hints: bool = True
    self_training: int = 35
    teaching: int = 150

    def __post_init__(self) -> None:
        if not (0 <= self.dropout < 1 and 0 <= self.word_dropout <= 1 and self.temperature > 0):
            raise WeakCCGError("Dropouts run from 0 to below 1, and temperature is above 0.")

    def __call__(self, sample: TaggedCorpus, rng: np.random.Generator) -> DependencyModel:
        network = self.model.copy() if self.model else load_network()
        layout_of(network)  # one that cannot be saved is refused before it is trained
        if not (sample.pretrained and (head := weighed_head(sample))):
            return self._fitted(self._untuned(sample, network), sample, rng)
        teacher = replace(self._untuned(sample, head.network), encoding=head.encoding)
        teacher = self._fitted(teacher, sample, rng)
        if sample.pretrained.keep:
            return teacher
        parses = own_parses(teacher, *sample.spread(MOST_TAUGHT))
        model = self.taught(self._untuned(sample, network), parses, self.teaching, rng)
        # The user's trees have the last word.
        model = replace(self, updates=round(self.updates * _REVISION))._on_trees(model, sample, rng)
        return replace(model, hinting=teacher.hinting)

    def _fitted(
        self, model: DependencyModel, sample: TaggedCorpus, rng: np.random.Generator
    ) -> DependencyModel:
        """To the trees and the hints."""
        model = self._on_trees(model, sample, rng)
        text, known = pieces_of(sample.text, sample.constraints.brackets), sample.constraints
        hinting, relations = Hinting(sample.hints, {}, self.gloss_hints), model.label_set.relations
        if hinting.applies_to(text) and known.heads is not None:
            labels = model.label_set.outputs(sample.labels)[:, 0]
            hinting = hinting.yielding_to(text, known.heads, labels, relations)
        model = replace(model, hinting=hinting)
        has_trees = known.apply_to(text.starts).any()
        if not self.self_training or has_trees or not hinting.applies_to(text):
            return model
        if model.encoding and not (sample.pretrained and sample.pretrained.keep):
            return model  # its student will learn from its parses
        sentences = np.arange(0, len(text), len(text.words) // MOST_TAUGHT + 1)
        tokens = text.tokens_of(sentences)
        text, known = text.take(sentences), known.take(tokens)
        given = [sample.labels[token] for token in tokens.tolist()]
        for _ in range(_ROUNDS):
            parses = own_parses(model, text, known, given)
            model = self.taught(model, parses, self.self_training, rng)
        return model

    def taught(
        self, model: DependencyModel, parses: Parses, updates: int, rng: np.random.Generator
    ) -> DependencyModel:
        """A copy that is fine-tuned on these parses, by so many `updates` for 2,000 tokens."""
        text, model = parses.text, with_words_of(model, parses.text)
        logger.info(f"Teaching the parser from parses of {counted(len(text), 'sentence')}")
        tuning = replace(self, updates=updates)
        with one_thread():
            tuning._learn(model, text, parses.targets(rng), Mistagger(text), rng)
        return model.rounded()

    def _trees(self, sample: TaggedCorpus) -> tuple[np.ndarray, Text, np.ndarray]:
        """Their tokens, their text, and whether the user tagged each where the tagger guesses."""
        pieces = sample.text.split(cut(sample.text.starts, sample.text.marks, MAX_LENGTH))
        annotated = np.flatnonzero(sample.constraints.apply_to(pieces.starts))
        tokens, text = pieces.tokens_of(annotated), pieces.take(annotated)
        is_taught = np.zeros(len(tokens), bool)
        if self.retag and pieces.is_open is not None and pieces.is_open.any():
            is_taught = ~pieces.is_open[tokens]
        return tokens, text, is_taught

    def _untuned(self, sample: TaggedCorpus, network: Model) -> DependencyModel:
        """With room in `network` for the words and labels of the trees."""
        _, text, is_taught = self._trees(sample)
        converter = TagConverter.of(text, is_taught) if is_taught.any() else None
        profile = Profile.of(_distinct(converter(sample.text) if converter else sample.text))
        labels = LabelSet.of([*sample.labels, *labels_in(sample.hints)])
        lexical, rules = Lexical.of(text), Rules.of(labels.relations)
        biases = np.where(labels.rivals[len(RELATIONS) :] < 0, _NEW_RELATION, 0)
        widen(network, len(lexical.names), biases)
        retagger = Retagger() if self.retag else None
        return DependencyModel(
            network,
            profile,
            lexical,
            labels,
            rules,
            self.temperature,
            retagger,
            converter=converter,
            entries=sample.entries,
        )

    def _on_trees(
        self, model: DependencyModel, sample: TaggedCorpus, rng: np.random.Generator
    ) -> DependencyModel:
        tokens, text, is_taught = self._trees(sample)
        if not len(text):
            return model
        labels, converter = model.label_set, model.converter
        logger.info(f"Fine-tuning the universal parser on {counted(len(text), 'sentence')}")
        known = sample.constraints.take(tokens)
        penalties = known_arcs(text, known, model.read(text).arcs)
        outputs = labels.outputs([sample.labels[token] for token in tokens.tolist()])
        targets = targets_of(
            converter(text) if converter else text, known.heads, penalties, outputs
        )
        mistagger = Mistagger(sample.text, Jackknife(text, is_taught) if converter else None)
        with one_thread():
            self._learn(model, text, targets, mistagger, rng)
        heads = np.arange(len(tokens)) + targets.reaches
        rules = model.rules.yielding_to(heads, targets.labels[:, 0], text.upos)
        return replace(model, rules=rules).rounded()

    def _learn(
        self,
        model: DependencyModel,
        trees: Text,
        targets: Targets,
        mistagger: Mistagger,
        rng: np.random.Generator,
    ) -> None:
        network, rows, size = model.network, model.lexical.rows(trees), len(trees.words) / 2000
        fixed = {"entry": model.entries.table[model.entries.find(trees)], **model.encoded(trees)}
        start = {name: values.copy() for name, values in weights_of(network).items()}
        updates = round(self.updates * size**0.5)
        # The more there is to learn from, the bolder the steps, and the more of them is kept.
        rate, kept = self.rate * min(size, 1) ** 0.25, np.clip(0.75 + np.log10(size) / 10, 0.5, 1)
        optimizer, waiting = Adam(rate, grad_clip=1.0, use_averages=False), list[np.ndarray]()
        for step in progress(range(updates), "Fine-tuning"):
            if not waiting:
                waiting = batches(trees.lengths, _BATCH, rng)
                features = model.profile.features(mistagger(trees, rng))
            tokens, wanted = targets.take(waiting.pop())
            is_hidden = rng.random(rows[tokens].shape) < self.word_dropout
            blocks = {"profile": features[tokens], "lexical": np.where(is_hidden, -1, rows[tokens])}
            blocks |= {name: block[tokens] for name, block in fixed.items()}
            batch = Batch(blocks, wanted.starts, rng, self.dropout)
            accumulate(network, batch, wanted, model.label_set.rivals)
            clip_heads(network)
            schedule = min((step + 1) / _WARM_UP, 1 - step / updates)
            update(network, optimizer, rate * schedule, _FASTER)
        # Part of the way back to the universal weights undoes what only fitted these sentences.
        for name, values in weights_of(network).items():
            values -= np.float32(1 - kept) * (values - start[name])


#: What `FineTuning.v1` does.
VERSION_1 = FineTuning(gloss_hints=False, self_training=0, retag=False)


def _distinct(text: Text) -> Text:
    """A sentence that is repeated, as boilerplate is, says nothing more about its language."""
    spans = enumerate(pairwise(text.starts.tolist()))
    numbers = {text.words[start:end].tobytes(): number for number, (start, end) in spans}
    return text.take(np.array(sorted(numbers.values())))
