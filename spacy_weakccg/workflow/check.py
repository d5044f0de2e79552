"""The plan that training would run, and every check on its files."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from spacy.language import Language

from ..annotation.sentence import Sentence
from ..core.wording import counted
from ..errors import WeakCCGError
from ..formats.source import Source
from ..grammar.category import parse_category
from ..grammar.rules import RuleSet
from ..parsing.grammar import Grammar
from ..pipeline.parser import WeakParser
from ..pipeline.predecessors import tagged_corpus
from ..training.inputs import Files, Inputs
from ..training.plan import Plan
from ..training.reader import Reader
from ..training.starter import starter_files
from ..training.tag_map import tag_map_of
from ..training.tasks import Method, Task
from ..universal.judging import weighed_head
from .checks.categories import check_combining, split_malformed
from .checks.coverage import check_coverage
from .checks.findings import Finding, Level, Use
from .checks.hints import check_hints
from .checks.roots import check_roots
from .checks.segments import check_fusions, check_segments
from .checks.tags import check_tags
from .config import ConfigError
from .train import plan_pipeline, run_plan


def check_inputs(
    inputs: Inputs, *, lang: str | None = None, config: Path | None = None
) -> tuple[Plan | None, list[Finding]]:
    """There is no plan if training would stop before it had one."""
    if not (inputs.given or inputs.starter):
        raise WeakCCGError("Name the files to check, as in --raw text.txt --pos-dict words.tsv.")
    reader, faults = Reader(), list[Finding]()
    with _reporting(faults):
        nlp, plan = plan_pipeline(inputs, reader, lang=lang, config=config)
    if faults:
        return None, _unreadable(inputs, reader) or faults
    findings = _check_plan(nlp, plan)
    if not any(finding.level is Level.ERROR for finding in findings):
        with _reporting(findings):
            findings += _check_tagged(nlp, plan, config)
    return plan, findings


def write_tag_map(plan: Plan, path: Path) -> None:
    """Never over a file, which may be a map that was edited."""
    if plan.tag_set is None:
        raise WeakCCGError("There are no tags to map. Pass --pos-dict or --tagged.")
    if path.exists():
        raise WeakCCGError(f"--write-tag-map starts a new file, but {path} exists. Name another.")
    path.parent.mkdir(parents=True, exist_ok=True)
    plan.tag_set.write(path)


@contextmanager
def _reporting(findings: list[Finding]) -> Iterator[None]:
    try:
        yield
    except ConfigError:
        raise
    except WeakCCGError as error:
        findings.append(Finding(Level.ERROR, str(error)))


def _unreadable(inputs: Inputs, reader: Reader) -> list[Finding]:
    """Training stops at the first fault. This finds each file's, and every malformed category."""
    findings = list[Finding]()

    def categories(files: Files) -> None:
        tagged = reader.tagged(*files.tagged, ccg=True)
        findings.extend(split_malformed(_uses(files, tagged, True, reader))[1])

    readers: dict[str, Callable[[Source], object]] = {
        "pos_dict": lambda source: reader.word_list(source).counts(),
        "ccg_dict": lambda source: categories(Files(dictionary=(source,))),
        "tagged": lambda source: reader.tagged(source, ccg=False),
        "supertagged": lambda source: categories(Files(tagged=(source,))),
        "brackets": reader.bracketed,
        "trees": reader.trees,
        "tag_map": lambda source: tag_map_of(reader.word_list(source)),
        "feature_map": reader.feature_map,
        "raw": reader.text,
        "external_dict": lambda source: reader.word_list(source).counts(),
    }
    for option, source in inputs.sources():
        if option in readers:
            with _reporting(findings):
                readers[option](source)
    return findings


def _check_plan(nlp: Language, plan: Plan) -> list[Finding]:
    # The supertagger and the parser have the same task, so one of each kind is enough.
    names = {task.ccg: name for name, task in plan.tasks.items() if not task.morphology}
    longest = max((task.data.sentences for task in plan.tasks.values()), key=len)
    text = [sentence.words for sentence in longest]
    size = f"{counted(sum(map(len, text)), 'token')} in {counted(len(text), 'sentence')}"
    findings = [Finding(Level.NOTE, f"The text has {size}"), *check_segments(text)]
    for ccg, name in names.items():
        task = plan.tasks[name]
        uses = _uses(plan.files[name], task.data.annotated, ccg, plan.reader)
        if plan.files[name].starter:
            uses += _starter_uses(plan.files[name], ccg, plan.reader)
        for word in sorted(task.data.glossed):
            uses += (Use("the glosses", word, tag) for tag in task.data.dictionary[word])
        with _reporting(findings):
            if ccg:
                findings += _check_categories(nlp, task, uses, text)
            elif tag_set := plan.tag_set:
                findings += check_tags(uses, tag_set, parses=True in names)
                upos = tag_set.known if tag_set.gives_upos else None
                findings += check_coverage("a tag", uses, text, upos)
                entries: dict[str, set[str]] = {}
                for _, word, tag in uses:
                    entries.setdefault(word, set()).add(tag_set.known.get(tag, ""))
                findings += check_fusions(text, entries)
    return findings


def _check_tagged(nlp: Language, plan: Plan, config: Path | None) -> Iterator[Finding]:
    """This alone trains something: the tagger, against which hints and an encoder are judged."""
    for name, task in plan.tasks.items():
        hints, encoder = task.data.hints, task.data.encoder
        if (hints or encoder) and isinstance(nlp.get_pipe(name), WeakParser):
            if task.method is Method.GIVEN:
                if hints:
                    cause = "Hints have no effect on a parser without UPOS tags"
                    yield Finding(Level.WARNING, cause)
                return
            taggers = {n: t for n, t in plan.tasks.items() if not (t.ccg or t.morphology)}
            with nlp.select_pipes(disable=plan.tasks.keys() - taggers.keys()):
                run_plan(nlp, replace(plan, tasks=taggers), config=config, seed=None)
            if corpus := tagged_corpus(nlp, name, task.data):
                yield from check_hints(corpus) if hints else ()
                if encoder and not weighed_head(corpus):  # which logs its weight, as in training
                    yield Finding(Level.WARNING, f"The parser would go without {encoder.name}")


def _check_categories(
    nlp: Language, task: Task, uses: list[Use], text: list[list[str]]
) -> Iterator[Finding]:
    """Categories that only override induced ones need not cover the text, nor form a grammar."""
    if task.method is not Method.INDUCED:
        yield from check_coverage("a category", uses, text)
        parsers = (pipe for _, pipe in nlp.pipeline if isinstance(pipe, WeakParser))
        rules = next((parser.recipe.rules for parser in parsers), RuleSet())
        grammar = Grammar.compile((parse_category(use.tag) for use in uses), rules)
        yield from check_combining(uses, grammar)
        yield from check_roots(uses, grammar, text)


def _starter_uses(files: Files, ccg: bool, reader: Reader) -> list[Use]:
    """The starter set's entries, less those that the user's replace."""
    own = {use.word for use in _uses(files, [], ccg, reader)}
    listed = _uses(starter_files(ccg), [], ccg, reader)
    return [use for use in listed if use.word not in own]


def _uses(files: Files, sentences: list[Sentence], ccg: bool, reader: Reader) -> list[Use]:
    """The entries of a dictionary, and the tagged words of some sentences."""
    entries = reader.word_list(*files.dictionary).entries
    uses = [Use(entry.line.source, entry.word, entry.tag) for entry in entries]
    for sentence in sentences:
        pairs = zip(sentence.words, (sentence.supertags if ccg else sentence.tags) or ())
        uses += (Use(sentence.source, word, tag) for word, tag in pairs if tag)
    return uses
