"""The plan of a training: what each component learns from, and how."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from spacy.language import Language

from ..annotation.sentence import Sentence
from ..core.progress import logger
from ..core.text import normalise
from ..core.wording import counted
from ..errors import FilePath, WeakCCGError
from ..formats.corpora.status import reviewed
from ..formats.dictionaries.hint_rows import describe_hints
from ..formats.source import named
from ..lexicon.evidence import check_tag_limits, check_text_size
from .encoding import check_heads, encoder_lines
from .feature_map import symbol_lines
from .gathering import gather
from .glosses import is_glossed
from .inputs import Files
from .morphology import taught_morphology
from .pretrained import has_only_an_encoder
from .reader import Reader
from .starter import is_starters, shown, starter_files
from .tag_set import TagSet
from .tasks import ComponentSpec, Method, Tagging, Task, as_taught, decide
from .tree_tags import in_own_tags


@dataclass(frozen=True)
class Plan:
    #: By the name of the component, in the pipeline's order.
    tasks: dict[str, Task]
    files: dict[str, Files]
    reader: Reader
    #: What is left unused, and why.
    ignored: list[str] = field(default_factory=list)
    #: The tagger's, if one is trained.
    tag_set: TagSet | None = None

    def lines(self) -> Iterator[str]:
        """What `train` and `check` print."""
        yield "Files"
        yield from (f"  {shown(path)}: {what}" for path, what in self.reader.reports)
        yield "Components"
        yield from (f"  {name}: {self._sources(name)}" for name in self.tasks)
        if encoders := list(encoder_lines(self.tasks.values())):
            yield "Encoder"
            yield from (f"  {line}" for line in encoders)
        if meanings := list(self.tag_set.lines() if self.tag_set else ()):
            yield "Tags"
            yield from (f"  {line}" for line in meanings)
        datasets = [task.data for task in self.tasks.values() if task.morphology]
        if unknown := [line for d in datasets for line in symbol_lines(d.entries, d.feature_map)]:
            yield "Features"
            yield from (f"  {line}" for line in unknown)
        if ignored := [*self._stale_categories(), *self.ignored]:
            yield "Ignored"
            yield from (f"  {line}" for line in dict.fromkeys(ignored))

    def _sources(self, name: str) -> str:
        files, task = self.files[name], self.tasks[name]
        starter: list[FilePath] = ["the starter set"] if files.starter else []
        has_glosses = task.data.glosses and is_glossed(task.data.raw)
        glosses: list[FilePath] = [f"the glosses of {named(files.raw) or 'the text'}"]
        glosses = glosses if has_glosses else []
        if task.morphology:
            taught = [s for s in files.trees if taught_morphology(self.reader.trees(s))]
            known = _listing([*starter, *files.dictionary, *files.tagged, *taught, *glosses])
            return f"lemmas and features from {known}" if known else "each word is its own lemma"
        if task.method is Method.INDUCED:
            parts = ["induced from parts of speech"]
            parts += [f"{named(files.dictionary)} overrides its categories"] * bool(
                files.dictionary
            )
        else:
            sources = [*starter, *files.dictionary, *files.tagged, *glosses]
            for source in files.trees:
                trees = as_taught(self.reader.trees(source))
                if any(tree.supertags if task.ccg else tree.tags for tree in trees):
                    sources.append(source)
            if not task.ccg and has_only_an_encoder(task.data):
                sources = [f"{files.encoder} alone"]
            is_own = not (starter or any(map(is_starters, sources)))
            kind = "tags" if not task.ccg else "your own categories" if is_own else "categories"
            parts = [f"{kind} from {_listing(sources)}"]
        if task.data.glossed:
            parts.append(f"glosses add {counted(len(task.data.glossed), 'word')}")
        if task.data.explained:
            parts.append(f"UPOS of {', '.join(task.data.explained)} by their words' glosses")
        structure: list[FilePath] = [*files.brackets, *files.trees]
        if task.method is Method.JOINT:
            parts.append("weighed with arcs from parts of speech")
            structure = starter + structure
        if task.ccg and structure:
            parts.append(f"dependencies from {_listing(structure)}")
        if task.ccg and task.method is not Method.GIVEN and task.data.hints:
            parts.append(describe_hints(task.data.hints))
        if files.dictionary[1:]:
            parts.append("a later word list overrides an earlier one")
        if files.tag_map:
            parts.append(f"UPOS by {named(files.tag_map)}")
        return "; ".join(parts)

    def _stale_categories(self) -> Iterator[str]:
        for source in dict.fromkeys(s for files in self.files.values() for s in files.trees):
            trees = self.reader.trees(source)
            pairs = zip(reviewed(trees), as_taught(trees), strict=True)
            if stale := sum(given.supertags != taught.supertags for given, taught in pairs):
                yield (
                    f"the categories in {counted(stale, 'tree')} of {source}, which a parser "
                    "wrote; to learn them too, pass the file as --supertagged"
                )


def make_plan(
    nlp: Language,
    wanted: Mapping[ComponentSpec, Files],
    tagging_before: Callable[[str], Tagging],
    reader: Reader,
    default_text: Callable[[], list[Sentence]] = list,
) -> Plan:
    """Plan the training of some of a pipeline's components, and teach its tokenizer.

    `tagging_before` says what the components that are already trained set before a named one.
    """
    files: dict[ComponentSpec, Files] = {}
    for spec, given in wanted.items():
        is_tagged = tagging_before(spec.name).tags or any(not other.ccg for other in files)
        files[spec] = _or_starter(nlp, spec, given, is_tagged, reader)
    datasets = gather(nlp, files, reader, default_text)
    tasks, planned, tag_set = {}, Tagging(), None
    for spec, data in zip(files, datasets):
        before = tagging_before(spec.name).joined(planned)
        if spec.morphology:
            tasks[spec.name] = decide(spec, data, before)
            continue
        # Here too, so that `check` finds it, and `train` stops before the first component.
        uses = list(data.tag_uses(spec.ccg))
        check_tag_limits(uses)
        check_text_size(len(set(uses)), sum(len(s.words) for s in data.sentences))
        if not spec.ccg:
            data = in_own_tags(data)
            tag_set = TagSet.of(data.dictionary, data.annotated, data.tag_map)
            listed = len(set(map(normalise, data.dictionary)))
            planned = Tagging(True, tag_set.gives_upos or has_only_an_encoder(data), listed)
        tasks[spec.name] = decide(spec, data, before)
    if any(task.method is Method.JOINT for task in tasks.values()):
        for name, task in tasks.items():  # the supertagger's teacher parses the trees too
            tasks[name] = replace(task, data=replace(task.data, optional_trees=True))
    check_heads(tasks.values())
    return Plan(tasks, {spec.name: files[spec] for spec in files}, reader, tag_set=tag_set)


def training_advice(name: str) -> str:
    return (
        f"Call nlp.get_pipe('{name}').fit(raw, dictionary), or give the paths `raw` and "
        f"`dictionary` in [initialize.components.{name}] and call nlp.initialize(). For "
        "English, nlp.initialize() with neither trains on the starter set."
    )


def _or_starter(
    nlp: Language, spec: ComponentSpec, files: Files, is_tagged: bool, reader: Reader
) -> Files:
    """The starter set's files, for a component that has nothing else to learn its tags from."""
    if files.starter and nlp.lang != "en":
        raise WeakCCGError(f"The starter set is English, and cannot help with '{nlp.lang}'.")
    if files.teach_tags or (not spec.ccg and is_glossed(reader.text(*files.raw))):
        return files
    if files.encoder and files.raw and not spec.ccg:
        return files
    if files.raw and spec.ccg:
        text = reader.text(*files.raw)
        if is_tagged or any(isinstance(passage, Sentence) and passage.tags for passage in text):
            return files
    if nlp.lang != "en":
        advice = training_advice(spec.name)
        raise WeakCCGError(f"'{spec.name}' has no data to learn '{nlp.lang}' from. {advice}")
    logger.warning("Components that were given no data train on the English starter set.")
    starter = starter_files(spec.ccg)
    return replace(
        files,
        dictionary=starter.dictionary,
        tagged=starter.tagged,
        trees=starter.trees,
        raw=files.raw or starter.raw,
    )


def _listing(paths: Sequence[FilePath]) -> str:
    names = ("the starter set" if is_starters(path) else str(path) for path in paths)
    return " and ".join(dict.fromkeys(names))
