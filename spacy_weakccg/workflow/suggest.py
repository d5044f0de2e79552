"""The words to annotate next, from a text and perhaps a trained pipeline."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from spacy.language import Language

from ..core.progress import logger
from ..core.text import Text, normalise
from ..documents.corpus import read_corpus
from ..errors import InputError, WeakCCGError
from ..formats.corpus import is_docbin, read_passages
from ..formats.dictionaries.merging import listed_records
from ..formats.dictionaries.suggestions import headings, suggested_records
from ..formats.dictionaries.tag_cells import JOIN
from ..formats.dictionaries.word_list import WordList, merged
from ..formats.dictionaries.worksheet import Record, Worksheet, is_table
from ..formats.dictionary import read_source
from ..formats.sheet import format_row, write_sheet
from ..formats.source import Source, Sources
from ..formats.text import Loaded
from ..formats.transducer import Transducer
from ..lexicon.fusions import fused_forms
from ..lexicon.gaps import Gaps, likely_missing
from ..lexicon.suggestions import GAINS, Beliefs, Suggestion, describe, ranked, word_types
from ..pipeline.loading import load_pipeline
from ..pipeline.sequence import SequenceComponent
from ..segmenting.examples import Examples
from ..segmenting.teaching import ask_to_split, teach_tokenizer
from ..training.inputs import TAGGER, Inputs
from ..training.reader import Reader
from ..training.tag_map import complete_tag_map, tag_map_of
from .config import blank_pipeline

#: The one of `GAINS` that does best in the `suggest` benchmark.
DEFAULT_GAIN = "errors"
_SHEETS = (".tsv", ".txt", ".csv", ".xlsx")


@dataclass(frozen=True)
class Listed:
    """What some word lists have between them."""

    words: set[str]
    #: Their entries in UPOS; none if their tags give no UPOS.
    upos: dict[str, set[str]]
    is_ccg: bool

    @classmethod
    def of(
        cls, lists: Sequence[Mapping[str, Collection[str]]], given: Mapping[str, str], is_ccg: bool
    ) -> Self:
        words = {normalise(word) for part in lists for word in part}
        return cls(words, {} if is_ccg else in_upos(lists, given), is_ccg)

    def gaps(self, text: Text) -> Gaps:
        by_shape = bool(self.upos) or not (self.words or self.is_ccg)
        return Gaps.of(text, self.words, by_shape=by_shape)


def suggest_sheet(
    inputs: Inputs,
    output: Path | None,
    model: Path | None,
    lang: str | None,
    *,
    most: int,
    examples: int,
    by_frequency: bool,
    merge: bool,
) -> str:
    """Add the next words to the sheet `output`; without one, return them as TSV."""
    assert inputs.raw
    _check(inputs, output, merge)
    encoding, dictionary = inputs.encoding, inputs.pos_dict or inputs.ccg_dict
    sheet = Worksheet.open(output, encoding) if output and output.exists() and not merge else None
    raw = _loaded(inputs.raw)
    given = merged(parts := read_lists(dictionary, raw))
    carried = _carried(given, dictionary, parts) if merge else []
    nlp = load_pipeline(model) if model else blank_pipeline([TAGGER], lang)
    ask_to_split(nlp, inputs.split)
    tagger = find_tagger(nlp, bool(inputs.ccg_dict) if dictionary else None) if model else None
    filled_in = merged(read_lists([Source(output, encoding)] if output and sheet else []))
    entries = model_entries(tagger) if tagger and not dictionary else _entries(given)
    lists, splits = [entries, _entries(filled_in)], given.splits() | filled_in.splits()
    is_ccg = bool(inputs.ccg_dict or (tagger and tagger.ccg))
    listed = Listed.of(lists, given_tag_map(inputs, tagger), is_ccg)

    text = read_text(raw, nlp, listed.words, splits)
    gaps, beliefs = listed.gaps(text), beliefs_of(tagger, text) if tagger else None
    skipped = sheet.words if sheet else {str(record["word"]) for record in carried}
    found = suggest_words(
        text,
        gaps,
        listed.upos,
        skipped,
        beliefs,
        most=most,
        examples=examples,
        by_frequency=by_frequency,
    )
    if not (found or merge):
        logger.info("Every word of the text is listed already, so nothing was written")
        return ""

    records = [*carried, *suggested_records(found, gaps.coverage)]
    header = headings(examples, (heading for record in carried for heading in record))
    printed = deliver(records, header, sheet, output)
    logger.info(
        f"Words {f'added to {output}' if output else 'suggested'}: {len(found):,}. Fill in their "
        f"tag column to take coverage from {gaps.coverage:.1%} to "
        f"{gaps.coverage + sum(word.share for word in found):.1%}."
    )
    return printed


def deliver(
    records: Sequence[Record], header: list[str], sheet: Worksheet | None, output: Path | None
) -> str:
    """Add them to the sheet, or else write a new one. With no output, return the text to print."""
    rows = [[record.get(heading) for heading in header] for record in records]
    if sheet:
        sheet.append(records)
    elif output:
        output.parent.mkdir(parents=True, exist_ok=True)
        write_sheet(output, header, rows)
    lines = [format_row(header, "\t"), *(format_row(row, "\t", header) for row in rows)]
    return "" if output else "".join(f"{line}\n" for line in lines)


def given_tag_map(inputs: Inputs, tagger: SequenceComponent | None) -> dict[str, str]:
    """The user's tag map, over the one that the tagger was trained with."""
    given = tag_map_of(merged(read_lists(inputs.tag_map)))
    return {**getattr(tagger, "tag_map", {}), **given}


def find_tagger(nlp: Language, ccg: bool | None) -> SequenceComponent:
    """The supertagger for `ccg`, the tagger for not, and for None whichever comes first."""
    for _, pipe in nlp.pipeline:
        if isinstance(pipe, SequenceComponent) and ccg in (None, pipe.ccg):
            return pipe
    name, option = ("weak_supertagger", "--ccg-dict") if ccg else ("weak_tagger", "--pos-dict")
    raise WeakCCGError(f"The model has no {name}. Train it with {option}, or leave out --model.")


def beliefs_of(tagger: SequenceComponent, text: Text) -> Beliefs:
    return Beliefs(tagger.trained.lexicon, tagger.probabilities(text))


def suggest_words(
    text: Text,
    gaps: Gaps,
    entries: Mapping[str, Collection[str]],
    skipped: Iterable[str],
    beliefs: Beliefs | None,
    *,
    most: int,
    examples: int,
    by_frequency: bool,
) -> list[Suggestion]:
    """Words of the classes that `entries`, in UPOS, lack come first.

    Without a model to doubt them, names come last: their capitals tell their tag.
    """
    if by_frequency:
        scores = gaps.counts
    else:
        scores = GAINS[DEFAULT_GAIN](text, beliefs) if beliefs else gaps.counts * ~gaps.names
    first = [] if by_frequency else likely_missing(text, gaps, entries)
    asked = {word.lower() for word in skipped}
    order = dict.fromkeys([*first, *ranked(text, (), scores)])
    words = [i for i in order if gaps.wanted[i] and text.vocabulary[i].lower() not in asked]
    return described(text, words[:most], gaps, entries, beliefs, examples)


def described(
    text: Text,
    words: Collection[int],
    gaps: Gaps,
    entries: Mapping[str, Collection[str]],
    beliefs: Beliefs | None,
    examples: int,
) -> list[Suggestion]:
    """The guess for what seems to be a multiword token is its words."""
    fused = fused_forms(text, entries)
    return [
        replace(found, guess=[JOIN.join(parts)], confidence=None)
        if (parts := fused.get(found.word.lower()))
        else found
        for found in describe(text, words, gaps.shares, beliefs, examples)
    ]


def read_lists(sources: Sequence[Source], raw: Sources = ()) -> list[WordList]:
    """An analyser is asked about the words of `raw`."""
    reader = Reader()
    reader.expect(lambda: reader.text(*raw))
    return [
        reader.word_list(source) if raw and Transducer.of(source.path) else read_source(source)
        for source in _loaded(sources)
    ]


def _loaded(sources: Sequence[Source]) -> Sources:
    """Their paths hold the files' content, as a pipe cannot be read again."""
    return tuple(replace(source, path=Loaded.of(source.path)) for source in sources)


def _entries(listed: WordList) -> dict[str, dict[str, float]]:
    """A sheet that is yet to be filled in has none."""
    return listed.counts() if listed.entries else {}


def _carried(listed: WordList, sources: Sources, lists: Sequence[WordList]) -> list[Record]:
    """`listed` is what `lists` come to. A row that was overridden is left behind."""
    records: list[Record] = []
    for source, own in reversed(list(zip(sources, lists))):
        reading = source.encoding, source.columns, source.dict_lang
        sheets = Worksheet.read_all(own.path, *reading) if is_table(own.layout) else []
        words = {entry.word for entry in (*own.entries, *own.fused)}
        entries = [e for e in (*listed.entries, *listed.fused) if e.word in words]
        later = {record["word"] for record in records if "tag" in record}
        records[:0] = (r for r in listed_records(entries, sheets) if r["word"] not in later)
    return records


def model_entries(tagger: SequenceComponent) -> dict[str, dict[str, float]]:
    """The words that a model was given, with the tags that it allows them."""
    lexicon = tagger.trained.lexicon
    listed = lexicon.listed_words
    return {word: tags for word, tags in lexicon.items() if word in listed}


def in_upos(
    lists: Sequence[Mapping[str, Collection[str]]], given: Mapping[str, str]
) -> dict[str, set[str]]:
    """The entries of all the lists; or none, if their tags give no UPOS."""
    tags = {tag for entries in lists for entry in entries.values() for tag in entry}
    upos, merged = complete_tag_map(sorted(tags), given), dict[str, set[str]]()
    for entries in lists if upos else ():
        for word, entry in entries.items():
            merged.setdefault(normalise(word), set()).update(upos[tag] for tag in entry)
    return merged


def read_text(
    sources: Sources, nlp: Language, listed: Collection[str], splits: Mapping[str, Sequence[str]]
) -> Text:
    sources = _loaded(sources)  # they are gone through twice
    # So that prose is split as training will split it.
    prose = [
        passage
        for source in sources
        if not is_docbin(source.path)
        for passage in read_passages(
            source.path, tokenized=source.tokenized, encoding=source.encoding, tiers=source.tiers
        )
        if isinstance(passage, str)
    ]
    tags = listed if isinstance(listed, Mapping) else dict.fromkeys(listed, ())
    teach_tokenizer(nlp, Examples(tags, (), prose, splits))
    return split_text(sources, nlp, listed)


def split_text(sources: Sources, nlp: Language, listed: Collection[str]) -> Text:
    """As `read_text`, but with the tokenizer as it is."""
    sentences = []
    for source in sources:
        corpus = read_corpus(
            source.path,
            nlp,
            tokenized=source.tokenized,
            encoding=source.encoding,
            tiers=source.tiers,
        )
        found = [[own.clitics.get(*pair) for pair in enumerate(own.words)] for own in corpus]
        if not (found := list(filter(None, found))):
            raise InputError(source.path, None, "the file has no text; put your text in it")
        sentences += found
    return word_types(sentences, listed)


def check_sheet_name(output: Path | None) -> None:
    if output and output.suffix.lower() not in _SHEETS:
        raise WeakCCGError("The name after --output must end in .tsv, .csv or .xlsx.")


def _check(inputs: Inputs, output: Path | None, merge: bool) -> None:
    pos_dict, ccg_dict = inputs.pos_dict, inputs.ccg_dict
    if pos_dict and ccg_dict:
        raise WeakCCGError(
            "A sheet holds one kind of tag. Give --pos-dict or --ccg-dict, not both."
        )
    check_sheet_name(output)
    if merge and not (pos_dict or ccg_dict):
        raise WeakCCGError("--merge needs a word list: give --pos-dict or --ccg-dict.")
    if merge and output and output.exists() and not _is_blank(output, inputs.encoding):
        raise WeakCCGError(f"--merge starts a new sheet, but {output} exists. Name another file.")
    inputs.check_options()


def _is_blank(path: Path, encoding: str | None) -> bool:
    """Whether a table has at most its header, as `init` leaves it. A workbook may hold more."""
    sheet = Worksheet.read(path, encoding)
    return not (sheet.title or sheet.rows or (sheet.header and sheet.header.line.number > 1))
