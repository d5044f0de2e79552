"""What the formats of field linguists share: a line of text, its metadata and its glossed words."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from ...annotation.sentence import Sentence
from ...core.wording import counted
from ..text import Line
from .layers import layer
from .morphemes import Morpheme, Word, aligned_words, is_unspoken, is_word
from .passage import Passage
from .spelling import Span, find_words, spell_parts, tokens_of, without_punctuation

__all__ = ["Interlinear", "Morpheme", "Word", "aligned_words", "noting_unaligned", "tidy"]


@dataclass
class Interlinear:
    line: Line
    #: If this is empty, the words make it.
    text: str
    id: str | None = None
    words: Sequence[Word] = ()
    #: As `Sentence.comments`. Empty ones are left out.
    comments: dict[str, str] = field(default_factory=dict)
    #: False if it has tiers that could not be shared out among its words.
    is_aligned: bool = True

    def __post_init__(self) -> None:
        self.text = tidy(self.text) or _spelt(self.words)
        self.comments = {name: tidy(v) for name, v in self.comments.items() if v.strip()}

    @classmethod
    def of_tiers(
        cls,
        line: Line,
        text: str,
        id: str | None,
        forms: Sequence[str],
        glosses: Sequence[str] = (),
        categories: Sequence[str] = (),
        tiers: Mapping[str, Sequence[str]] | None = None,
        comments: Mapping[str, str] | None = None,
    ) -> Self:
        """From cells, as `aligned_words` takes them. A tier that does not fit stays as a comment.

        Without `forms`, the cells stand under the words of the text.
        """
        rows = {"gloss": glosses, "pos": categories, **(tiers or {})}
        is_segmented = bool(forms)
        if not forms and any(rows.values()):
            forms = text.split()
        fitting = {name: fit for name, cells in rows.items() if (fit := _fitted(cells, forms))}
        left = {name: cells for name, cells in rows.items() if cells and name not in fitting}
        bare = [without_punctuation(form) for form in forms]
        words = aligned_words(bare, fitting.pop("gloss", ()), fitting.pop("pos", ()), fitting) or []
        for name, cells in list(left.items()):
            if fit := _fitted(cells, [word.spelling for word in words]):
                _give(words, name, fit)
                del left[name]
        words = [w if is_segmented and is_word(w.spelling) else _whole(w) for w in words]
        if not text.strip():  # the morphemes have the punctuation
            text = _spelt(aligned_words(forms) or ())
        kept = {**(comments or {}), **{name: " ".join(cells) for name, cells in left.items()}}
        return cls(line, text, id, words, kept, not left)

    def passage(self) -> Sentence | Passage:
        """Its own words if it has any, and else prose for a tokeniser."""
        if self.words:
            return self.sentence()
        return Passage(self.text, self.id, comments=self.comments)

    def sentence(self) -> Sentence:
        """Clitics become multiword tokens, affixes stay, and punctuation comes from the text.

        Analysed words that the text lacks, such as zeros, are listed in the comment `unspoken`.
        """
        text, comments = self.text, dict(self.comments)
        spoken = [w for w in self.words if w.spelling and not is_unspoken(w.spelling)]
        spoken = [_composed(word) for word in spoken]
        spans = find_words(text, spoken) if spoken else list(tokens_of(text))
        if spans is None:
            comments["original_text"], text = text, _spelt(spoken)
            spans = find_words(text, spoken) or list(tokens_of(text))
        rows: list[tuple[str, bool, Word]] = []
        fused = []
        for span in spans:
            for start, end, parts in _tokens(text, span):
                token, is_spaced = text[start:end], text[end : end + 1] in (" ", "")
                if len(parts) > 1:
                    fused.append((len(rows), len(rows) + len(parts), token))
                    forms = ["".join(form.split()) for form in spell_parts(token, parts)]
                    rows += [(form, False, part) for form, part in zip(forms, parts[:-1])]
                    token = forms[-1]
                rows.append((token, is_spaced, parts[-1]))
        placed = {id(word) for span in spans for word in span.words}
        if unspoken := [_cited(word) for word in self.words if id(word) not in placed]:
            comments["unspoken"] = "; ".join(filter(None, unspoken))
        words = [word for _, _, word in rows]
        misc = [word.all_tiers for word in words]
        return Sentence(
            [form for form, _, _ in rows],
            [is_spaced for _, is_spaced, _ in rows],
            layer(word.category or None for word in words),
            source=self.line.source,
            id=self.id,
            lemmas=layer(word.lemma or None for word in words),
            glosses=layer(word.gloss or word.glossed or None for word in words),
            morphemes=layer(word.segmented or None for word in words),
            morpheme_glosses=layer(word.glossed or None for word in words),
            fused=fused,
            comments={name: value for name, value in comments.items() if value},
            misc=misc if any(misc) else None,
        )


def noting_unaligned(items: Iterable[Interlinear], notes: list[str]) -> Iterator[Interlinear]:
    """The items, and at their end a note of those whose tiers did not fit."""
    lines = []
    for item in items:
        if not item.is_aligned:
            lines.append(item.line.number)
        yield item
    if lines:
        notes.append(
            f"{counted(len(lines), 'sentence')} whose tiers differ in length, with those tiers "
            f"kept as comments (first on line {lines[0]})"
        )


def tidy(text: str) -> str:
    """XML may spell accents as references, which the decoder cannot compose."""
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _fitted(cells: Sequence[str], forms: Sequence[str]) -> Sequence[str] | None:
    """A cell for each form. Punctuation is often left unglossed, or glossed as itself."""
    if len(cells) == len(forms):
        return cells
    spoken = [i for i, form in enumerate(forms) if is_word(form)]
    for values in (cells, [cell for cell in cells if is_word(cell) or cell[:1] in "*?"]):
        if cells and len(values) == len(spoken):
            placed = dict(zip(spoken, values))
            return [placed.get(i, "") for i in range(len(forms))]
    return None


def _give(words: Sequence[Word], name: str, cells: Sequence[str]) -> None:
    """A tier that has a cell for each word, beside others that have one for each morpheme."""
    for word, cell in zip(words, cells):
        if name == "gloss":
            word.gloss = cell
        elif name == "pos":
            word.tag = cell
        else:
            word.tiers[name] = cell


def _whole(word: Word) -> Word:
    """Punctuation is no stem, nor is a word of the text line for having no boundary in it."""
    if len(word.morphemes) > 1:
        return word
    form, gloss = word.morphemes[0].form, word.gloss or word.glossed
    is_echo = gloss == form and not is_word(form)
    return Word(form, "" if is_echo else gloss, word.category, [], word.all_tiers)


def _spelt(words: Sequence[Word]) -> str:
    return tidy(" ".join(word.spelling for word in words if not is_unspoken(word.spelling)))


def _composed(word: Word) -> Word:
    """An affix may be a bare accent, which the text has composed with its letter."""
    if tidy(word.spelling) != word.spelling:
        word.form = tidy(word.spelling)
    return word


def _tokens(text: str, span: Span) -> Iterator[tuple[int, int, list[Word]]]:
    """No word holds a space: a clitic written apart is a token, and a phrase is several."""
    parts = [part for word in span.words for part in word.parts()] or [Word()]
    if " " not in text[span.start : span.end]:
        yield span.start, span.end, parts
        return
    pieces = list(tokens_of(text, span.start, span.end))
    inner = [piece for piece in pieces if is_word(text[piece.start : piece.end])] or pieces
    shares = {piece: [part] for piece, part in zip(inner, parts)}
    if len(parts) >= len(inner):
        shares[inner[-1]] = parts[len(inner) - 1 :]
    else:
        # The lemma and tag of a phrase are not those of its first word.
        head = parts[0]
        bound = [replace(m, lemma="*", category="") for m in head.morphemes]
        shares = {inner[0]: [replace(head, tag="", morphemes=bound, tiers=_with_tag(head))]}
        if parts[1:]:
            shares[inner[-1]] = [Word(text[inner[-1].start : inner[-1].end]), *parts[1:]]
    yield from ((piece.start, piece.end, shares.get(piece, [Word()])) for piece in pieces)


def _with_tag(phrase: Word) -> dict[str, str]:
    return phrase.tiers | {"PhrasePos": phrase.category}


def _cited(word: Word) -> str:
    values = [word.gloss, word.glossed, word.category, *word.all_tiers.values()]
    form = word.segmented or word.form
    said = [value for value in dict.fromkeys(values) if value not in ("", form, "∅")]
    return " ".join([form, *said]) if said or is_word(form) else ""
