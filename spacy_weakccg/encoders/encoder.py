"""A vector for each word of a sentence, from a frozen encoder."""

import hashlib
import json
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from ..core.progress import progress, step
from ..errors import FilePath, WeakCCGError, brief
from . import files, memory
from .cache import VectorCache
from .pieces import Splitter, windows

if TYPE_CHECKING:
    from .transformer import Transformer

#: A sentence, as the pieces of each word.
Pieces = list[list[int]]

_MOST_PIECES = 512
#: The pieces between two writes to the cache, which are the most that an interruption loses.
_PIECES_A_ROUND = 4096


class Encoder:
    """Make one with `load`. The weights are read only when a sentence is not in the cache."""

    def __init__(self, name: str, remember: bool) -> None:
        files.require_extra()
        with self._reading(name):
            self._folder = files.find(name).absolute()
            config = json.loads((self._folder / "config.json").read_bytes())
            depth = config.get("num_hidden_layers") or config.get("n_layers")
            width = config.get("hidden_size") or config.get("dim")
            if "auto_map" in config:
                raise ValueError("it needs code of its own, which is never run")
            if config.get("is_encoder_decoder") or not (depth and width):
                raise ValueError(f"it is a {config.get('model_type')} model, and not like BERT")
            #: The same for every copy of these weights, and so what a head names.
            self.fingerprint = files.fingerprint(self._folder)
        #: The name on the hub, or the folder's absolute path.
        self.name = str(self._folder) if os.path.isdir(name) else name
        self.width: int = width
        #: Whether new vectors are added to the cache.
        self.remember = remember
        # Syntax is clearest a little above the middle: layers 6 and 8 of 12.
        self._layers = (max(1, depth // 2), max(1, 2 * depth // 3))
        # RoBERTa's positions start at 2.
        self._most = min(_MOST_PIECES, config.get("max_position_embeddings", 514) // 8 * 8)
        self._needed_bytes = memory.needed_bytes(config, max(self._layers), width)
        self._cache = VectorCache()

    @classmethod
    def load(cls, name_or_folder: FilePath, remember: bool = True) -> Self:
        """Without `remember`, which is how to predict, the cache is read but does not grow."""
        return cls(os.fspath(name_or_folder), remember)

    def __getstate__(self) -> dict[str, Any]:
        """Another process reads the files for itself."""
        return {k: v for k, v in vars(self).items() if k not in ("_splitter", "_transformer")}

    def check(self) -> None:
        """Find what faults can be found without loading the weights."""
        self.pieces(["a"])
        if "_transformer" not in vars(self) and (free := memory.free_bytes()) < self._needed_bytes:
            raise WeakCCGError(
                f"The encoder '{self.name}' needs about {self._needed_bytes / 1e9:.1f} GB of "
                f"memory, and {free / 1e9:.1f} GB is free. Free some, or train without it."
            )

    def pieces(self, words: Sequence[str]) -> np.ndarray:
        """How many pieces each word has, which is at least one."""
        pieces = self._splitter.split(words)
        return np.array([len(pieces[word]) for word in words], np.int64)

    def vectors(self, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        """A row of float16 for each word: the mean of two layers, over the word's pieces."""
        of_word = self._splitter.split(chain.from_iterable(sentences))
        split = [[of_word[word] for word in words] for words in sentences if len(words)]
        keys = [self._key(sentence) for sentence in split]
        found = self._cache.get(set(keys))
        new = {key: sentence for key, sentence in zip(keys, split) if key not in found}
        if rounds := list(_rounds(new)):
            for part in progress(rounds, "Encoding") if self.remember else rounds:
                encoded = dict(zip(part, self._encode(list(part.values()))))
                found |= encoded
                if self.remember:
                    self._cache.put(encoded)
        data = bytearray().join(found[key] for key in keys)
        return np.frombuffer(data, np.float16).reshape(-1, self.width)

    def _key(self, sentence: Pieces) -> bytes:
        whole = (self.fingerprint, self._layers, self._most, self._splitter.before, sentence)
        return hashlib.sha256(repr(whole).encode()).digest()

    def _encode(self, sentences: list[Pieces]) -> Iterator[bytes]:
        before, after = self._splitter.before, self._splitter.after
        flat = [list(chain.from_iterable(sentence)) for sentence in sentences]
        cuts = [list(windows(len(own), self._most - len(before + after))) for own in flat]
        rows = [before + own[w.read] + after for own, cut in zip(flat, cuts) for w in cut]
        transformer = self._transformer
        with self._reading(self.name):
            states = iter(transformer.states(rows))
        for sentence, cut in zip(sentences, cuts):
            kept = [
                next(states)[len(before) + kept.start - read.start :][: kept.stop - kept.start]
                for read, kept in cut
            ]
            counts = np.array([len(word) for word in sentence])
            sums = np.add.reduceat(np.concatenate(kept), np.cumsum(counts) - counts)
            yield (sums / counts[:, None]).astype(np.float16).tobytes()

    @cached_property
    def _splitter(self) -> Splitter:
        with self._reading(self.name):
            return Splitter(self._folder / "tokenizer.json")

    @cached_property
    def _transformer(self) -> "Transformer":
        self.check()
        with step(f"Loading {self.name}"), self._reading(self.name):
            from .transformer import Transformer

            return Transformer(self._folder, self._layers)

    @staticmethod
    @contextmanager
    def _reading(name: str) -> Iterator[None]:
        """The libraries raise errors of every class for a damaged file, `Exception` included."""
        try:
            yield
        except WeakCCGError:
            raise
        except MemoryError as error:
            raise WeakCCGError(f"There is not enough memory for the encoder '{name}'.") from error
        except Exception as error:
            raise WeakCCGError(f"Cannot use the encoder '{name}': {brief(error)}") from error


def _rounds(sentences: dict[bytes, Pieces]) -> Iterator[dict[bytes, Pieces]]:
    """By length, so that those of one length can share a batch."""
    lengths = {key: sum(map(len, sentence)) for key, sentence in sentences.items()}
    part, size = {}, 0
    for key in sorted(lengths, key=lengths.__getitem__):
        part[key] = sentences[key]
        if (size := size + lengths[key]) >= _PIECES_A_ROUND:
            yield part
            part, size = {}, 0
    if part:
        yield part


def gloss_words(glosses: Iterable[str | None]) -> list[str]:
    """Glosses as words for the encoder to read: `dog-PL=DEF` is `dog PL DEF`.

    A gloss of separators alone is punctuation, and stays. One that is missing is empty.
    """
    return [" ".join(re.sub(r"[-=._]", " ", g or "").split()) or g or "" for g in glosses]
