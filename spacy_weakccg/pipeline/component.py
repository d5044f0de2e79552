"""What the three components share: batching, saving, and finding their data."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any, ClassVar, Generic, Protocol, Self, TypeVar

import numpy as np
from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import minibatch

from ..errors import FilePath, InputError, WeakCCGError
from ..formats.brackets import parse_bracketed
from ..formats.corpus import SAMPLE_LINES, read_sentences
from ..formats.dictionary import read_dictionary
from ..formats.word_features import word_features
from ..grammar.category import parse_category
from ..lexicon.evidence import Dictionary, WordFeatures
from ..lexicon.lexicon import Lexicon
from ..progress import logger, section
from ..sentence import Sentence
from . import storage
from .annotation import Annotated, as_sentences, read_tagged, read_trees
from .arguments import check_items, check_mapping, check_seed, check_strings
from .corpus import PLACEHOLDER, Raw, raw_sentences, read_corpus
from .data import Data
from .earlier import has_tagger
from .starter import starter_folder
from .tag_map import read_tag_map
from .tokenizer import adapt_tokenizer
from .tokens import Tokens


class HasLexicon(Protocol):
    @property
    def lexicon(self) -> Lexicon: ...


Trained = TypeVar("Trained", bound=HasLexicon)
GetExamples = Callable[[], Iterable[Example]]
#: A path in `[initialize]`. spaCy validates these, so the types are concrete.
ConfigPath = str | Path


class Component(Pipe, Generic[Trained]):
    """Trained once, by `fit` or `initialize`. Prediction never changes it."""

    #: The name of the factory.
    kind: ClassVar[str]
    #: Whether its tags are CCG categories.
    ccg: ClassVar[bool]

    def __init__(self, nlp: Language, name: str, overwrite: bool) -> None:
        self.nlp, self.vocab, self.name, self.overwrite = nlp, nlp.vocab, name, overwrite
        self._trained: Trained | None = None

    @property
    def trained(self) -> Trained:
        if self._trained is None:
            raise WeakCCGError(f"'{self.name}' is not trained. {self._advice}")
        return self._trained

    @property
    def _advice(self) -> str:
        return (
            f"Call nlp.get_pipe('{self.name}').fit(raw, dictionary), or give the paths `raw` and "
            f"`dictionary` in [initialize.components.{self.name}] and call nlp.initialize(). For "
            "English, nlp.initialize() with neither trains on the starter set."
        )

    def expanded_dictionary(self) -> dict[str, dict[str, float]]:
        """Every listed word and every word of the raw text, with the probability of each tag."""
        return dict(self.trained.lexicon.items())

    def __call__(self, doc: Doc) -> Doc:
        self._annotate(Tokens([doc]))
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 1000) -> Iterator[Doc]:
        for docs in minibatch(stream, batch_size):
            try:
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
        return storage.pack(self.kind, None if self._trained is None else self._save(self._trained))

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        return self._read(data, f"The data of '{self.name}'")

    def to_disk(self, path: FilePath, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        partial = Path(path) / "model.partial"
        partial.write_bytes(self.to_bytes())
        partial.replace(Path(path) / "model")

    def from_disk(self, path: FilePath, *, exclude: Iterable[str] = ()) -> Self:
        file = Path(path) / "model"
        if not file.is_file():
            raise WeakCCGError(f"{file} is missing. Copy the pipeline again, or retrain it.")
        return self._read(file.read_bytes(), str(file))

    def _read(self, data: bytes, source: str) -> Self:
        state = storage.unpack(self.kind, data, source)
        self._trained = None if state is None else self._load(state)
        return self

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
    ) -> Self:
        """Learn from text and a dictionary, annotated sentences, or both.

        raw: Strings of prose, Docs, or sentences as lists of words.
        dictionary: Each listed word's tags, or a mapping from them to counts.
        tagged: Docs, or sentences as pairs of word and tag. A tag of None leaves its word open.
        brackets: Sentences such as "( the man ) ate ( spaghetti ( with cheese ) )".
        trees: Docs or Sentences with some or all of their heads, or Derivations.
        word_features: Any strings that describe a word, such as its morphemes.
        second_dictionary: A dictionary of another tag set, for the factorial learners.
        tag_map: For the tagger, the UPOS tag of each of its own.
        seed: The seed of all random choices.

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
        annotated = list(as_sentences([*tagged, *bracketed, *trees], self.ccg))
        adapt_tokenizer(self.nlp, dictionary or (), annotated)  # before it splits any prose
        data = Data(
            [sentence for sentence in raw_sentences(raw, self.nlp) if sentence.words],
            dictionary or {},
            annotated,
            word_features or {},
            second_dictionary or {},
            tag_map or {},
        )
        adapt_tokenizer(self.nlp, data.dictionary, data.raw + annotated)
        with section(f"Training {self.name}"):
            self._trained = self._train(data, np.random.default_rng(seed))
        return self

    def initialize(
        self,
        get_examples: GetExamples,
        *,
        nlp: Language | None = None,
        raw: ConfigPath | None = None,
        dictionary: ConfigPath | None = None,
        tagged: ConfigPath | None = None,
        brackets: ConfigPath | None = None,
        trees: ConfigPath | None = None,
        second_dictionary: ConfigPath | None = None,
        tag_map: ConfigPath | None = None,
        fst: ConfigPath | None = None,
        external_dict: ConfigPath | None = None,
        tokenized: bool = False,
        encoding: str | None = None,
        seed: int | None = None,
    ) -> None:
        """Read the files and call `fit`. Without `raw`, the text is that of the examples.

        A trained component that is given no files stays as it is, so that others can join it.

        fst, external_dict: An analyser and a dictionary of other tags, for `word_features`.
        tokenized: Whether `raw` has a sentence a line, and spaces between tokens.
        encoding: That of the files, if not Unicode.
        seed: By default, the config's `training.seed`.
        """
        if self._trained is not None and not (raw or dictionary or tagged or brackets or trees):
            return
        can_induce = raw and self.ccg and not dictionary and self._can_induce(raw, encoding)
        if not (dictionary or tagged or trees or can_induce):
            starter = self._starter()
            dictionary = starter / ("ccg-dict.tsv" if self.ccg else "pos-dict.tsv")
            tagged = None if self.ccg else starter / "tagged.txt"
            raw, tokenized = (raw, tokenized) if raw else (starter / "raw.txt", True)
        check = parse_category if self.ccg else None
        entries = read_dictionary(dictionary, check=check, encoding=encoding) if dictionary else {}
        annotated = [
            *(read_tagged(tagged, self.ccg, encoding) if tagged else ()),
            *(read_sentences(brackets, format="brackets", encoding=encoding) if brackets else ()),
            *(read_trees(trees, encoding) if trees else ()),
        ]
        adapt_tokenizer(self.nlp, entries, annotated)  # before it splits any prose
        sentences = self._read_raw(raw, tokenized, encoding) if raw else self._text_of(get_examples)
        words = set(entries).union(*(sentence.words for sentence in sentences + annotated))
        second = read_dictionary(second_dictionary, encoding=encoding) if second_dictionary else {}
        self.fit(
            sentences,
            entries,
            tagged=annotated,
            word_features=word_features(words, fst, external_dict, encoding),
            second_dictionary=second,
            tag_map=read_tag_map(tag_map, encoding) if tag_map else None,
            seed=self._config_seed() if seed is None else seed,
        )

    def _read_raw(self, path: FilePath, tokenized: bool, encoding: str | None) -> list[Sentence]:
        corpus = read_corpus(path, self.nlp, tokenized=tokenized, encoding=encoding)
        # Interned, so that a long text holds each word once.
        sentences = [Sentence([*map(sys.intern, s.words)], tags=s.tags) for s in corpus]
        if not sentences:
            raise InputError(path, None, "the file has no text")
        return sentences

    def _text_of(self, get_examples: GetExamples) -> list[Sentence]:
        sentences = list(raw_sentences((eg.reference for eg in get_examples()), self.nlp))
        return [] if [s.words for s in sentences] == [PLACEHOLDER] else sentences

    def _config_seed(self) -> int:
        return self.nlp.config.interpolate()["training"]["seed"] or 0

    def _train(self, data: Data, rng: np.random.Generator) -> Trained:
        raise NotImplementedError

    def _starter(self) -> Path:
        """The folder of data for a component that was given none."""
        if self.nlp.lang != "en":
            raise WeakCCGError(
                f"'{self.name}' has no data to learn '{self.nlp.lang}' from. {self._advice}"
            )
        logger.warning("Components that were given no data train on the English starter set.")
        return starter_folder()

    def _can_induce(self, raw: FilePath, encoding: str | None) -> bool:
        sentences = islice(read_corpus(raw, self.nlp, encoding=encoding), SAMPLE_LINES)
        return has_tagger(self.nlp, self) or any(sentence.tags for sentence in sentences)
