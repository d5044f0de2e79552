"""Finding known words that span several tokens."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from .characters import fold


class Joiner:
    """Longest match from the left, in time bounded for each token by the longest word."""

    def __init__(self, words: Iterable[str]) -> None:
        self.words = frozenset(words)
        self._starts = {word[:end] for word in self.words for end in range(1, len(word))}

    def spans(
        self, pieces: Sequence[str], spaces: Sequence[bool] = (), apart: Collection[int] = ()
    ) -> Iterator[tuple[int, int]]:
        """The start and end of each match of several pieces. None has a piece of `apart`."""
        folded, start = list(map(fold, pieces)), 0
        while start < len(folded):
            text, end, found = folded[start], start + 1, start + 1
            while text in self._starts and end < len(folded):
                if end in apart or start in apart:
                    break
                text += " " + folded[end] if spaces and spaces[end - 1] else folded[end]
                end += 1
                if text in self.words:
                    found = end
            if found > start + 1:
                yield start, found
            start = found

    def joined(self, pieces: list[str]) -> list[str]:
        result, done = [], 0
        for start, end in self.spans(pieces):
            result += [*pieces[done:start], "".join(pieces[start:end])]
            done = end
        return result + pieces[done:]
