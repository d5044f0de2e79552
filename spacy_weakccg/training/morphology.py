"""What a dictionary and annotated sentences say of lemmas and features."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from ..annotation.sentence import Sentence
from ..formats.corpora.predictions import is_unchecked, without_predictions
from ..formats.dictionaries.entries import Entry
from ..lexicon.evidence import counts_of
from ..lexicon.symbols import features_of
from ..morphology.analyses import Analysis
from .data import TrainingData
from .feature_map import layers_with_symbols
from .glosses import glossed_analyses
from .hints import hinted_analyses


def analyses_in(data: TrainingData, upos: Mapping[str, str]) -> Iterator[tuple[str, Analysis]]:
    """Each listed form with each of its analyses. `upos` has the UPOS tag of each tag."""
    return hinted_analyses(_listed_analyses(data, upos), data)


def _listed_analyses(data: TrainingData, upos: Mapping[str, str]) -> Iterator[tuple[str, Analysis]]:
    yield from analyses_of(data.entries, upos, data.feature_map)
    yield from glossed_analyses(data, upos)
    for word, tags in () if data.entries else data.dictionary.items():
        for tag in () if word in data.glossed else counts_of(tags):
            yield word, Analysis(data.lemmas.get((word, tag), ""), upos.get(tag, ""), "", tag)


def analyses_of(
    entries: Iterable[Entry], upos: Mapping[str, str], feature_map: Mapping[str, str]
) -> Iterator[tuple[str, Analysis]]:
    """The commonest come first."""
    # Entries share their layers, so each kind is mapped once.
    kinds: dict[tuple[str | None, ...], tuple[str, str, str]] = {}
    for entry in sorted(entries, key=lambda entry: -(entry.frequency or 0)):
        get = entry.layers.get
        if (key := (entry.tag, get("symbols"), get("features"), get("scheme"))) not in kinds:
            tag = upos.get(entry.tag, "")
            layers = layers_with_symbols(entry, feature_map)
            features = features_of(layers, tag or None, feature_map)
            kinds[key] = tag, features, key[1] or entry.tag
        yield entry.word, Analysis(entry.lemma or "", *kinds[key])


def taught_morphology(sentences: Iterable[Sentence]) -> list[Sentence]:
    """Those in which a person gave lemmas or features. A word that has no features gets "".

    That is how `_` is read in a finished sentence. In any other it leaves the word open.
    """
    found = []
    for given in sentences:
        sentence = without_predictions(given)
        # The validator asks for ExtPos even of a treebank that has no features.
        written = [own for own in sentence.features or () if own]
        if written and all(own.startswith("ExtPos=") and "|" not in own for own in written):
            sentence = replace(sentence, features=None)
        has_tree = sentence.heads and None not in sentence.heads
        is_tagged = sentence.conllu and sentence.tags and None not in sentence.tags
        if sentence.features and (has_tree or is_tagged) and not is_unchecked(given):
            sentence = replace(sentence, features=[own or "" for own in sentence.features])
        if sentence.lemmas or sentence.features:
            found.append(sentence)
    return found
