"""A spaCy tokenizer that has learnt its words and its sentences."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from typing import Any, Self

import numpy as np
import srsly
from spacy.attrs import SENT_START
from spacy.lang.tokenizer_exceptions import BASE_EXCEPTIONS
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc

from ..annotation.sentence import Sentence
from ..errors import FilePath, WeakCCGError
from .characters import fold
from .clitics import clitics_of
from .joining import Joiner
from .norms import Norms, values
from .sentences import SentenceModel
from .spelling import Spelling
from .unspaced import UnspacedModel
from .words import Note, WordSplitter

FORMAT = 2
#: Our part of the saved tokenizer. The rest is spaCy's own, so that its tokenizer can read it.
_KEY = "weakccg"
#: As in spaCy, one space belongs to the token before it, and any other white space is a token.
_CHUNK = re.compile(r"(\S+)( ?)|(\s+)")
#: spaCy's values for a token that does not open a sentence, and for one that does.
_SENT_STARTS = np.array([-1, 1], np.int64)
#: The fields of a `Sentence` that count its words.
_LAYERS = {"brackets", "derivation", "tags", "upos", "xpos", "supertags", "heads", "deps"}
_LAYERS |= {"ccg_heads", "lemmas", "features", "glosses"}
_MOST_CACHED, _LONGEST_CACHED = 200_000, 100


class LearnedTokenizer:
    def __init__(self, base: Tokenizer, has_rules: bool, split: bool | None = None) -> None:
        """`base` holds the special cases, and makes the first cut if the language `has_rules`.

        Multiword tokens are `split` in prose and tokenised text, in neither, or (None) in prose.
        """
        self.split = split
        self.vocab, self.base, self.has_rules = base.vocab, base, has_rules
        self.set(Spelling(), None, None)

    def set(
        self,
        spelling: Spelling,
        unspaced: UnspacedModel | None,
        sentences: SentenceModel | None,
        sets_starts: bool = True,
    ) -> None:
        self.spelling, self.unspaced, self.sentences = spelling, unspaced, sentences
        self.sets_starts = sets_starts
        self._prepare()

    def _prepare(self) -> None:
        rules = {form: tokens for form, tokens in (self.base.rules or {}).items() if form.strip()}
        cases = {form: values(tokens, "ORTH") for form, tokens in rules.items()}
        # A language's rules set norms themselves, but see no phrase whole.
        self._norms = Norms(t for form, t in rules.items() if " " in form or not self.has_rules)
        spaced = {fold(form) for form, tokens in cases.items() if " " in form and len(tokens) == 1}
        self._phrases = Joiner(self.spelling.phrases | spaced)
        # Those that spaCy gives every language are emoticons, and letters with a full stop.
        common = {form for form in cases if form in BASE_EXCEPTIONS}
        special = {} if self.has_rules else {f: t for f, t in cases.items() if f not in common}
        self._cache: dict[str, tuple[list[str], list[Note]]] = {}
        self._emoticons = {form for form in common if form[-1] != "." and not self.has_rules}
        self._split = WordSplitter(
            self.spelling,
            self.unspaced,
            self.sentences.keeps_stop if self.sentences else self.spelling.whole.__contains__,
            special,
            self.base if self.has_rules else None,
        )

    @property
    def rules(self) -> dict[str, Any]:
        return self.base.rules

    def add_special_case(self, string: str, substrings: Iterable[dict[Any, str]]) -> None:
        """As spaCy's. It overrules what was learnt."""
        self.base.add_special_case(string, list(substrings))
        self.set(self.spelling.without(string), self.unspaced, self.sentences, self.sets_starts)

    def __call__(self, text: str) -> Doc:
        words: list[str] = []
        spaces: list[bool] = []
        notes: list[Note] = []
        for chunk, space, blank in _CHUNK.findall(text):
            if blank:
                words.append(blank)
                spaces.append(False)
                continue
            pieces, noted = self._cache.get(chunk) or self._tokens(chunk)
            if noted:
                notes += [note._replace(token=note.token + len(words)) for note in noted]
            words += pieces
            if len(pieces) > 1:
                spaces += [False] * (len(pieces) - 1)
            spaces.append(space == " ")
        if self._phrases.words:
            words, spaces, notes = self._with_phrases(words, spaces, notes)
        if self._norms:
            notes += self._norms.notes(words, spaces)
        doc = Doc(self.vocab, words=words, spaces=spaces)
        if words and self.sentences and self.sets_starts:
            starts = _SENT_STARTS.take(self.sentences.starts(words, spaces, text))
            for note in notes:
                if note.name == "fused":
                    starts[note.token + 1 : note.token + int(note.value)] = -1
            starts[0] = 1
            doc.from_array([int(SENT_START)], starts.view(np.uint64))
        for i, name, value in notes:
            if name == "norm":
                doc[i].norm_ = value
            else:
                doc.user_data["._.", f"weakccg1_{name}", doc[i].idx, None] = value
        return doc

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        return map(self, texts)

    def split_words(self, sentence: Sentence) -> Sentence:
        """A tokenised sentence, with each token split into its words.

        One that has multiword tokens, or any annotation, has had its words decided.
        """
        if sentence.fused or any(
            value for name, value in vars(sentence).items() if name in _LAYERS
        ):
            return sentence
        words: list[str] = []
        spaces: list[bool] = []
        fused = []
        for token, space in sentence.tokens:
            own, notes = self._split.words_of(token)
            for note in notes:
                if note.name == "word":
                    own[note.token] = str(note.value)
            if len(own) > 1:
                fused.append((len(words), len(words) + len(own), token))
            words += own
            spaces += [True] * (len(own) - 1) + [space]
        if not fused:
            return sentence
        kept = spaces if sentence.spaces else None
        return replace(sentence, words=words, spaces=kept, fused=fused, conllu="")

    def with_clitics(self, sentence: Sentence) -> Sentence:
        """A sentence whose words are given, with those marked that are listed clitics."""
        found = clitics_of(sentence, self.spelling.bound, self.spelling.hosts)
        return replace(sentence, clitics=found) if found else sentence

    def as_listed(self, sentence: Sentence) -> Sentence:
        """With its clitics spelt as in the dictionary, which is how the components see them."""
        if not (found := clitics_of(sentence, self.spelling.bound, self.spelling.hosts)):
            return sentence
        return replace(sentence, words=[found.get(*pair) for pair in enumerate(sentence.words)])

    def _tokens(self, chunk: str) -> tuple[list[str], list[Note]]:
        found = ([chunk], []) if chunk in self._emoticons else self._split(chunk)
        if len(self._cache) >= _MOST_CACHED:
            self._cache.clear()
        if len(chunk) <= _LONGEST_CACHED:
            self._cache[chunk] = found
        return found

    def _with_phrases(
        self, words: list[str], spaces: list[bool], notes: Sequence[Note]
    ) -> tuple[list[str], list[bool], list[Note]]:
        fused = [note for note in notes if note.name == "fused"]
        apart = {note.token + i for note in fused for i in range(int(note.value))}
        kept = [True] * len(words)
        for start, end in list(self._phrases.spans(words, spaces, apart)):
            parts = (word + " " * space for word, space in zip(words[start:end], spaces[start:end]))
            words[start], spaces[start] = "".join(parts).removesuffix(" "), spaces[end - 1]
            kept[start + 1 : end] = [False] * (end - start - 1)
        places = list(accumulate(kept, initial=0))
        return (
            [word for word, keep in zip(words, kept) if keep],
            [space for space, keep in zip(spaces, kept) if keep],
            [note._replace(token=places[note.token]) for note in notes if kept[note.token]],
        )

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        own = {
            "format": FORMAT,
            "has_rules": self.has_rules,
            "sets_starts": self.sets_starts,
            "split": self.split,
            "spelling": self.spelling.to_state(),
            "unspaced": self.unspaced and self.unspaced.to_state(),
            "sentences": self.sentences and self.sentences.to_state(),
        }
        base = srsly.msgpack_loads(self.base.to_bytes(exclude=["vocab"]))
        return srsly.msgpack_dumps(base | {_KEY: own})

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        try:
            own = srsly.msgpack_loads(data).get(_KEY)
            if own and own["format"] > FORMAT:
                raise WeakCCGError(
                    f"The tokenizer has format {own['format']}, and this release reads up to "
                    f"{FORMAT}. Upgrade spacy-weakccg."
                )
            self.base.from_bytes(data, exclude=["vocab"])
            self.has_rules = own["has_rules"] if own else True
            if not own:  # spaCy's own tokenizer saved it
                self.set(Spelling(), None, None)
                return self
            self.split = own.get("split")
            self.set(
                Spelling.from_state(own["spelling"]),
                own["unspaced"] and UnspacedModel.from_state(own["unspaced"]),
                own["sentences"] and SentenceModel.from_state(own["sentences"]),
                own["sets_starts"],
            )
        except WeakCCGError:
            raise
        except (ValueError, TypeError, KeyError, AttributeError) as error:
            raise WeakCCGError(
                "The tokenizer is damaged. Copy the pipeline again, or retrain it."
            ) from error
        return self

    def to_disk(self, path: FilePath, *, exclude: Iterable[str] = ()) -> None:
        Path(path).write_bytes(self.to_bytes())

    def from_disk(self, path: FilePath, *, exclude: Iterable[str] = ()) -> Self:
        return self.from_bytes(Path(path).read_bytes())

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.base, self.has_rules), self.to_bytes()

    def __setstate__(self, data: bytes) -> None:
        self.from_bytes(data)
