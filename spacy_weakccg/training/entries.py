"""A dictionary's entries, in the form in which the universal network reads them."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from ..core.text import normalise
from ..grammar.relations import UPOS
from ..lexicon.evidence import counts_of
from ..lexicon.glosses import gloss_language, gloss_upos
from ..lexicon.symbols import gloss_parts
from ..universal.entries import MORPHOLOGY, Entries, morphology_of, word_columns
from .data import TrainingData
from .dictionary_glosses import first_sense
from .glosses import fullest
from .morphology import analyses_in

#: Of a larger dictionary, only the text's words are kept. The tagger still knows the others.
_MOST_WORDS = 30_000


def entries_of(data: TrainingData, upos: Mapping[str, str], words: Collection[str]) -> Entries:
    """`upos` has the UPOS tag of each tag that has one, and `words` are those of the text."""
    if len(data.dictionary) > _MOST_WORDS:
        used = {normalise(word).lower() for word in words}
        listed = {w: tags for w, tags in data.dictionary.items() if normalise(w).lower() in used}
        data = replace(
            data, dictionary=listed, entries=[e for e in data.entries if e.word in listed]
        )
    said = _glosses(data)
    index = {word: i for i, word in enumerate({**data.dictionary, **said})}
    tags = np.zeros((len(index), len(UPOS)), bool)
    features, glosses = np.zeros((len(index), len(MORPHOLOGY)), bool), np.zeros(tags.shape)
    for word, own in data.dictionary.items():
        if word not in data.glossed:  # its tags are guesses from the gloss, which has its columns
            tags[index[word], [UPOS.index(upos[tag]) for tag in counts_of(own) if tag in upos]] = 1
    for word, analysis in analyses_in(data, upos):
        if analysis.features and word in index and word not in data.glossed:
            features[index[word]] |= morphology_of(analysis.features)
    for word, shares in said.items():
        glosses[index[word]] = shares
    return Entries.of(list(map(normalise, index)), word_columns(tags, features, glosses))


def _glosses(data: TrainingData) -> dict[str, np.ndarray]:
    """The mean of what each word's glosses say, in the dictionary and in the text."""
    pairs = [
        (e.word, first_sense(e)) for e in (*data.entries, *data.untagged) if "gloss" in e.layers
    ]
    for sentence in (sentence for sentence in data.sentences if sentence.glosses):
        parts = sentence.morpheme_glosses or [None] * len(sentence.words)
        pairs += zip(sentence.words, fullest(parts, sentence.glosses or ()))
    pairs = [pair for pair in dict.fromkeys(pairs) if any(gloss_parts(pair[1]))]
    language = gloss_language(gloss for _, gloss in pairs) if pairs else ""
    said = defaultdict(list)
    for word, gloss in pairs:
        said[word].append(gloss_upos(gloss, language))
    return {word: np.sum(rows, axis=0) / len(rows) for word, rows in said.items()}
