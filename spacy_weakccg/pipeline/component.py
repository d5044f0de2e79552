"""What the components share: batching, saving, and the two ways into training."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, ClassVar, Generic, Protocol, Self, TypeVar, cast

import numpy as np
from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import minibatch

from ..annotation.sentence import Sentence
from ..core.collector import uncollected
from ..core.progress import section
from ..documents.arguments import check_items, check_mapping, check_seed, check_strings
from ..documents.corpus import Raw, raw_passages, raw_sentences
from ..documents.sentences import Annotated, as_sentences
from ..documents.tokens import Tokens
from ..errors import FilePath, WeakCCGError
from ..formats.corpora.brackets import parse_bracketed
from ..formats.dictionary import TagCounts
from ..lexicon.evidence import Dictionary, WordFeatures
from ..lexicon.hints import NO_HINTS, Hints, order_hints
from ..lexicon.lexicon import Lexicon
from ..segmenting.teaching import restore_tokenizer, tokenizer_copy
from ..training.data import TrainingData, splits_of
from ..training.gathering import teach_segmenting
from ..training.glosses import with_glosses
from ..training.hints import with_hinted_words, with_hints
from ..training.inputs import Files
from ..training.plan import make_plan, training_advice
from ..training.run import end_training_run, training_run
from ..training.splitting import in_words
from ..training.tasks import ComponentSpec, Method, Task, as_taught, decide
from ..training.tree_tags import with_trees
from ..universal.sample import Induction
from . import storage
from .corpus import PLACEHOLDER
from .predecessors import hints_before, tagging_before


class HasLexicon(Protocol):
    @property
    def lexicon(self) -> Lexicon: ...


Trained = TypeVar("Trained")
GetExamples = Callable[[], Iterable[Example]]
#: One path or several in `[initialize]`. spaCy validates these, so the types are concrete.
ConfigPaths = str | Path | list[str | Path] | None


# Generic comes first: before spaCy 3.8.7, Pipe does not pass `__init_subclass__` on.
class Component(Generic[Trained], Pipe):
    """Trained once, by `fit` or `initialize`. Prediction never changes it."""

    #: The name of the factory.
    kind: ClassVar[str]
    #: Whether its tags are CCG categories.
    ccg: ClassVar[bool]
    #: What makes its categories where the user gives none.
    induction: Induction | None = None
    #: Those that a tagger was given, for the components that are trained after it.
    given_hints: Hints = NO_HINTS

    def __init__(self, nlp: Language, name: str, overwrite: bool) -> None:
        self.nlp, self.vocab, self.name, self.overwrite = nlp, nlp.vocab, name, overwrite
        self._trained: Trained | None = None

    @property
    def trained(self) -> Trained:
        if self._trained is None:
            raise WeakCCGError(f"'{self.name}' is not trained. {training_advice(self.name)}")
        return self._trained

    @property
    def is_trained(self) -> bool:
        return self._trained is not None

    @property
    def spec(self) -> ComponentSpec:
        return ComponentSpec(self.name, self.ccg, self.induction is not None)

    @property
    def requires(self) -> list[str]:
        """What it cannot run without, now that it is trained, in `analyze_pipes`' terms."""
        return ["token.pos"] if getattr(self.trained, "reads_pos", False) else []

    def expanded_dictionary(self) -> dict[str, dict[str, float]]:
        """Every listed word and every word of the raw text, with the probability of each tag."""
        return dict(cast(HasLexicon, self.trained).lexicon.items())

    def __call__(self, doc: Doc) -> Doc:
        self._annotate(Tokens([doc]))
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 1000) -> Iterator[Doc]:
        for docs in minibatch(stream, batch_size):
            try:
                with uncollected():
                    self._annotate(Tokens(docs))
            except Exception as error:
                self.get_error_handler()(self.name, self, docs, error)
            else:
                yield from docs

    def _annotate(self, tokens: Tokens) -> None:
        raise NotImplementedError

    def _save(self, trained: Trained) -> dict[str, Any]:
        raise NotImplementedError

    def _load(self, state: dict[str, Any]) -> Trained:
        raise NotImplementedError

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        state = None if self._trained is None else self._save(self._trained)
        # spaCy cannot load our tokenizer into a blank pipeline, so one component carries a copy.
        trained = (p for _, p in self.nlp.components if isinstance(p, Component) and p.is_trained)
        carries = self is next(trained, None) and "tokenizer" not in exclude
        if state and carries and (copy := tokenizer_copy(self.nlp)):
            state = state | {"tokenizer": copy}
        if state and self.given_hints:
            state = state | {"given_hints": self.given_hints.to_json()}
        return storage.pack(self.kind, state)

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        return self._read(data, f"The data of '{self.name}'")

    def to_disk(self, path: FilePath, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        unfinished = Path(path) / "model.partial"
        try:
            unfinished.write_bytes(self.to_bytes())
            unfinished.replace(Path(path) / "model")
        except OSError as error:  # that of a full disk names no file
            raise OSError(error.errno, error.strerror, str(Path(path) / "model")) from error
        finally:
            unfinished.unlink(missing_ok=True)

    def from_disk(self, path: FilePath, *, exclude: Iterable[str] = ()) -> Self:
        file = Path(path) / "model"
        if not file.is_file():
            raise WeakCCGError(f"{file} is missing. Copy the pipeline again, or retrain it.")
        return self._read(file.read_bytes(), str(file))

    def _read(self, data: bytes, source: str) -> Self:
        state = storage.unpack(self.kind, data, source)
        if state and (copy := state.pop("tokenizer", None)):
            restore_tokenizer(self.nlp, copy)
        self.given_hints = Hints.from_json(state and state.pop("given_hints", None))
        self._trained = None if state is None else self._load(state)
        self._declare_requirements()
        return self

    def _declare_requirements(self) -> None:
        """The factory declares the most that it may need. spaCy has no public way to narrow it."""
        for name, pipe in self.nlp.components:
            if pipe is self and self.is_trained:
                meta = self.nlp.get_pipe_meta(name)
                self.nlp._pipe_meta[name] = replace(meta, requires=self.requires)

    def fit(
        self,
        raw: Raw,
        dictionary: Dictionary | None = None,
        *,
        tagged: Annotated = (),
        brackets: Iterable[str | Sentence] = (),
        trees: Annotated = (),
        word_features: WordFeatures | None = None,
        second_dictionary: Dictionary | None = None,
        tag_map: Mapping[str, str] | None = None,
        seed: int = 0,
        word_order: str = "",
    ) -> Self:
        """Learn from text and a dictionary, annotated sentences, or both.

        raw: Strings of prose, Docs, or sentences as lists of words.
        dictionary: Each listed word's tags, or a mapping from them to counts. One from
            `read_dictionary` also teaches its file's lemmas, multiword tokens and hints.
        tagged: Docs, or sentences as pairs of word and tag. A tag of None leaves its word open.
        brackets: Sentences such as "( the man ) ate ( spaghetti ( with cheese ) )".
        trees: Docs or Sentences with some or all of their heads, or Derivations.
        word_features: Any strings that describe a word, such as its morphemes.
        second_dictionary: A dictionary of another tag set, for the factorial learners.
        tag_map: For the tagger, the UPOS tag of each of its own.
        seed: The seed of all random choices.
        word_order: Statements such as "SOV, postpositions, adjective after noun".

        Without a CCG dictionary, the supertagger and the parser are induced from parts of speech:
        those of the tagger before them in the pipeline, or else those that `raw` has.
        """
        for name, items in {"tagged": tagged, "brackets": brackets, "trees": trees}.items():
            check_items(name, items)
        check_mapping("dictionary", dictionary)
        check_mapping("second_dictionary", second_dictionary)
        check_mapping("word_features", word_features)
        check_mapping("tag_map", tag_map)
        check_strings("Each value of tag_map", (tag_map or {}).values())
        check_seed(seed)
        bracketed = [parse_bracketed(item) if isinstance(item, str) else item for item in brackets]
        annotated = list(as_sentences([*tagged, *bracketed], self.ccg))
        taught = as_taught(list(as_sentences(trees, self.ccg)))
        listed = dictionary if isinstance(dictionary, TagCounts) else TagCounts()
        data = TrainingData(
            [],
            dictionary or {},
            annotated + taught if self.ccg else annotated,
            word_features or {},
            second_dictionary or {},
            tag_map or {},
            lemmas=listed.lemmas,
            entries=listed.entries,
            splits={**splits_of(annotated + taught), **listed.splits},
        )
        order = Hints(order=tuple(order_hints(word_order, "word_order")))
        data = with_hints(data, listed.hints + order, self.ccg)
        if self.spec.morphology:
            data = replace(data, annotated=annotated + taught)
        elif taught and not self.ccg:
            data = with_trees(data, taught)
        passages = raw_passages(raw, self.nlp)
        teach_segmenting(self.nlp, {self.name: data}, passages)
        data = replace(data, raw=[s for s in raw_sentences(passages, self.nlp) if s.words])
        data = in_words(data, self.nlp.tokenizer)
        data = data if self.ccg else with_hinted_words(with_glosses(data))
        self._learn(decide(self.spec, data, tagging_before(self.nlp, self.name)), seed)
        return self

    def initialize(
        self,
        get_examples: GetExamples,
        *,
        nlp: Language | None = None,
        raw: ConfigPaths = None,
        dictionary: ConfigPaths = None,
        tagged: ConfigPaths = None,
        brackets: ConfigPaths = None,
        trees: ConfigPaths = None,
        second_dictionary: ConfigPaths = None,
        tag_map: ConfigPaths = None,
        fst: ConfigPaths = None,
        external_dict: ConfigPaths = None,
        tokenized: bool = False,
        encoding: str | None = None,
        seed: int | None = None,
        starter: bool = False,
        columns: str | list[str] | None = None,
        dict_lang: str | list[str] | None = None,
        feature_map: ConfigPaths = None,
        tier: str | list[str] | None = None,
        word_order: str | list[str] | None = None,
        encoder: str | Path | None = None,
        keep_encoder: bool = False,
        encoder_head: str | Path | None = None,
    ) -> None:
        """Learn from files. Without `raw`, the text is that of the examples.

        A trained component that is given no files stays as it is, so that others can join it.
        Each path may be a list of paths. A later dictionary overrides an earlier one.

        fst, external_dict: An analyser and a dictionary of other tags, for `word_features`.
        feature_map: For the morphologizer, a table of symbols and their UD features.
        tokenized: Whether `raw` has a sentence a line, and spaces between tokens.
        encoding: That of the files, if not Unicode.
        tier: What a tier of glossed text holds, as in "gloss=ge".
        word_order: Statements such as "SOV, postpositions, adjective after noun".
        encoder: The name on the Hugging Face hub, or the folder, of an encoder to learn from.
        keep_encoder: Whether to predict with it too.
        encoder_head: The file of its head, for any but FacebookAI/xlm-roberta-base.
        seed: By default, the config's `training.seed`.
        starter: Whether the files add to the English starter set.
        columns: What the columns of the list of parts of speech hold, as in "word,lemma,tag,_".
        dict_lang: The language or writing system to take from that list. Of several lists,
            the first has the first of `columns` and of `dict_lang`, and so on.
        """
        files = Files.of(locals(), self.ccg)
        check_seed(seed)
        nlp = nlp or self.nlp
        seed = config_seed(nlp) if seed is None else seed
        run = training_run(nlp)
        task = run.tasks.pop(self.name, None)
        if run.trained_early.pop(self.name, None) == (files, seed):
            self._end_run()
            return
        if task is None:
            if self.is_trained and not files.teach_anything:
                return
            before, text = partial(tagging_before, nlp), partial(_text_of, get_examples, nlp)
            plan = make_plan(nlp, {self.spec: files}, before, run.reader, text)
            task = plan.tasks[self.name]
        # A sourced component was made for another pipeline, but learns among this one's.
        self.nlp, self.vocab = nlp, nlp.vocab
        self._initialize(task, files, seed)

    def unused_settings(self, method: Method) -> Sequence[str]:
        """Those that have no effect when it is trained in this way."""
        return ()

    def _initialize(self, task: Task, files: Files, seed: int) -> None:
        self._learn(task, seed)

    def _learn(self, task: Task, seed: int | None) -> None:
        hints = hints_before(self.nlp, self.name) + task.data.hints
        task = replace(task, data=replace(task.data, hints=hints))
        self.given_hints = NO_HINTS if self.ccg or task.morphology else hints
        try:
            with section(f"Training {self.name}"):
                self._keep(self._train(task, np.random.default_rng(seed)))
        finally:
            self._end_run()

    def _keep(self, trained: Trained) -> None:
        self._trained = trained
        self._declare_requirements()

    def _end_run(self) -> None:
        """Unless another of our components is yet to come."""
        ours = [pipe for _, pipe in self.nlp.pipeline if isinstance(pipe, Component)]
        if self not in ours[:-1]:
            end_training_run(self.nlp)

    def _train(self, task: Task, rng: np.random.Generator) -> Trained:
        raise NotImplementedError


def config_seed(nlp: Language) -> int:
    return nlp.config.interpolate()["training"]["seed"] or 0


def _text_of(get_examples: GetExamples, nlp: Language) -> list[Sentence]:
    sentences = list(raw_sentences((eg.reference for eg in get_examples()), nlp))
    return [] if [s.words for s in sentences] == [PLACEHOLDER] else sentences
