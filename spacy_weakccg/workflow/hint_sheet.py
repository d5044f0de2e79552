"""The words whose hints would help most, with a pipeline's guesses, as a sheet to correct."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, takewhile, tee
from pathlib import Path

import numpy as np
from spacy.language import Language

from ..core.progress import logger
from ..core.text import Text
from ..documents.corpus import bare_doc
from ..documents.tokens import Tokens
from ..errors import InputError, WeakCCGError
from ..formats.dictionaries.headings import GUESSED
from ..formats.dictionaries.hint_rows import guess_of, hint_headings
from ..formats.dictionaries.worksheet import Record, Worksheet
from ..formats.source import Sources
from ..lexicon.hints import MARKERS
from ..lexicon.suggestions import describe, ranked, word_types
from ..lexicon.word_order import LEFT, RIGHT
from ..pipeline.loading import load_pipeline
from ..pipeline.predecessors import hints_before
from ..training.inputs import Inputs
from .picking import require_parser, unparsed_sentences
from .suggest import check_sheet_name, deliver, read_lists

#: Of a longer text, only so many words are parsed. The common words are the same by then.
_MOST_WORDS = 50_000
#: A guess has the fewest values that cover this share of a word's tokens, and so many at most.
_COVERED, _MOST_VALUES = 0.85, 3
#: The doubt of any token, since a parser that has seen no tree is often sure and wrong.
_LEAST_DOUBT = 0.25


@dataclass
class _Uses:
    """How one word was parsed."""

    cells: dict[str, Counter[str]] = field(default_factory=dict)
    doubt: float = 0.0

    def add(self, column: str, value: str) -> None:
        self.cells.setdefault(column, Counter())[value] += 1

    def guesses(self) -> dict[str, str]:
        found = {column: _usual(counts) for column, counts in self.cells.items()}
        if set(found["relation"].split()).isdisjoint(MARKERS):
            found.pop("head relation", None)
        if found.get("head side") not in (LEFT, RIGHT):
            found.pop("head side", None)
        return found


def suggest_hints(
    inputs: Inputs, output: Path | None, model: Path | None, *, most: int, examples: int
) -> str:
    """Add the next words to the sheet `output`; without one, return them as TSV."""
    if not model:
        raise WeakCCGError("--hints needs a pipeline to make its guesses. Name it with --model.")
    check_sheet_name(output)
    sheet = Worksheet.open(output, inputs.encoding) if output and output.exists() else None
    if output and sheet and not (sheet.header and {*hint_headings(0)} <= {*sheet.header.cells}):
        cause = f"guesses need the columns {', '.join(hint_headings(0))}"
        raise InputError(output, None, f"{cause}; name a new file")
    require_parser(nlp := load_pipeline(model))
    given = [hints_before(nlp, ""), *(listed.hints for listed in read_lists(inputs.pos_dict))]
    done = {hint.key for hints in given for hint in hints.rows}.union(sheet.words if sheet else ())
    records = list(_records(*_parsed(nlp, inputs.raw), done, most, examples))
    if not records:
        logger.info("Every word of the text has a row already, so nothing was written")
        return ""
    header = hint_headings(examples)
    printed = deliver(records, header, sheet, output)
    logger.info(
        f"Words {f'added to {output}' if output else 'suggested'}: {len(records):,}. Correct each "
        "row, or put x under 'reviewed' if it is right; the others will be skipped. Then pass the "
        "sheet as a further --pos-dict."
    )
    return printed


def _parsed(nlp: Language, raw: Sources) -> tuple[Text, Sequence[_Uses]]:
    """The text as a word list sees it, and the uses of each word of its vocabulary."""
    sentences, counted = tee(unparsed_sentences(nlp, raw))
    starts = accumulate((len(sentence.words) for sentence in counted), initial=0)
    first = takewhile(lambda pair: pair[1] < _MOST_WORDS, zip(sentences, starts))
    if not (docs := list(nlp.pipe(bare_doc(sentence, nlp.vocab) for sentence, _ in first))):
        raise InputError(raw[0].path, None, "the file has no text; put your text in it")
    written = Tokens(docs).text
    lower = {word for word in written.vocabulary if word.islower()}
    text = word_types([written.sentence(s) for s in range(len(written))], lower)
    uses = [_Uses() for _ in text.vocabulary]
    tokens = (token for doc in docs for token in doc if not token.is_space)
    for token, word in zip(tokens, text.words.tolist(), strict=True):
        own, relation = uses[word], token.dep_.lower()
        own.add("tag", token.pos_)
        own.add("relation", relation)
        own.doubt += _LEAST_DOUBT + 1 - token._.arc_confidence
        if token.head != token:
            own.add("head side", LEFT if token.head.i < token.i else RIGHT)
        if relation in MARKERS:  # its hint would settle two arcs
            own.add("head relation", token.head.dep_.lower())
            own.doubt += 1 - token.head._.arc_confidence
    return text, uses


def _records(
    text: Text, uses: Sequence[_Uses], done: set[str], most: int, examples: int
) -> Iterator[Record]:
    order = ranked(text, done, np.array([own.doubt for own in uses]))
    words = [word for word in order if any(map(str.isalpha, text.vocabulary[word]))][:most]
    for word, found in zip(words, describe(text, words, text.counts, None, examples)):
        cells = uses[word].guesses()
        shown = {f"example {n}": example for n, example in enumerate(found.examples, 1)}
        guess = guess_of(cells["tag"].split(), cells)
        yield {"word": found.word, **cells, **shown, GUESSED: guess}


def _usual(counts: Counter[str]) -> str:
    """Nothing, if the word has too many uses to name."""
    for size in range(1, _MOST_VALUES + 1):
        values, sizes = zip(*counts.most_common(size))
        if sum(sizes) >= _COVERED * counts.total():
            return " ".join(values)
    return ""
