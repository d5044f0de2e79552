"""From the user's files and config to a plan, and from the plan to a trained pipeline."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from spacy.language import Language

from ..annotation.sentence import Sentence
from ..documents.corpus import bare_doc
from ..documents.sentences import sentence_of, sentence_spans
from ..pipeline.component import Component
from ..pipeline.predecessors import tagging_before
from ..pipeline.settings import changed_settings
from ..segmenting.teaching import ask_to_split
from ..training.inputs import LIST_OPTIONS, SETTINGS, Files, Inputs
from ..training.plan import Plan, make_plan
from ..training.reader import Reader
from ..training.routing import route
from ..training.run import end_training_run, training_run
from ..training.tasks import Method
from .config import blaming, blank_pipeline, literal

#: The sentences of each task that are parsed to compile what prediction needs.
_REHEARSED = 8


def plan_pipeline(
    inputs: Inputs, reader: Reader, *, lang: str | None = None, config: Path | None = None
) -> tuple[Language, Plan]:
    """A config's pipeline, or else the default one, less the components that have no data."""
    for _, source in inputs.sources():
        literal(source)  # refuses a name that a config cannot hold
    routes = route(inputs, reader)
    is_starter = inputs.starter or not any(files.teach_anything for files in routes.files.values())
    nlp = blank_pipeline(list(routes.files), lang or ("en" if is_starter else None), config)
    ask_to_split(nlp, inputs.split)
    with blaming(config):
        wanted = {
            pipe.spec: files
            for name, pipe in nlp.pipeline
            if isinstance(pipe, Component)
            for files in [
                _configure(nlp, name, pipe.ccg, routes.files.get(pipe.kind, Files()), inputs)
            ]
            if files.teach_anything or not pipe.is_trained
        }
        plan = make_plan(nlp, wanted, partial(tagging_before, nlp), reader)
    used = {
        s.path for files in plan.files.values() for own in files.sources().values() for s in own
    }
    unused = [
        f"{source}, which no component of this pipeline reads"
        for _, source in inputs.sources()
        if source.path not in used
    ]
    return nlp, replace(plan, ignored=[*routes.ignored, *unused, *_unused_settings(nlp, plan)])


def run_plan(nlp: Language, plan: Plan, *, config: Path | None, seed: int | None) -> None:
    """Through `nlp.initialize`, so that a config's other components are set up in their turn."""
    if seed is not None:
        nlp.config["system"]["seed"] = nlp.config["training"]["seed"] = seed
    training_run(nlp).tasks.update(plan.tasks)
    try:
        with blaming(config):
            nlp.initialize()
    finally:
        end_training_run(nlp)


def compile_prediction(nlp: Language, plan: Plan) -> None:
    """Parse a little, so that the next command finds its kernels in the cache."""
    docs = (
        bare_doc(Sentence(sentence.words), nlp.vocab)
        for task in plan.tasks.values()
        for sentence in task.data.sentences[:_REHEARSED]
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


def _unused_settings(nlp: Language, plan: Plan) -> Iterator[str]:
    """Those that the user has changed, to no effect."""
    for name, task in plan.tasks.items():
        pipe = nlp.get_pipe(name)
        assert isinstance(pipe, Component)
        changed = changed_settings(nlp, name)
        why = "induced from parts of speech" if task.method is Method.INDUCED else "not induced"
        for setting in pipe.unused_settings(task.method):
            if changed.get(setting) is not None:
                yield f"the setting {name}.{setting}, since its categories are {why}"


def _configure(nlp: Language, name: str, ccg: bool, routed: Files, inputs: Inputs) -> Files:
    """Record a component's files in the config, and add any others that the config names."""
    lists = routed.second_dictionary if ccg else routed.dictionary
    settings = [key for key in SETTINGS if key not in LIST_OPTIONS or lists == inputs.pos_dict]
    given = {key: inputs.options[key] for key in settings if key in inputs.options}
    paths = {key: [*map(literal, sources)] for key, sources in routed.sources().items()}
    names = {key: literal(given[key]) for key in ("encoder", "encoder_head") if key in given}
    block = nlp.config.interpolate()["initialize"]["components"].get(name, {})
    blocks = nlp.config["initialize"]["components"]
    recorded = {key: _single(value) for key, value in (given | paths | names).items()}
    blocks[name] = blocks.get(name, {}) | recorded
    return Files.of(block | given | routed.sources(), ccg)


def _single(value: Any) -> Any:
    return value[0] if isinstance(value, list) and len(value) == 1 else value
