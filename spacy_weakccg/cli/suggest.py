"""`spacy weakccg suggest`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from ..errors import WeakCCGError
from . import options
from .app import command

_WORDS = 200


@command
def suggest(
    raw: Annotated[Path, Option(help="The text to take words and examples from.")],
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            help="A .tsv, .csv or .xlsx sheet to start or add to; for sentences, a .conllu file.",
        ),
    ] = None,
    pos_dict: options.PosDict = None,
    ccg_dict: options.CcgDict = None,
    model: Annotated[
        Path | None, Option(help="A trained pipeline, to rank by expected gain and guess tags.")
    ] = None,
    words: Annotated[
        int, Option("--words", "-n", min=1, help="How many words to suggest.")
    ] = _WORDS,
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
    sentences: Annotated[
        int | None,
        Option(min=1, help="Suggest so many sentences instead, parsed by --model, as CoNLL-U."),
    ] = None,
    order: Annotated[
        str | None,
        Option(help="Which sentences: random (the default), text for the next, or unsure."),
    ] = None,
) -> None:
    """List the words to annotate next, as a sheet to fill in; or the sentences to correct next."""
    from ..drawing.script import encodable
    from ..training.inputs import Inputs
    from ..workflow.picking import suggest_sentences
    from ..workflow.suggest import suggest_sheet

    inputs = Inputs(
        raw=raw,
        tokenized=tokenized,
        pos_dict=pos_dict,
        ccg_dict=ccg_dict,
        tag_map=tag_map,
        encoding=encoding,
        columns=columns,
        dict_lang=dict_lang,
    )
    if sentences:
        for_words = {"--ccg-dict": ccg_dict, "--merge": merge, "--by-frequency": by_frequency}
        for_words |= {"--pos-dict": pos_dict, "--words": words != _WORDS}
        if given := [name for name, value in for_words.items() if value]:
            raise WeakCCGError(f"{given[0]} is for a sheet of words. Drop it, or --sentences.")
        # CoNLL-U is UTF-8, whatever the terminal takes.
        sys.stdout.buffer.write(suggest_sentences(inputs, output, model, sentences, order).encode())
        return
    if order:
        raise WeakCCGError("--order is for sentences. Say how many with --sentences.")
    sheet = suggest_sheet(
        inputs,
        output,
        model,
        lang,
        most=words,
        examples=examples,
        by_frequency=by_frequency,
        merge=merge,
    )
    print(encodable(sheet, sys.stdout.encoding), end="")
