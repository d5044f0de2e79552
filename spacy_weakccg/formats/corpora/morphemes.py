"""Glossed words and their morphemes, and how they are read from aligned tiers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import regex

from .layers import OPEN

#: The marks that join an affix, a clitic or a reduplicant to its host.
JOINS = "-=~"

_BOUNDARY = regex.compile(r"(?<=[^-=~[])([-=~])(?=[^-=~])")
#: Zeros, and the clause boundaries of GRAID. A bare `0` or `ø` may be a word: the text tells.
_UNSPOKEN = regex.compile(r"[-=]?(?:∅|Ø|ZERO|#\S*|%)[-=]?")
#: A gloss that translates, as `go.PST` does and `3SG.ERG` and `3sg` do not.
_LEXICAL = regex.compile(r"(?<![\d\p{L}])(?:\p{Lu}?\p{Ll}|\p{Lo})")


@dataclass
class Morpheme:
    #: With the mark that joins it to its stem or host: `-na`, `=at`, `mu=`. A stem has none.
    #: It is `_` if the file leaves it unanalysed.
    form: str
    gloss: str = ""
    category: str = ""
    #: Its headword, where the file has one beside the allomorph.
    lemma: str = ""
    #: Any other tier, by name.
    tiers: dict[str, str] = field(default_factory=dict)

    @property
    def bare(self) -> str:
        return self.form.strip(JOINS) or self.form

    @property
    def is_bound(self) -> bool:
        return any(text.strip(JOINS) not in (text, "") for text in (self.form, self.category))


@dataclass
class Word:
    """A host with its affixes and clitics. It needs a `form` or `morphemes`."""

    #: As it is written. If this is empty, it is looked for in the text by its morphemes.
    form: str = ""
    gloss: str = ""
    tag: str = ""
    morphemes: list[Morpheme] = field(default_factory=list)
    #: Any other tier, by name.
    tiers: dict[str, str] = field(default_factory=dict)

    @property
    def spelling(self) -> str:
        return self.form or "".join(m.bare for m in self.morphemes if not is_unspoken(m.form))

    @property
    def stems(self) -> list[Morpheme]:
        """A clitic is its own stem."""
        free = [m for m in self.morphemes if not m.is_bound]
        return free or [m for m in self.morphemes if "=" in m.form]

    @property
    def category(self) -> str:
        """Its own, or else the one that its stems share. Toolbox writes stars if unknown."""
        shared = {stem.category.strip(JOINS) for stem in self.stems}
        category = self.tag or (shared.pop() if len(shared) == 1 else "")
        return category if is_word(category) else ""

    @property
    def lemma(self) -> str:
        if len(stems := self.stems) != 1 or is_unspoken(stems[0].form):
            return ""
        stem = stems[0]
        if not stem.lemma and _BOUNDARY.search(f"{stem.bare} {stem.gloss.strip(JOINS)}"):
            return ""  # it has affixes that could not be told from it
        lemma = (stem.lemma or stem.form).strip(JOINS + "*")
        return lemma if is_word(lemma) else ""

    def joined(self, values: Sequence[str]) -> str:
        """A value for each morpheme, with the marks that join the morphemes: `go-PST`."""
        if not any(values):
            return ""
        forms = [m.form for m in self.morphemes]
        marks = [_mark(a[-1:]) or _mark(b[:1]) or "-" for a, b in pairwise(forms)]
        return "".join(m + (v.strip(JOINS) or v or OPEN) for m, v in zip(["", *marks], values))

    @property
    def segmented(self) -> str:
        return self.joined([m.form for m in self.morphemes])

    @property
    def glossed(self) -> str:
        return self.joined([m.gloss for m in self.morphemes])

    @property
    def all_tiers(self) -> dict[str, str]:
        names = dict.fromkeys(name for m in self.morphemes for name in m.tiers)
        found = {name: [m.tiers.get(name, "") for m in self.morphemes] for name in names}
        # A tier that is not divided as the morphemes are has its value on the first.
        found_once = {n: self.joined(v) if any(v[1:]) else v[0] for n, v in found.items()}
        if (categories := self.joined([m.category for m in self.morphemes])) != self.category:
            found_once["MPos"] = categories
        return {name: value for name, value in (found_once | self.tiers).items() if value}

    @property
    def host(self) -> "Word":
        return host_of(self.parts())

    def parts(self) -> list["Word"]:
        """The host and each clitic. What is said of the whole word goes to the host."""
        groups = [self.morphemes[:1]]
        for before, morpheme in pairwise(self.morphemes):
            is_apart = before.form.endswith("=") or morpheme.form.startswith("=")
            if is_apart and _is_spoken([morpheme]) and _is_spoken(groups[-1]):
                groups.append([])
            groups[-1].append(morpheme)
        if len(groups) == 1:
            return [self]
        parts = [Word(morphemes=group) for group in groups]
        host = host_of(parts)
        host.gloss, host.tiers = self.gloss, self.tiers
        # FLEx gives a word its clitic's category where the stem has none.
        if host.category or all(part.category != self.tag for part in parts):
            host.tag = self.tag
        return parts


def host_of(parts: Sequence[Word]) -> Word:
    return next((p for p in parts if not all(m.is_bound for m in p.morphemes)), parts[0])


def is_word(token: str) -> bool:
    return any(character.isalnum() for character in token)


def is_unspoken(form: str) -> bool:
    return bool(_UNSPOKEN.fullmatch(form))


def aligned_words(
    forms: Sequence[str],
    glosses: Sequence[str] = (),
    categories: Sequence[str] = (),
    tiers: Mapping[str, Sequence[str]] | None = None,
) -> list[Word] | None:
    """From cells that hold a word (`ka-ru=ma`), a morpheme (`ka`, `-ru`) or anything between.

    A tier is empty or has a cell for each form; None if one has not.
    """
    named = {name: cells for name, cells in (tiers or {}).items() if cells}
    if any(len(cells) not in (0, len(forms)) for cells in (glosses, categories, *named.values())):
        return None
    words: list[Word] = []
    is_open = False
    for i, form in enumerate(cell.strip() for cell in forms):
        gloss, category = (cells[i].strip() if cells else "" for cells in (glosses, categories))
        if not (form or gloss):
            continue
        morphemes = split_morphemes(form or "∅", gloss, category)
        morphemes[0].tiers = {name: cells[i].strip() for name, cells in named.items()}
        is_joined = bool(form.strip(JOINS))  # and not a dash
        if not words or not (is_open or (is_joined and form[0] in JOINS)):
            words.append(Word())
        words[-1].morphemes += morphemes
        is_open = is_joined and form[-1] in JOINS
    return words


def split_morphemes(form: str, gloss: str = "", category: str = "") -> list[Morpheme]:
    """`na-tilu`, glossed `PST-eat`, is `na-` and `tilu`. It stays whole if the gloss differs."""
    return _split(form, gloss, category, "=") or [Morpheme(form, gloss, category)]


def _split(form: str, gloss: str, category: str, marks: str) -> list[Morpheme] | None:
    """At clitics first, so that they are found even where the affixes do not match."""
    forms, joins = _pieces(form, marks)
    glosses = _pieces(gloss, marks)[0] if gloss else [""] * len(forms)
    if len(forms) > 1 and len(glosses) != len(forms):
        # Some write a hyphen in the gloss for every boundary.
        return _split(form, gloss, category, JOINS) if marks == "=" else None
    if len(forms) == 1:
        glosses = [gloss]
    is_clitic = [bool(_mark(piece[:1]) or _mark(piece[-1:])) for piece in forms]
    heads = [i for i, bound in enumerate(is_clitic) if bound] or _stems(forms, glosses)
    if marks == "=":
        heads = [max(heads, key=lambda i: len(forms[i]))] if not any(is_clitic) else heads[:1]
    categories = _pieces(category, marks)[0]
    if len(categories) != len(forms):
        if marks == "=" and len(forms) > 1 and len(_pieces(category, JOINS)[0]) > 1:
            return _split(form, gloss, category, JOINS)
        categories = [category if i in heads else "" for i in range(len(forms))]
    morphemes: list[Morpheme] = []
    for i, (piece, *values) in enumerate(zip(forms, glosses, categories)):
        if i < heads[0]:
            piece += joins[i]
        elif i > heads[0] and (i not in heads or joins[i - 1] != "-" or is_clitic[i]):
            piece = joins[i - 1] + piece
        inner = _split(piece, values[0], values[1], "-~") if marks == "=" else None
        morphemes += inner or [Morpheme(piece, values[0], values[1])]
    return morphemes


def _pieces(text: str, marks: str) -> tuple[list[str], list[str]]:
    cuts = [match.start() for match in _BOUNDARY.finditer(text) if match[0] in marks]
    return [text[a + 1 : b] for a, b in pairwise([-1, *cuts, len(text)])], [text[c] for c in cuts]


def _stems(forms: Sequence[str], glosses: Sequence[str]) -> list[int]:
    """Those whose gloss is a translation, or else the longest."""
    lexical = [i for i, gloss in enumerate(glosses) if _LEXICAL.search(gloss)]
    return lexical or [max(range(len(forms)), key=lambda i: len(forms[i]))]


def _mark(character: str) -> str:
    return character if character in JOINS else ""


def _is_spoken(morphemes: Sequence[Morpheme]) -> bool:
    forms = (m.bare for m in morphemes if not is_unspoken(m.form))
    return any(form == OPEN or (is_word(form) and form != "0") for form in forms)
