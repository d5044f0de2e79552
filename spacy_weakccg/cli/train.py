"""`spacy weakccg train`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from . import options
from .app import command


@command
def train(
    output: Annotated[Path, Argument(help="The folder to save the pipeline in.")],
    lang: options.Lang = None,
    raw: options.Raw = None,
    tokenized: options.Tokenized = False,
    pos_dict: options.PosDict = None,
    ccg_dict: options.CcgDict = None,
    tagged: options.Tagged = None,
    supertagged: options.Supertagged = None,
    brackets: options.Brackets = None,
    trees: options.Trees = None,
    tag_map: options.TagMap = None,
    fst: options.Fst = None,
    external_dict: options.ExternalDict = None,
    encoding: options.Encoding = None,
    config: options.Config = None,
    seed: Annotated[int | None, Option(min=0, help="The seed of all random choices.")] = None,
    starter: options.Starter = False,
    columns: options.Columns = None,
    dict_lang: options.DictLang = None,
) -> None:
    """Train every component that the files allow. With none, train on the English starter set."""
    from ..core.progress import logger, step
    from ..drawing.script import visible
    from ..training.inputs import Inputs
    from ..training.reader import Reader
    from ..workflow.saving import check_output, refuge_for, save_pipeline
    from ..workflow.train import compile_prediction, plan_pipeline, run_plan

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
        starter=starter,
        columns=columns,
        dict_lang=dict_lang,
    )
    with step("Reading the files"):
        nlp, plan = plan_pipeline(inputs, Reader(), lang=lang, config=config)
    logger.info("\n".join(map(visible, plan.lines())))
    refuge = refuge_for(output, plan)
    run_plan(nlp, plan, config=config, seed=seed)
    with step("Saving"):
        save_pipeline(nlp, output, refuge)
    compile_prediction(nlp, plan)
    logger.info(f"Saved {', '.join(nlp.pipe_names)} to {output}")
    for name in nlp.pipe_names:
        if (dictionary := output / name / "dictionary.tsv").is_file():
            logger.info(f"To correct the categories, edit {dictionary} and pass it as --ccg-dict")
