"""From the files of some components to their training data, with prose split once for all."""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import chain, groupby

from spacy.language import Language

from ..annotation.sentence import Sentence
from ..documents.corpus import raw_sentences
from ..errors import CategoryError
from ..formats.dictionaries.lookup import lookup_of
from ..formats.dictionaries.word_features import word_features
from ..formats.source import Source, Sources
from ..grammar.category import parse_category
from ..lexicon.evidence import counts_of
from ..lexicon.hints import NO_HINTS, Hints, order_hints
from ..segmenting.examples import Examples
from ..segmenting.teaching import teach_tokenizer
from .data import TrainingData
from .encoding import with_encoder
from .glosses import with_glosses
from .hints import with_hinted_words, with_hints
from .inputs import Files
from .pretrained import senses_of
from .reader import FileReport, Reader
from .splitting import describe_splitting, in_words, splits_from
from .starter import starter_analyses, starter_files
from .tag_map import tag_map_of
from .tasks import ComponentSpec, as_taught
from .tree_tags import as_in_conllu


def gather(
    nlp: Language,
    wanted: Mapping[ComponentSpec, Files],
    reader: Reader,
    default_text: Callable[[], list[Sentence]] = list,
) -> list[TrainingData]:
    """The data of each component, in their order."""

    default_text = cache(default_text)

    def passages(source: Source | None) -> Sequence[Sentence | str]:
        return reader.text(source) if source else default_text()

    @cache
    def text(source: Source | None) -> list[Sentence]:
        return split(passages(source), nlp) if source else default_text()

    def annotation(spec: ComponentSpec, files: Files) -> TrainingData:
        own = _annotation(files, spec.ccg, reader)
        if files.starter:
            own = _annotation(starter_files(spec.ccg), spec.ccg, reader).extended(own)
        return with_encoder(own, files, reader)

    def sources(spec: ComponentSpec, files: Files) -> list[Source | None]:
        """None stands for the default text."""
        starter = starter_files(spec.ccg).raw if files.starter else ()
        return [*starter, *(files.raw or [None])]

    for spec, files in wanted.items():
        reader.expect(
            partial(reader.all_text, files.raw, () if spec.ccg else files.tagged, files.trees)
        )
        reader.expect(list if files.raw else default_text)
    datasets = [annotation(*pair) for pair in wanted.items()]
    read = [sources(*pair) for pair in wanted.items()]
    unsplit = [passage for source in dict.fromkeys(chain(*read)) for passage in passages(source)]
    teach_segmenting(nlp, {spec.name: m for spec, m in zip(wanted, datasets)}, unsplit)
    datasets = [replace(m, raw=[*chain(*map(text, own))]) for m, own in zip(datasets, read)]
    for data, files in zip(datasets, wanted.values()):
        for line in describe_splitting(data, nlp.tokenizer) if files.dictionary else ():
            if (report := FileReport(str(files.dictionary[-1].path), line)) not in reader.reports:
                reader.reports.append(report)
    datasets = [in_words(data, nlp.tokenizer) for data in datasets]
    hints, senses = NO_HINTS, dict[str, str]()
    for at, (spec, data) in enumerate(zip(wanted, datasets)):
        # The tagger's come last, since its tag map has made their tags UPOS.
        hints = data.hints + hints
        senses = senses | senses_of(data) if data.encoder else senses
        data = replace(data, hints=hints, senses=senses)
        datasets[at] = data if spec.ccg else with_hinted_words(with_glosses(data))
    return [_with_features(m, files, reader) for m, files in zip(datasets, wanted.values())]


def teach_segmenting(
    nlp: Language, datasets: Mapping[str, TrainingData], passages: Sequence[Sentence | str]
) -> None:
    """Teach the tokenizer all that these components are given, before it splits their prose."""
    listed: dict[str, set[str]] = {}
    splits: dict[str, Sequence[str]] = {}
    # Components share sentences, and corrections are repeated.
    annotated: dict[tuple[str, ...], Sentence] = {}
    for data in datasets.values():
        for word, tags in data.dictionary.items():
            own = counts_of(tags)
            listed.setdefault(word, set()).update(own, filter(None, map(data.tag_map.get, own)))
        splits |= data.splits
        annotated |= {tuple(s.words): s for s in data.annotated if s.words}
    sentences = [*annotated.values(), *(p for p in passages if not isinstance(p, str) and p.words)]
    prose = [passage for passage in passages if isinstance(passage, str)]
    teach_tokenizer(nlp, Examples(listed, sentences, prose, splits), datasets)


def split(passages: Sequence[Sentence | str], nlp: Language) -> list[Sentence]:
    """The sentences in their order. The words of prose are interned, to be held once."""
    sentences: list[Sentence] = []
    for kind, run in groupby(passages, type):
        found = raw_sentences(run, nlp)
        sentences += map(_interned, found) if issubclass(kind, str) else found
    return [sentence for sentence in sentences if sentence.words]


def taught_trees(sources: Sources, reader: Reader) -> list[Sentence]:
    """File by file, since one may hold a parser's categories and another the user's."""
    return [tree for source in sources for tree in as_taught(reader.trees(source))]


def _interned(sentence: Sentence) -> Sentence:
    return replace(sentence, words=[*map(sys.intern, sentence.words)])


def _annotation(files: Files, ccg: bool, reader: Reader) -> TrainingData:
    """All but the raw text and the features of words."""
    tag_map = tag_map_of(reader.word_list(*files.tag_map))
    listed = reader.word_list(*files.dictionary, tag_map=tag_map)
    entries = listed.counts(parse_category if ccg else None)
    tagged = reader.tagged(*files.tagged, ccg=ccg)
    for sentence in tagged if ccg else ():
        try:
            for tag in filter(None, sentence.supertags or ()):
                parse_category(tag)
        except CategoryError as error:
            raise CategoryError(f"{sentence.source}: {error}") from None
    bracketed = reader.bracketed(*files.brackets)
    trees = taught_trees(files.trees, reader)
    second = reader.word_list(*files.second_dictionary)
    second_entries = second.counts()
    parts_of_speech = second_entries if ccg else entries
    own = set().union(*parts_of_speech.values(), *(filter(None, s.tags or ()) for s in tagged))
    trees = as_in_conllu(trees, own)
    data = TrainingData(
        [],
        entries,
        tagged + bracketed + trees,
        second_dictionary=second_entries,
        tag_map=tag_map,
        optional_trees=files.trees == starter_files(ccg).trees,
        lemmas=listed.lemmas(),
        entries=[*listed.entries, *reader.word_list(*starter_analyses(files)).entries],
        untagged=listed.untagged,
        feature_map=reader.feature_map(*files.feature_map),
        lookup=lookup_of(listed.transducers),
        splits=splits_from(listed, tagged + trees),
    )
    order = Hints(order=tuple(order_hints(files.word_order, "word_order")))
    return with_hints(data, (second.hints if ccg else NO_HINTS) + listed.hints + order, ccg)


def _with_features(data: TrainingData, files: Files, reader: Reader) -> TrainingData:
    if not (files.fst or files.external_dict):
        return data
    words = data.vocabulary
    found = [reader.analyses(source, words) for source in files.fst]
    if files.external_dict:
        found.append(word_features(words, None, reader.word_list(*files.external_dict)))
    described = sorted(set[str]().union(*found))
    features = {w: [feature for part in found for feature in part.get(w, ())] for w in described}
    return replace(data, word_features=features)
