"""The `weak_morphologizer` component."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
from spacy.attrs import DEP, HEAD, LEMMA, MORPH
from spacy.scorer import Scorer
from spacy.training import Example

from ..annotation.layers import GLOSS, GUESS, LEMMA_SOURCE
from ..annotation.sentence import Sentence
from ..core.collector import uncollected
from ..core.progress import logger
from ..core.text import Text
from ..core.wording import counted
from ..documents.tokens import Tokens
from ..errors import WeakCCGError
from ..formats.dictionaries.lookup import Lookup, spellings
from ..grammar.relations import UPOS
from ..lexicon.symbols import features_of_gloss
from ..morphology.analyses import Analyses
from ..morphology.context import TAGS, Words
from ..morphology.conventions import split
from ..morphology.learning import learn_morphology
from ..morphology.model import Morphologizer
from ..training.morphology import analyses_in, analyses_of, taught_morphology
from ..training.tag_map import known_upos
from ..training.tasks import ComponentSpec, Task
from .component import Component
from .predecessors import glosses_of, predecessors, tagged_docs
from .scorers import score
from .tagger import WeakTagger

#: So many words of raw text are parsed, to learn from their analyses.
_MOST_RAW_WORDS = 15_000
#: A lemma, features, and whether the lemma is a guess.
_Answer = tuple[str, str, bool]


class WeakMorphologizer(Component[Morphologizer]):
    """Sets `token.lemma_` and `token.morph`, by the tags and any tree that the Doc has."""

    kind = "weak_morphologizer"
    ccg = False
    #: The dictionary's analysers, which are asked about new forms, and the UPOS of their tags.
    lookup: Lookup | None = None
    tag_map: Mapping[str, str] = {}
    feature_map: Mapping[str, str] = {}
    #: Whether a token's gloss gives its features: it had glossed text, and no features to follow.
    reads_glosses = False
    #: Whether the dictionary beside those glosses gives features too.
    lists_features = False

    @property
    def spec(self) -> ComponentSpec:
        return ComponentSpec(self.name, False, False, morphology=True)

    @property
    def requires(self) -> list[str]:
        return ["token.pos"]

    def expanded_dictionary(self) -> dict[str, dict[str, float]]:
        raise WeakCCGError(f"'{self.name}' gives no tags. Ask the tagger for its dictionary.")

    def _train(self, task: Task, rng: np.random.Generator) -> Morphologizer:
        data = task.data
        self.tag_map = known_upos(sorted(set(data.tag_uses(ccg=False))), data.tag_map)
        self.lookup, self.feature_map = data.lookup, data.feature_map
        with uncollected():
            analyses = Analyses.of(analyses_in(data, self.tag_map))
        taught = taught_morphology(data.annotated)
        listed, annotated = counted(len(data.dictionary), "listed word"), len(taught)
        logger.info(f"{listed}; {counted(annotated, 'sentence')} with lemmas or features")
        self.reads_glosses = bool(data.glosses) and not any(s.features for s in taught)
        self.lists_features = self.reads_glosses and any(
            "symbols" in entry.layers or "features" in entry.layers for entry in data.entries
        )
        raw = data.raw if any(kind[1] for kind in analyses.kinds) else data.raw[:1]
        size = np.searchsorted(np.cumsum([len(s.words) for s in raw]), _MOST_RAW_WORDS) + 1
        sentences = [
            replace(s, lemmas=None, features=None, heads=None, deps=None) for s in raw[:size]
        ] + taught
        if not (sentences := sentences or data.sentences[:1]):
            raise WeakCCGError(f"'{self.name}' has no text to learn from.")
        taggers = (p for _, p in predecessors(self.nlp, self.name) if isinstance(p, WeakTagger))
        affixes = next((tagger.trained.lexicon.guesser.affixes for tagger in taggers), None)
        lists_headwords = affixes and affixes.lists_headwords and not any(analyses.lemmas)
        return learn_morphology(
            analyses,
            self._annotated(sentences),
            _layer(sentences, "lemmas"),
            _layer(sentences, "features"),
            [*{word for sentence in data.sentences for word in sentence.words}],
            affixes if lists_headwords else None,
        )

    def _annotated(self, sentences: Sequence[Sentence]) -> Words:
        """With their own heads and labels, and the pipeline's for the rest.

        The pipeline's tags come before their own, so that it learns to make up for the tagger.
        """
        text = Text.of(sentence.words for sentence in sentences)
        tokens = Tokens([*tagged_docs(self.nlp, self.name, text, True, sentences)])
        found = _words_of(tokens, False)
        upos, heads = found.upos.copy(), found.heads.copy()
        labels = [found.labels.vocabulary[label] for label in found.labels.words.tolist()]
        for sentence, start in zip(sentences, text.starts.tolist()):
            for i, tag in enumerate(sentence.tag_layers()[0] or (), start):
                if tag in UPOS and upos[i] == len(UPOS):
                    upos[i] = UPOS.index(tag)
            for i, head in enumerate(sentence.heads or (), start):
                if head is not None:
                    heads[i] = -1 if start + head == i else start + head
            for i, label in enumerate(sentence.deps or (), start):
                labels[i] = label.lower() if label else labels[i]
        glosses = Text.of([[gloss or "" for gloss in _layer(sentences, "glosses")]])
        return Words(text, upos, heads, Text.of([labels]), glosses)

    def _annotate(self, tokens: Tokens) -> None:
        model, vocab = self.trained, tokens.docs[0].vocab
        if not len(tokens.words):
            return
        words = _words_of(tokens, bool(model.context.glosses))
        model.make_room()
        if self.lookup:
            said = self.lookup(unseen := model.unseen(words))
            for form in unseen:
                entries = [e for own in sorted(spellings([form])) for e in said.get(own, ())]
                found = analyses_of(entries, self.tag_map, self.feature_map)
                model.lemmas.analyses.asked[form] = [analysis for _, analysis in found]
        answers, places = model(words)
        if self.reads_glosses:
            answers, places = self._as_glossed(
                answers, places, words, Text.of([glosses_of(tokens)])
            )
        lemmas, bundles, guesses = zip(*answers)
        # A model that knows of no feature cannot say that a word has none.
        keys = {b: vocab.morphology.add(b) if model.features else 0 for b in set(bundles)}
        values = [[*map(vocab.strings.add, lemmas)], [*map(keys.__getitem__, bundles)]]
        old = np.stack([tokens.column(LEMMA), tokens.column(MORPH)], axis=1)
        new = old.copy()
        new[tokens.words] = np.array(values, np.uint64).T[places]
        chosen = np.where((new != 0) & (self.overwrite | (old == 0)), new, old)
        width = 2 if model.features else 1
        tokens.set_columns([LEMMA, MORPH][:width], np.ascontiguousarray(chosen[:, :width]))
        name, is_ours = LEMMA_SOURCE.extension, self.overwrite | (old[tokens.words, 0] == 0)
        sources = np.array([None, GUESS], object)[np.array(guesses, int)[places]]
        if not is_ours.all():
            sources = np.where(is_ours, sources, np.array(tokens.get(name), object))
        tokens.defer([name], lambda stores: stores.set(name, sources.tolist()))

    def _as_glossed(
        self, answers: list[_Answer], places: np.ndarray, words: Words, glosses: Text
    ) -> tuple[list[_Answer], np.ndarray]:
        """Each glossed word has the features of its own labels."""
        keys, new = np.unique([places, glosses.words, words.upos], axis=1, return_inverse=True)
        found = []
        for place, number, tag in keys.T.tolist():
            lemma, bundle, is_guess = answers[place]
            if gloss := glosses.vocabulary[number]:
                own = features_of_gloss(gloss, TAGS[tag] or None, self.feature_map)
                # A dictionary may know more, such as a noun's gender.
                is_within = self.lists_features and set(split(own)) <= set(split(bundle))
                bundle = bundle if is_within else own
            found.append((lemma, bundle, is_guess))
        return found, new.ravel()

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        examples = list(examples)
        single = Scorer.score_token_attr_per_feat(
            examples, "morph", getter=lambda token, _: token.morph.key
        )
        return single | score(examples, "lemma_acc", "morph_acc")

    def _save(self, trained: Morphologizer) -> dict[str, Any]:
        analysers = self.lookup and self.lookup.to_state()
        return {
            "model": trained.to_state(),
            "analysers": analysers,
            "tag_map": dict(self.tag_map),
            "feature_map": dict(self.feature_map),
            "glosses": [self.reads_glosses, self.lists_features],
        }

    def _load(self, state: dict[str, Any]) -> Morphologizer:
        self.lookup, self.tag_map = Lookup.from_state(state["analysers"]), state["tag_map"]
        self.feature_map = state["feature_map"]
        self.reads_glosses, self.lists_features = state.get("glosses", (False, False))
        return Morphologizer.from_state(state["model"])


def _layer(sentences: Sequence[Sentence], name: str) -> list[str | None]:
    return [*chain.from_iterable(getattr(s, name) or [None] * len(s.words) for s in sentences)]


def _words_of(tokens: Tokens, glossed: bool) -> Words:
    places, strings = tokens.words, tokens.docs[0].vocab.strings
    numbers = np.full(len(tokens.opens), -1)
    numbers[places] = np.arange(len(places))
    offsets = tokens.column(HEAD).view(np.int64)[places]
    heads = np.where(offsets != 0, numbers[places + offsets], -1)
    hashes, labels = np.unique(tokens.column(DEP)[places], return_inverse=True)
    names = [strings[key].lower() for key in hashes.tolist()]
    glosses = Text.of([tokens.get(GLOSS.extension, "")]) if glossed else None
    upos = np.where(tokens.upos < 0, len(UPOS), tokens.upos)
    return Words(
        tokens.text, upos, heads, replace(tokens.text, vocabulary=names, words=labels), glosses
    )
