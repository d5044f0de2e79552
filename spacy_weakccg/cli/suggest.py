"""`spacy weakccg suggest`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from ..errors import WeakCCGError
from . import options
from .app import command

_SHEETS = (".tsv", ".txt", ".csv", ".xlsx")


@command
def suggest(
    raw: Annotated[Path, Option(help="The text to take words and examples from.")],
    output: Annotated[
        Path | None,
        Option("--output", "-o", help="A .tsv, .csv or .xlsx sheet to start, or to add rows to."),
    ] = None,
    pos_dict: options.PosDict = None,
    ccg_dict: options.CcgDict = None,
    model: Annotated[
        Path | None, Option(help="A trained pipeline, to rank by expected gain and guess tags.")
    ] = None,
    words: Annotated[int, Option("--words", "-n", min=1, help="How many words to suggest.")] = 200,
    examples: Annotated[int, Option(min=1, max=20, help="How many examples each has.")] = 3,
    by_frequency: Annotated[
        bool, Option("--by-frequency", help="Rank by frequency, even with a model.")
    ] = False,
    merge: Annotated[
        bool, Option("--merge", help="Start a new sheet with the entries of your word list.")
    ] = False,
    lang: options.Lang = None,
    tokenized: options.Tokenized = False,
    encoding: options.Encoding = None,
    columns: options.Columns = None,
    dict_lang: options.DictLang = None,
    tag_map: options.TagMap = None,
) -> None:
    """List the words to annotate next, as a sheet to fill in and train on."""
    from ..core.progress import logger
    from ..core.text import normalise
    from ..drawing.script import encodable
    from ..formats.dictionaries.suggestions import headings, listed_records, suggested_records
    from ..formats.dictionaries.tag_cells import JOIN
    from ..formats.dictionaries.worksheet import Worksheet
    from ..formats.dictionary import read_word_list
    from ..formats.sheet import format_row, write_sheet
    from ..lexicon.gaps import Gaps
    from ..pipeline.loading import load_pipeline
    from ..training.inputs import TAGGER
    from ..training.tag_map import tag_map_of
    from ..workflow.config import blank_pipeline
    from ..workflow.suggest import (
        find_tagger,
        in_upos,
        model_entries,
        read_list,
        read_text,
        suggest_words,
    )

    _check(output, pos_dict, ccg_dict, merge)
    if (columns or dict_lang) and not pos_dict:
        raise WeakCCGError("--columns and --dict-lang describe --pos-dict. Pass that too.")
    sheet = Worksheet.open(output, encoding) if output and output.exists() else None
    dictionary = pos_dict or ccg_dict
    entries, splits = read_list(dictionary, encoding, columns, dict_lang)
    nlp = load_pipeline(model) if model else blank_pipeline([TAGGER], lang)
    tagger = find_tagger(nlp, bool(ccg_dict) if dictionary else None) if model else None
    lists = [model_entries(tagger) if tagger and not dictionary else entries]
    filled_in, more_splits = read_list(sheet.path if sheet else None, encoding)
    lists, splits = [*lists, filled_in], splits | more_splits
    listed = {normalise(word) for part in lists for word in part}
    given = tag_map_of(read_word_list(tag_map, encoding)) if tag_map else {}
    is_ccg = bool(ccg_dict or (tagger and tagger.ccg))
    upos = {} if is_ccg else in_upos(lists, getattr(tagger, "tag_map", {}) | given)

    text = read_text(raw, nlp, listed, tokenized=tokenized, encoding=encoding, splits=splits)
    gaps = Gaps.of(text, listed, by_shape=bool(upos) or not (listed or is_ccg))
    skipped = sheet.words if sheet else ()
    found = suggest_words(
        text, gaps, upos, skipped, tagger, most=words, examples=examples, by_frequency=by_frequency
    )
    if not found:
        logger.info("Every word of the text is listed already, so nothing was written")
        return

    covered = gaps.coverage
    kept = entries | {form: {JOIN.join(parts): 1.0} for form, parts in splits.items()}
    records = [*listed_records(kept if merge else {}), *suggested_records(found, covered)]
    header = headings(examples, counts=any("count" in record for record in records))
    rows = [[record.get(heading) for heading in header] for record in records]
    if sheet:
        sheet.append(records)
    elif output:
        output.parent.mkdir(parents=True, exist_ok=True)
        write_sheet(output, header, rows)
    else:
        lines = [format_row(header, "\t"), *(format_row(row, "\t", header) for row in rows)]
        print(encodable("\n".join(lines), sys.stdout.encoding))
    logger.info(
        f"Words {f'added to {output}' if output else 'suggested'}: {len(found):,}. Fill in their "
        f"tag column to take coverage from {covered:.1%} to "
        f"{covered + sum(word.share for word in found):.1%}."
    )


def _check(output: Path | None, pos_dict: Path | None, ccg_dict: Path | None, merge: bool) -> None:
    if pos_dict and ccg_dict:
        raise WeakCCGError(
            "A sheet holds one kind of tag. Give --pos-dict or --ccg-dict, not both."
        )
    if output and output.suffix.lower() not in _SHEETS:
        raise WeakCCGError("The name after --output must end in .tsv, .csv or .xlsx.")
    if merge and not (pos_dict or ccg_dict):
        raise WeakCCGError("--merge needs a word list: give --pos-dict or --ccg-dict.")
    if merge and output and output.exists():
        raise WeakCCGError(f"--merge starts a new sheet, but {output} exists. Name another file.")
