"""`spacy weakccg train`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .app import command


@command
def train(
    output: Annotated[Path, Argument(help="The folder to save the pipeline in.")],
    lang: Annotated[str | None, Option(help="A spaCy language code, or xx for any other.")] = None,
    raw: Annotated[Path | None, Option(help="The text to learn from.")] = None,
    tokenized: Annotated[
        bool,
        Option("--tokenized", help="The text has a sentence a line, and spaces between tokens."),
    ] = False,
    pos_dict: Annotated[Path | None, Option(help="Words with their parts of speech.")] = None,
    ccg_dict: Annotated[Path | None, Option(help="Words with their CCG categories.")] = None,
    tagged: Annotated[Path | None, Option(help="Sentences as word|TAG, whole or in part.")] = None,
    supertagged: Annotated[
        Path | None, Option(help="Sentences as word|category or word|POS|category.")
    ] = None,
    brackets: Annotated[
        Path | None, Option(help="Sentences with some phrases in brackets: ( the man ) ate.")
    ] = None,
    trees: Annotated[
        Path | None, Option(help="CoNLL-U trees, with _ for an unknown head, or CCG derivations.")
    ] = None,
    tag_map: Annotated[Path | None, Option(help="The UPOS tag of each of your own tags.")] = None,
    fst: Annotated[
        Path | None, Option(help="A foma or HFST analyser, or a table of words and analyses.")
    ] = None,
    external_dict: Annotated[Path | None, Option(help="A dictionary with any other tags.")] = None,
    encoding: Annotated[str | None, Option(help="The files' encoding, if not Unicode.")] = None,
    config: Annotated[Path | None, Option(help="A config that replaces the defaults.")] = None,
    seed: Annotated[int | None, Option(min=0, help="The seed of all random choices.")] = None,
) -> None:
    """Train every component that the files allow. With none, train on the English starter set."""
    from ..pipeline.training import Inputs, check_output, save_pipeline, train_pipeline
    from ..progress import logger

    check_output(output)
    inputs = Inputs(
        raw=raw,
        tokenized=tokenized,
        pos_dict=pos_dict,
        ccg_dict=ccg_dict,
        tagged=tagged,
        supertagged=supertagged,
        brackets=brackets,
        trees=trees,
        tag_map=tag_map,
        fst=fst,
        external_dict=external_dict,
        encoding=encoding,
    )
    nlp = train_pipeline(inputs, lang=lang, config=config, seed=seed)
    save_pipeline(nlp, output)
    logger.info(f"Saved {', '.join(nlp.pipe_names)} to {output}")
    for name in nlp.pipe_names:
        if (dictionary := output / name / "dictionary.tsv").is_file():
            logger.info(f"To correct the categories, edit {dictionary} and pass it as --ccg-dict")
