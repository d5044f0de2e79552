"""Every check, over the files that training would read."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from spacy import registry
from spacy.language import Language

from ..checks.categories import check_combining, split_malformed
from ..checks.coverage import check_coverage
from ..checks.findings import Finding, Level, Use, counted
from ..checks.roots import check_roots
from ..checks.tags import check_tags
from ..errors import InputError, WeakCCGError
from ..formats.corpus import read_sentences
from ..formats.dictionary import read_entries
from ..formats.word_features import word_features
from ..grammar.category import parse_category
from ..grammar.relations import UPOS
from ..grammar.rules import RuleSet
from ..grammar.templates import are_induced
from ..lexicon.text import normalise
from ..parsing.grammar import Grammar
from ..progress import logger
from ..sentence import Sentence
from .annotation import read_layer, read_trees
from .corpus import read_corpus
from .earlier import FEW_BY_TAGGER
from .tag_map import read_tag_map
from .tokenizer import adapt_tokenizer
from .training import COMPONENTS, PARSER, Inputs, blank_pipeline


def check_inputs(
    inputs: Inputs, *, lang: str | None = None, config: Path | None = None
) -> list[Finding]:
    """A file that cannot be read is one finding, and the others are still checked."""
    if inputs == Inputs(tokenized=inputs.tokenized, encoding=inputs.encoding):
        raise WeakCCGError("Name the files to check, as in --raw text.txt --pos-dict words.tsv.")
    return _Checker(inputs, blank_pipeline(list(COMPONENTS), lang, config)).run()


class _Checker:
    def __init__(self, inputs: Inputs, nlp: Language) -> None:
        self.inputs, self.nlp = inputs, nlp
        self.findings: list[Finding] = []
        self.sentences: list[list[str]] = []
        self.tags: list[Use] = []
        self.categories: list[Use] = []
        self.tag_map: dict[str, str] = {}

    def run(self) -> list[Finding]:
        self._read_files()
        self.categories, malformed = split_malformed(self.categories)
        self.findings += malformed
        if not any(finding.level is Level.ERROR for finding in self.findings):
            with self._reporting():
                self._note(f"These files train {', '.join(self._components())}")
        if self.sentences:
            size = counted(sum(map(len, self.sentences)), "token")
            self._note(f"The text has {size} in {counted(len(self.sentences), 'sentence')}")
        self.findings += check_tags(self.tags, self.tag_map, parses=bool(self.categories))
        self._check_coverage("a tag", self.tags)
        if self.categories and self._only_overrides():
            self._note("The categories override induced ones, so they need not cover the text")
        elif self.categories:
            self._check_coverage("a category", self.categories)
            with self._reporting():
                self._check_grammar()
        return self.findings

    def _note(self, message: str) -> None:
        self.findings.append(Finding(Level.NOTE, message))

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except WeakCCGError as error:
            self.findings.append(Finding(Level.ERROR, str(error)))

    def _read_files(self) -> None:
        inputs, encoding = self.inputs, self.inputs.encoding
        readers = [
            (inputs.pos_dict, lambda path: self._read_dictionary(path, self.tags)),
            (inputs.ccg_dict, lambda path: self._read_dictionary(path, self.categories)),
            (inputs.tagged, lambda path: self._read_tagged(path, ccg=False)),
            (inputs.supertagged, lambda path: self._read_tagged(path, ccg=True)),
            (inputs.brackets, self._read_brackets),
            (inputs.trees, self._read_trees),
            (inputs.raw, self._read_raw),  # after all that the tokenizer learns from
            (inputs.tag_map, lambda path: self.tag_map.update(read_tag_map(path, encoding))),
            # One word shows that an analyser runs.
            (inputs.fst, lambda path: word_features({"a"}, path, None, encoding)),
            (inputs.external_dict, lambda path: word_features(self._words(), None, path, encoding)),
        ]
        for path, read in readers:
            if path:
                with self._reporting():
                    read(path)

    def _words(self) -> set[str]:
        return {word for words in self.sentences for word in words}

    def _read_raw(self, path: Path) -> None:
        tokenized, encoding = self.inputs.tokenized, self.inputs.encoding
        annotated = [Sentence(words) for words in self.sentences]
        adapt_tokenizer(self.nlp, _known(self.tags + self.categories), annotated)
        self._add_text(read_corpus(path, self.nlp, tokenized=tokenized, encoding=encoding))
        if len(self.sentences) == len(annotated):
            raise InputError(path, None, "the file has no text")

    def _read_dictionary(self, path: Path, uses: list[Use]) -> None:
        for line, word, tag, _ in read_entries(path, self.inputs.encoding):
            uses.append(Use(line.source, word, tag))
        if not uses:
            raise InputError(path, None, "no word has a tag yet; write word<TAB>tag")

    def _read_tagged(self, path: Path, ccg: bool) -> None:
        sentences = read_layer(path, ccg, self.inputs.encoding)
        self._add_text(sentences)
        (self.categories if ccg else self.tags).extend(_uses(sentences, ccg))

    def _read_brackets(self, path: Path) -> None:
        self._add_text(read_sentences(path, format="brackets", encoding=self.inputs.encoding))

    def _read_trees(self, path: Path) -> None:
        trees = read_trees(path, self.inputs.encoding)
        self._add_text(trees)
        self.categories += _uses(trees, ccg=True)
        tags = list(_uses(trees, ccg=False))
        if all(use.tag in UPOS for use in self.tags + tags):  # else the tagger ignores them
            self.tags += tags

    def _add_text(self, sentences: Iterable[Sentence]) -> None:
        self.sentences += [sentence.words for sentence in sentences if sentence.words]

    def _components(self) -> list[str]:
        # Training's warning about tags would repeat ours.
        was_disabled, logger.disabled = logger.disabled, True
        try:
            settings = self.inputs.settings()
        finally:
            logger.disabled = was_disabled
        factories = [self.nlp.get_pipe_meta(name).factory for name in self.nlp.pipe_names]
        if not (trained := [factory for factory in factories if factory in settings]):
            raise WeakCCGError(f"the config has none of {', '.join(settings)}")
        return trained

    def _check_coverage(self, name: str, uses: list[Use]) -> None:
        if uses and self.sentences:
            self.findings += check_coverage(name, _known(uses), self.sentences)

    def _only_overrides(self) -> bool:
        """Whether the grammar will be induced from parts of speech all the same."""
        is_upos = all(self.tag_map.get(use.tag, use.tag) in UPOS for use in self.tags)
        if self.inputs.supertagged or not (self.inputs.ccg_dict and self.tags and is_upos):
            return False
        is_few = len(_known(self.categories)) < FEW_BY_TAGGER * len(_known(self.tags))
        return is_few or are_induced(parse_category(use.tag) for use in self.categories)

    def _check_grammar(self) -> None:
        blocks = self.nlp.config.interpolate()["components"].values()
        rules = next((block["rules"] for block in blocks if block.get("factory") == PARSER), None)
        rule_set = registry.resolve({"rules": rules})["rules"] if rules else RuleSet()
        grammar = Grammar.compile((parse_category(use.tag) for use in self.categories), rule_set)
        self.findings += check_combining(self.categories, grammar)
        if self.sentences:
            self.findings += check_roots(self.categories, grammar, self.sentences)


def _known(uses: list[Use]) -> set[str]:
    return {normalise(use.word) for use in uses}


def _uses(sentences: list[Sentence], ccg: bool) -> Iterator[Use]:
    for sentence in sentences:
        pairs = zip(sentence.words, (sentence.supertags if ccg else sentence.tags) or ())
        yield from (Use(sentence.source, word, tag) for word, tag in pairs if tag)
