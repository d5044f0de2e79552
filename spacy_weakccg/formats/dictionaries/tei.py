"""A dictionary in TEI, as FreeDict, TEI Lex-0 and the Guidelines' chapter 9 have it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ..text import Line
from .entries import Entry, Notes, headword_entries, joined, layers_of
from .xml_records import read_records, text_of

ROOTS = ("TEI", "TEI.2", "teiCorpus")
#: Each of these has what stands above it, unless it says otherwise.
_LEVELS = ("entry", "entryFree", "hom", "sense", "re")
_GRAMMAR = ("pos", "gen", "number", "case", "per", "tns", "mood", "subc")
#: What `<gram type>` calls them.
_TYPES = {"partOfSpeech": "pos", "gender": "gen", "num": "number", "person": "per", "tense": "tns"}
_TRANSLATIONS = ("trans", "translation", "translationEquivalent")
_INFLECTED = ("infl", "inflected", "paradigm")
#: Words of their own, whose part of speech need not be the entry's.
_OTHER_WORDS = ("compound", "derivative", "phrase")
_SPELLINGS = (None, "lemma", "headword", "standard", "variant", "simple", *_INFLECTED)

_Grammar = dict[str, list[str]]


class _Form(NamedTuple):
    text: str
    grammar: _Grammar
    is_inflected: bool


def parse_tei(lines: Iterable[Line], notes: Notes) -> Iterator[Entry]:
    for line, record in read_records(lines, "entry", "entryFree", "superEntry"):
        analyses = list(_analyses(record, [], {}, [], notes))
        if not analyses:
            notes.lose(line, "entry", "without <orth>")
        glosses: dict[tuple[str, str, str, str], list[str]] = {}
        for analysis, gloss in analyses:
            glosses.setdefault(analysis, []).extend(gloss)
        tagged = {headword for headword, _, tag, _ in glosses if tag}
        for _ in {headword for headword, *_ in glosses} - tagged:
            notes.skip_untagged(line)
        for (headword, form, tag, symbols), gloss in glosses.items():
            if tag:
                layers = layers_of(gloss=joined(gloss))
                yield from headword_entries(line, headword, [form], [tag], notes, layers, symbols)


def _analyses(
    level: Element, forms: list[_Form], above: _Grammar, glosses: list[str], notes: Notes
) -> Iterator[tuple[tuple[str, str, str, str], list[str]]]:
    """Headword, form, part of speech and further symbols, with the glosses of each sense."""
    own = [form for child in level.findall("form") for form in _forms(child, {}, False)]
    if any(not form.is_inflected for form in own):
        if level.tag == "sense":
            own = forms + own
        elif forms and level.tag != "hom":  # a related entry is another word
            above, glosses = {}, []
        forms = own
    else:
        forms = forms + own
    head = next((form for form in forms if not form.is_inflected), forms[0] if forms else None)
    stated = _grammar(level)
    grammar = above | (head.grammar if head in own and head else {}) | stated
    glosses = glosses + _glosses(level)
    below = [child for child in level if child.tag in _LEVELS]
    if head and not any(child.tag in ("hom", "sense") for child in below):
        if "pos" not in grammar and (tags := _translations_tags(level)):
            notes.chose("a translation's part of speech where the entry has none")
            grammar["pos"] = tags
        for form in forms:
            whole = grammar | ({} if form is head else form.grammar)
            symbols = " ".join(v for kind, values in whole.items() if kind != "pos" for v in values)
            for tag in whole.get("pos", [""]):
                yield (head.text, form.text, tag, symbols), glosses
    for child in below:
        yield from _analyses(child, forms, grammar, glosses, notes)


def _forms(form: Element, above: _Grammar, is_inflected: bool) -> Iterator[_Form]:
    grammar = above | _grammar(form)
    is_inflected = is_inflected or form.get("type") in _INFLECTED
    for orth in form.findall("orth"):
        # A printed dictionary gives only the ending of a plural, say.
        if (text := text_of(orth)) and orth.get("extent", "full") == "full":
            named = is_inflected and (kind := orth.get("type")) not in _SPELLINGS
            yield _Form(text, grammar | ({"number": [str(kind)]} if named else {}), is_inflected)
    for inner in form.findall("form"):
        if inner.get("type") not in _OTHER_WORDS:
            yield from _forms(inner, grammar, is_inflected)


def _grammar(parent: Element) -> _Grammar:
    found: _Grammar = {}
    for child in parent:
        if child.tag == "gramGrp":
            for kind, values in _grammar(child).items():
                found.setdefault(kind, []).extend(values)
            if not len(child) and (text := text_of(child)):
                found.setdefault("pos", []).append(text)
        elif child.tag == "gram" or child.tag in _GRAMMAR:
            kind = child.get("type", "pos") if child.tag == "gram" else child.tag
            value = child.get("norm") or text_of(child) or child.get("value")
            if value and kind not in ("collocate", "government", "inflectionType", "iType"):
                found.setdefault(_TYPES.get(kind, kind), []).append(value)
    return found


def _translations(level: Element) -> list[Element]:
    cited = [cit for cit in level.findall("cit") if cit.get("type") in _TRANSLATIONS]
    return cited + level.findall("trans")


def _glosses(level: Element) -> list[str]:
    """Translations, or else definitions."""
    paths = ("quote", "form/orth", "tr")
    found = [e for cit in _translations(level) for path in paths for e in cit.findall(path)]
    return list(map(text_of, found or level.findall("gloss") or level.findall("def")))


def _translations_tags(level: Element) -> list[str]:
    return [tag for cit in _translations(level) for tag in _grammar(cit).get("pos", ())]
