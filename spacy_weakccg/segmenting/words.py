"""From a chunk, which is a run of text without white space, to its tokens."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from spacy.tokenizer import Tokenizer

from ..core.text import is_punctuation_mark
from .atoms import atom_pattern
from .characters import ZERO_WIDTH_SPACE, any_like, fold, has_letter, pattern
from .clitics import LONGEST_CLITIC, Part, clitic_entry, peeled
from .examples import LONGEST_WORD
from .fused import cased_like, slices
from .joining import Joiner
from .spelling import Spelling
from .unspaced import UnspacedModel

_MOST_CLITICS = 3
#: spaCy's rules leave the last mark on a word whose last letter they do not know.
_UNSPLIT_END = pattern(r"([\p{L}\p{M}]{2,})([\p{Sentence_Terminal}\p{Terminal_Punctuation}])")
_ADDRESS = pattern(r"[@/]|^www\.")
_CLOSED = pattern(r".+['’]")
_MARK = pattern(r"\p{M}")


class Note(NamedTuple):
    """Something to record on a chunk's token: its `norm`, `fused`, `word` or `clitic`."""

    token: int
    name: str
    value: str | int


class WordSplitter:
    def __init__(
        self,
        spelling: Spelling,
        unspaced: UnspacedModel | None,
        keeps_stop: Callable[[str], bool],
        special: Mapping[str, Sequence[str]],
        rules: Tokenizer | None,
    ) -> None:
        """`special` has the last word. `rules` make the first cut, if the language has any."""
        self.spelling, self.unspaced, self.keeps_stop = spelling, unspaced, keeps_stop
        self.special, self.rules = special, rules
        self._atoms = atom_pattern(spelling)
        known = {*spelling.whole, *spelling.cuts, *spelling.splits, *map(fold, special)}
        # Rules can split a word of letters alone, as they do English `cannot`.
        self._joiner = Joiner(word for word in known if not word.isalpha() or self._is_rule(word))
        self._inner = pattern(any_like("".join(sorted(spelling.inner))))
        self._has_bare_clitics = any(map(str.isalpha, spelling.proclitics | spelling.enclitics))
        eliding = any_like("".join(sorted(spelling.eliding)))
        self._elision = pattern(rf"(?<=[\p{{L}}\p{{M}}]{eliding})(?=\p{{L}})")

    def _is_rule(self, word: str) -> bool:
        return self.rules is not None and word in self.rules.rules

    def _has_rule_for(self, chunk: str) -> bool:
        rules = self.rules
        assert rules is not None
        return self._is_rule(chunk) or any(
            find(chunk) for find in (rules.find_prefix, rules.find_suffix, rules.find_infix)
        )

    def __call__(self, chunk: str) -> tuple[list[str], list[Note]]:
        norms: dict[tuple[int, str], str] = {}
        if chunk in self.special and self.rules is None:
            return list(self.special[chunk]), []
        if self.rules is None:
            pieces = list(self._by_properties(chunk))
        elif chunk.isalpha() and not self._has_rule_for(chunk):  # spares making a Doc
            pieces = [chunk]
        else:
            tokens = self.rules(chunk)
            norms = {(t.idx, t.text): t.norm_ for t in tokens if t.norm != t.lex.norm}
            pieces = self._mended([token.text for token in tokens])
        if len(pieces) > 1:
            pieces = self._with_stops(self._joiner.joined(pieces))
        words: list[str] = []
        notes: list[Note] = []
        for piece in pieces:
            if piece == ZERO_WIDTH_SPACE and words:  # it is no word, and no white space to spaCy
                words[-1] += piece
                continue
            for part in self._parts(piece):
                own, noted = self.words_of(part)
                notes += [note._replace(token=note.token + len(words)) for note in noted]
                words += own
        for i, place in enumerate(
            zip(accumulate(map(len, words), initial=0), words) if norms else ()
        ):
            if place in norms:
                notes.append(Note(i, "norm", norms[place]))
        return words, notes

    def _by_properties(self, chunk: str) -> Iterator[str]:
        is_quoted = False
        for atom in self._atoms.finditer(chunk):
            if self.unspaced and atom["unspaced"] and atom[0] not in self.special:
                yield from self.unspaced.split(atom[0])
            elif is_quoted and _CLOSED.fullmatch(atom[0]) and not self._is_settled(atom[0]):
                yield from (atom[0][:-1], atom[0][-1])
            else:
                yield atom[0]
            is_quoted = atom[0] in "'‘"

    def _mended(self, tokens: list[str]) -> list[str]:
        """The tokens of a language's rules, with the marks that have proved to be letters."""
        assert self.rules is not None
        pieces: list[str] = []
        for i, token in enumerate(tokens):
            is_inner = i > 1 and self._inner.fullmatch(pieces[-1]) and len(pieces) > 1
            if is_inner and token[0].isalpha() and has_letter(pieces[-2]):
                pieces[-2:] = ["".join(pieces[-2:]) + token]
            elif token not in self.rules.rules and (match := _UNSPLIT_END.fullmatch(token)):
                pieces += match.groups()
            else:
                pieces.append(token)
        return pieces

    def _with_stops(self, pieces: list[str]) -> list[str]:
        kept = pieces[:1]
        for before, piece in pairwise(pieces):
            if piece == "." and not is_punctuation_mark(before) and self.keeps_stop(before + piece):
                kept[-1] += piece
            else:
                kept.append(piece)
        return kept

    def _is_settled(self, word: str) -> bool:
        key = fold(word)
        return key in self.spelling.whole or key in self.spelling.splits

    def _parts(self, word: str) -> Sequence[str]:
        """A word, or its host and clitics."""
        if word in self.special:
            return self.special[word]
        key = fold(word)
        if (cut := self.spelling.cuts.get(key)) and key not in self.spelling.splits:
            return slices(word, cut)
        if key.isalpha() and not self._has_bare_clitics:
            return [word]
        if self._is_rule(word) or _ADDRESS.search(word):
            return [word]
        before: list[str] = []
        after: list[str] = []
        while len(before) + len(after) < _MOST_CLITICS and not self._is_settled(word):
            sizes = range(min(LONGEST_CLITIC, len(word) - 1), 0, -1)
            if at := self._boundary(word, [len(word) - n for n in sizes], enclitic=True):
                word, after = word[:at], [word[at:], *after]
            elif at := self._boundary(word, sizes, enclitic=False):
                before, word = [*before, word[:at]], word[at:]
            else:
                break
        is_whole = not self.spelling.eliding or self._is_settled(word)
        return [*before, *([word] if is_whole else self._elision.split(word)), *after]

    def _boundary(self, word: str, places: Sequence[int], enclitic: bool) -> int:
        """The first of the places that parts a clitic from a host, or 0."""
        clitics = self.spelling.enclitics if enclitic else self.spelling.proclitics
        for at in places if clitics else ():
            clitic, edge = (word[at:], word[at - 1]) if enclitic else (word[:at], word[at])
            is_host = edge.isalnum() or (enclitic and (edge == "." or _MARK.match(edge)))
            if is_host and fold(clitic) in clitics and not _MARK.match(word[at]):
                return at
        return 0

    def words_of(self, form: str) -> tuple[list[str], list[Note]]:
        """A token, or the slices of a multiword token."""
        spelling, parts = self.spelling, [Part(form)]
        if spelling.bound and len(form) <= LONGEST_WORD and form not in self.special:
            parts = peeled(form, spelling.bound, spelling.hosts)
        pieces: list[str] = []
        notes: list[Note] = []
        for text, clitic in parts:
            if clitic:
                notes.append(Note(len(pieces), "clitic", clitic))
            meant = () if clitic else spelling.splits.get(fold(text), ())
            own = slices(text, meant) if meant else [text]
            if len(own) > 1:
                meant = cased_like(text, meant) if spelling.keeps_case else meant
                for i, (piece, word) in enumerate(zip(own, meant), len(pieces)):
                    if fold(piece) != fold(word):
                        notes.append(Note(i, "word", word))
            pieces += own
        if len(pieces) > 1:
            notes.append(Note(0, "fused", len(pieces)))
        elif spelling.bound and (clitic := clitic_entry(form, spelling.bound, spelling.hosts)):
            notes.append(Note(0, "clitic", clitic))
        return pieces, notes
