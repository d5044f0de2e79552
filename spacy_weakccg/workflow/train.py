"""From the user's files and config to a plan, and from the plan to a trained pipeline."""

from contextlib import suppress
from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from typing import Any

from spacy.language import Language

from ..annotation.sentence import Sentence
from ..documents.corpus import bare_doc
from ..documents.sentences import sentence_of, sentence_spans
from ..pipeline.component import Component
from ..pipeline.predecessors import tagging_before
from ..training.inputs import Files, Inputs
from ..training.plan import Plan, make_plan
from ..training.reader import Reader
from ..training.routing import route
from ..training.workbench import clear_workbench, workbench
from .config import blaming, blank_pipeline, literal

#: The settings of `Files` that are no paths.
_READING = ("tokenized", "encoding", "starter", "columns", "dict_lang")
#: The sentences of each lesson that are parsed to compile what prediction needs.
_REHEARSED = 8


def plan_pipeline(
    inputs: Inputs, reader: Reader, *, lang: str | None = None, config: Path | None = None
) -> tuple[Language, Plan]:
    """A config's pipeline, or else the default one, less the components that have no data."""
    for path in inputs.paths().values():
        literal(path)  # refuses a name that a config cannot hold
    routes = route(inputs, reader)
    is_starter = inputs.starter or not any(files.teach_anything for files in routes.files.values())
    nlp = blank_pipeline(list(routes.files), lang or ("en" if is_starter else None), config)
    with blaming(config):
        wanted = {
            pipe.pupil: files
            for name, pipe in nlp.pipeline
            if isinstance(pipe, Component)
            for files in [_configure(nlp, name, routes.files.get(pipe.kind, Files()))]
            if files.teach_anything or not pipe.is_trained
        }
        plan = make_plan(nlp, wanted, partial(tagging_before, nlp), reader)
    used = {path for files in plan.files.values() for path in vars(files).values()}
    unused = [
        f"{path}, which no component of this pipeline reads"
        for path in inputs.paths().values()
        if path not in used
    ]
    return nlp, replace(plan, ignored=routes.ignored + unused)


def run_plan(nlp: Language, plan: Plan, *, config: Path | None, seed: int | None) -> None:
    """Through `nlp.initialize`, so that a config's other components are set up in their turn."""
    if seed is not None:
        nlp.config["system"]["seed"] = nlp.config["training"]["seed"] = seed
    workbench(nlp).lessons.update(plan.lessons)
    try:
        with blaming(config):
            nlp.initialize()
    finally:
        clear_workbench(nlp)


def compile_prediction(nlp: Language, plan: Plan) -> None:
    """Parse a little, so that the next command finds its kernels in the cache."""
    docs = (
        bare_doc(Sentence(sentence.words), nlp.vocab)
        for lesson in plan.lessons.values()
        for sentence in lesson.material.sentences[:_REHEARSED]
    )
    with suppress(Exception):  # a config's other components may need more than bare words
        for doc in nlp.pipe(docs):
            for span in sentence_spans(doc):
                sentence_of(span)  # some extensions are only worked out when they are read


def train_pipeline(
    inputs: Inputs, *, lang: str | None = None, config: Path | None = None, seed: int | None = None
) -> Language:
    nlp, plan = plan_pipeline(inputs, Reader(), lang=lang, config=config)
    run_plan(nlp, plan, config=config, seed=seed)
    return nlp


def _configure(nlp: Language, name: str, routed: Files) -> Files:
    """Record a component's files in the config, and add any others that the config names."""
    given: dict[str, Any] = {key: value for key, value in vars(routed).items() if value}
    block = nlp.config.interpolate()["initialize"]["components"].get(name, {})
    named = {field.name: block[field.name] for field in fields(Files) if block.get(field.name)}
    written = {key: value if key in _READING else literal(value) for key, value in given.items()}
    blocks = nlp.config["initialize"]["components"]
    blocks[name] = blocks.get(name, {}) | written
    return Files(**(named | given))
