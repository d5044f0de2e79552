"""Record today's public interface and configs as `NAME.json`, for later releases to keep.

Run this from the root of the clone, once for each release. The older records stay.
"""

import inspect
import json
import sys
from importlib import import_module
from pathlib import Path

import spacy
from spacy.tokens.underscore import Underscore
from typer.main import get_command

from spacy_weakccg.cli import app

#: What the manual names, under `spacy_weakccg`.
PATHS = """
display:render errors:WeakCCGError errors:InputError sentence:Sentence
formats.analyser:analyse formats.sheet:write_sheet
formats.dictionary:read_dictionary formats.dictionary:write_dictionary
formats.corpus:read_sentences formats.corpus:detect_format
formats.conllu:format_conllu formats.auto:format_auto formats.boxer:format_boxer
formats.brackets:format_brackets formats.tagged:format_tagged formats.jsonl:format_jsonl
grammar.category:parse_category grammar.rules:RuleSet grammar.predicates:predicate_arguments
grammar.derivation:Derivation
pipeline.corpus:read_corpus pipeline.evaluation:predict pipeline.evaluation:error_analysis
"""
FACTORIES = ("weak_tagger", "weak_supertagger", "weak_ccg_parser")
METHODS = ("fit", "initialize", "expanded_dictionary", "nbest", "to_disk", "from_disk")
REGISTRIES = ("expanders", "priors", "learners", "stages", "parsing")


def parameters(function):
    """The name and kind of each, and whether it must be given."""
    if isinstance(function, type) and "__init__" not in vars(function):
        return []
    found = inspect.signature(function).parameters.values()
    return [f"{p.name} {p.kind.name}{' required' * (p.default is p.empty)}" for p in found]


def interface():
    """Each public name, with what it takes."""
    nlp, found = spacy.blank("xx"), {}
    for path in PATHS.split():
        module, name = path.split(":")
        found[path] = parameters(getattr(import_module(f"spacy_weakccg.{module}"), name))
    for factory in FACTORIES:
        pipe = nlp.add_pipe(factory)
        found[f"settings {factory}"] = sorted(nlp.get_pipe_config(factory))
        methods = (name for name in METHODS if hasattr(pipe, name))
        found |= {f"{factory}.{name}": parameters(getattr(pipe, name)) for name in methods}
    for kind in (*(f"weakccg_{name}" for name in REGISTRIES), "architectures", "readers"):
        registry = getattr(spacy.registry, kind)
        names = (name for name in registry.get_all() if "weakccg" in kind + name)
        found |= {f"@{kind} {name}": parameters(registry.get(name)) for name in sorted(names)}
    for name, command in get_command(app).commands.items():
        found[f"flags {name}"] = sorted(flag for option in command.params for flag in option.opts)
    found["extensions Token"] = sorted(Underscore.token_extensions)
    found["extensions Span"] = sorted(Underscore.span_extensions)
    return found


if __name__ == "__main__":
    configs = {path.name: path.read_text() for path in sorted(Path("configs").rglob("*.cfg"))}
    with Path(__file__).with_name(f"{sys.argv[1]}.json").open("x") as file:
        json.dump({"interface": interface(), "configs": configs}, file, indent=1)
