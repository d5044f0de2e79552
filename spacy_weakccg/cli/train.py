"""`spacy weakccg train`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from . import options
from .app import command

if TYPE_CHECKING:
    from ..training.inputs import Inputs


@command
@options.with_inputs()
def train(
    inputs: "Inputs",
    output: Annotated[Path, Argument(help="The folder to save the pipeline in.")],
    lang: options.Lang = None,
    config: options.Config = None,
    seed: Annotated[int | None, Option(min=0, help="The seed of all random choices.")] = None,
) -> None:
    """Train every component that the files allow. With none, train on the English starter set."""
    from ..core.progress import logger, step
    from ..drawing.script import visible
    from ..training.reader import Reader
    from ..workflow.saving import check_output, refuge_for, save_pipeline
    from ..workflow.train import compile_prediction, plan_pipeline, run_plan

    check_output(output)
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
