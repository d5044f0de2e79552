"""From words to the encoder's pieces, and from a long sentence to windows."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple


class Splitter:
    def __init__(self, path: Path) -> None:
        from tokenizers import Tokenizer

        self._tokenizer = tokenizer = Tokenizer.from_file(str(path))
        tokenizer.no_padding()
        tokenizer.no_truncation()
        tokenizer.encode_special_tokens = True  # "<s>" in a text is text
        added = tokenizer.get_added_tokens_decoder()
        self._special = {piece for piece, token in added.items() if token.special}
        probe = tokenizer.encode("a")
        inside = [i for i, is_special in enumerate(probe.special_tokens_mask) if not is_special]
        #: The pieces that go around a sentence.
        self.before, self.after = probe.ids[: inside[0]], probe.ids[inside[-1] + 1 :]
        # Byte-level pieces tell the start of a word by its space.
        self._space = " " * (self._split("a") != self._split(" a"))
        known = (tokenizer.token_to_id(name) for name in ("<unk>", "[UNK]"))
        self._unknown = next((piece for piece in known if piece is not None), 0)

    def _split(self, text: str) -> list[int]:
        return self._tokenizer.encode(text, add_special_tokens=False).ids

    def split(self, words: Iterable[str]) -> dict[str, list[int]]:
        """A word that has no pieces, such as a zero-width space, is the unknown piece."""
        return {word: self._of_word(word) or [self._unknown] for word in set(words)}

    def _of_word(self, word: str) -> list[int]:
        pieces = self._split(self._space + word.encode(errors="replace").decode())
        # SentencePiece's own vocabulary still has them.
        return [self._unknown if piece in self._special else piece for piece in pieces]


class Window(NamedTuple):
    """The pieces that the encoder reads at once, and those whose vectors are taken from there."""

    read: slice
    kept: slice


def windows(length: int, most: int) -> Iterator[Window]:
    """Each piece is kept once, with an eighth of a window or more on each side if there is any."""
    done, margin = 0, most // 8
    while done < length:
        start = max(0, min(done - margin, length - most))
        end = min(start + most, length)
        last = end if end == length else end - margin
        yield Window(slice(start, end), slice(done, last))
        done = last
