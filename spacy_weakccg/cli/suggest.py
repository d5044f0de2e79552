"""`spacy weakccg suggest`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from ..errors import WeakCCGError
from . import options
from .app import command

if TYPE_CHECKING:
    from ..training.inputs import Inputs

_WORDS, _HINTS = 200, 100
_UNUSED = (
    *("tagged", "supertagged", "brackets", "trees"),
    *("fst", "external_dict", "word_order", "starter"),
    *("encoder", "keep_encoder", "encoder_head"),
)


@command
@options.with_inputs(without=_UNUSED)
def suggest(
    inputs: "Inputs",
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            help="A .tsv, .csv or .xlsx sheet to start or add to; for sentences, a .conllu file.",
        ),
    ] = None,
    model: Annotated[
        Path | None, Option(help="A trained pipeline, to rank by expected gain and guess tags.")
    ] = None,
    words: Annotated[
        int | None,
        Option("--words", "-n", min=1, help=f"How many words: {_WORDS}, or {_HINTS} for hints."),
    ] = None,
    examples: Annotated[int, Option(min=1, max=20, help="How many examples each has.")] = 3,
    by_frequency: Annotated[
        bool, Option("--by-frequency", help="Rank by frequency, even with a model.")
    ] = False,
    merge: Annotated[
        bool, Option("--merge", help="Start a new sheet with the entries of your word list.")
    ] = False,
    lang: options.Lang = None,
    sentences: Annotated[
        int | None,
        Option(min=1, help="Suggest so many sentences instead, parsed by --model, as CoNLL-U."),
    ] = None,
    order: Annotated[
        str | None,
        Option(help="Which sentences: random (the default), text for the next, or unsure."),
    ] = None,
    hints: Annotated[
        bool, Option("--hints", help="Suggest hints to correct, as --model guesses them.")
    ] = False,
) -> None:
    """List the words to tag or give hints for next, as a sheet; or the sentences to correct."""
    from ..drawing.script import encodable
    from ..workflow.hint_sheet import suggest_hints
    from ..workflow.picking import suggest_sentences
    from ..workflow.suggest import suggest_sheet

    if not inputs.raw:
        raise WeakCCGError("Name the text to take words and examples from with --raw.")
    if sentences:
        for_words = {
            "--ccg-dict": inputs.ccg_dict,
            "--merge": merge,
            "--by-frequency": by_frequency,
        }
        for_words |= {"--pos-dict": inputs.pos_dict, "--words": words, "--hints": hints}
        if given := [name for name, value in for_words.items() if value]:
            raise WeakCCGError(f"{given[0]} is for a sheet of words. Drop it, or --sentences.")
        # CoNLL-U is UTF-8, whatever the terminal takes.
        sys.stdout.buffer.write(suggest_sentences(inputs, output, model, sentences, order).encode())
        return
    if order:
        raise WeakCCGError("--order is for sentences. Say how many with --sentences.")
    if hints:
        for_tags = {"--ccg-dict": inputs.ccg_dict, "--merge": merge, "--by-frequency": by_frequency}
        if given := [name for name, value in for_tags.items() if value]:
            raise WeakCCGError(f"{given[0]} is for a sheet of tags. Drop it, or --hints.")
        sheet = suggest_hints(inputs, output, model, most=words or _HINTS, examples=examples)
        print(encodable(sheet, sys.stdout.encoding), end="")
        return
    sheet = suggest_sheet(
        inputs,
        output,
        model,
        lang,
        most=words or _WORDS,
        examples=examples,
        by_frequency=by_frequency,
        merge=merge,
    )
    print(encodable(sheet, sys.stdout.encoding), end="")
