"""Interlinear texts as FieldWorks (FLEx) exports them."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from xml.etree.ElementTree import Element

from ...core.wording import counted
from ..dictionaries.xml_records import read_records
from ..text import Line
from .interlinear import Interlinear, Morpheme, Word, tidy
from .layers import OPEN
from .morphemes import JOINS, is_word

#: The names in MISC of the items that have no layer, or are in a further language.
_OF_WORDS = {"txt": "Form", "gls": "Gloss", "pos": "Pos"}
_OF_MORPHEMES = {"txt": "MSeg", "gls": "MGloss", "msa": "MPos", "cf": "MLemma", "hn": "MHomograph"}
_ROLES = {"txt": "text", "cf": "text", "gls": "gloss", "pos": "tag", "msa": "tag"}
#: The quotation marks that close each one, in German, Czech, Danish or Polish use.
_CLOSERS = {"„": "“”", "‚": "‘’", "»": "«", "›": "‹", "«": "»", "‹": "›", '"': '"'}

#: The main writing system of each type of item, under `word` and under `morph`.
_Systems = dict[tuple[str, str], str]


def parse_flextext(
    lines: Iterable[Line], notes: list[str], chosen: Mapping[str, str] | None = None
) -> Iterator[Interlinear]:
    """`chosen` gives a role to a writing system, or leaves out that or a type of item."""
    systems: _Systems = {}
    languages: dict[str, None] = {}
    names, guesses = Counter[str](), 0
    for count, (line, text) in enumerate(read_records(lines, "interlinear-text"), 1):
        # Older exports call a phrase `word`.
        phrases = text.findall(".//phrases/*")
        _leave_out(text, [name for name, role in (chosen or {}).items() if role == "ignore"])
        guesses += _mark_guesses(text)
        systems = _systems(phrases, chosen or {}) | systems
        title = _item(text, "title-abbreviation") or _item(text, "title")
        names[title] += 1
        title += f"{'-' * bool(title)}{names[title]}" * (names[title] > 1)
        header = {"newdoc id": title or f"text{count}"} | _comments(text)
        media = {m.get("guid"): m.get("location", "") for m in text.iterfind("media-files/media")}
        analysed = [list(_words(phrase, systems, line)) for phrase in phrases]
        _name_as_words([word for words in analysed for word in words])
        for number, (phrase, words) in enumerate(zip(phrases, analysed), 1):
            own = _item(phrase, "txt", systems.get(("word", "txt")))
            if not (written := own or _joined([w.form for w in words]) or _item(phrase, "txt")):
                continue
            id = ".".join(filter(None, (title, _item(phrase, "segnum") or str(number))))
            times = [phrase.get(f"{edge}-time-offset", "") for edge in ("begin", "end")]
            comments = header | {
                "speaker_id": phrase.get("speaker", ""),
                "sent_timecode": ", ".join(times) if all(times) else "",
                "sound_url": media.get(phrase.get("media-file"), ""),
            }
            comments |= {
                k: v for k, v in _comments(phrase).items() if v != written or k[:3] != "txt"
            }
            languages |= {name[5:]: None for name in comments if name.startswith("text_")}
            header = {}
            yield Interlinear(line, written, id, words, comments)
    notes += _choices(systems, languages, guesses)


def _choices(systems: _Systems, languages: Iterable[str], guesses: int) -> Iterator[str]:
    if system := systems.get(("word", "txt")):
        yield f"text in the writing system '{system}'"
    if system := systems.get(("morph", "gls")) or systems.get(("word", "gls")):
        yield f"glosses in '{system}'"
    sources = {"words": ("word", "pos"), "stems": ("morph", "msa")}
    if tagged := [name for name, key in sources.items() if key in systems]:
        yield f"tags from the categories of {', or else of '.join(tagged)}"
    if languages:
        yield "translations in " + ", ".join(f"'{language}'" for language in languages)
    if guesses:
        yield f"{counted(guesses, 'item')} that FLEx only guessed, kept in MISC and not learnt from"


def _items(parent: Element) -> Iterator[tuple[str, str, str]]:
    """The type, writing system and text of each. FLEx writes stars for a missing one."""
    for item in parent.iterfind("item"):
        text, type = tidy("".join(item.itertext())), item.get("type", "")
        if text and (type == "punct" or text != "***"):
            yield type, item.get("lang", ""), text


def _item(parent: Element, type: str, system: str | None = None) -> str:
    return next((t for kind, s, t in _items(parent) if kind == type and system in (None, s)), "")


def _leave_out(text: Element, names: Sequence[str]) -> None:
    for item in text.iter("item"):
        if item.get("type") in names or item.get("lang") in names:
            item.clear()


def _mark_guesses(text: Element) -> int:
    """Renames the items that no person approved, so that they fill no layer."""
    guessed = [e for e in text.iter() if e.get("analysisStatus", "").startswith("guess")]
    items = {item for element in guessed for item in element.iter("item") if item.text}
    spellings = set(text.iterfind(".//words/word/item[@type='txt']"))
    for item in items - spellings:
        item.set("type", f"guessed-{item.get('type')}")
    return len(items - spellings)


def _systems(phrases: Sequence[Element], chosen: Mapping[str, str]) -> _Systems:
    """The fullest of each, or English if it is nearly as full. FLEx lists the baseline first."""
    counts = defaultdict[tuple[str, str], Counter[str]](Counter)
    for word in (word for phrase in phrases for word in phrase.iterfind("words/word")):
        for parent in (word, *word.iterfind("morphemes/morph")):
            for type, system, _ in _items(parent):
                counts[parent.tag, type][system] += 1
    found = {}
    for key, seen in counts.items():
        fullest, most = seen.most_common(1)[0]
        usual = "en" if key[1] == "gls" and seen["en"] > 0.8 * most else fullest
        found[key] = next((s for s in seen if chosen.get(s) == _ROLES.get(key[1], "")), usual)
    return found


def _comments(parent: Element) -> dict[str, str]:
    found: dict[str, str] = {}
    for type, system, text in _items(parent):
        if type != "segnum":
            name = "_".join(filter(None, ("text" if type == "gls" else type, system)))
            name = "translation" if name == "text" else name
            found[name] = f"{found[name]} | {text}" if name in found else text
    return found


def _fields(
    parent: Element, systems: _Systems, names: dict[str, str]
) -> tuple[dict[str, str], dict[str, str]]:
    """The items in their main writing system by type, and the rest by their names in MISC."""
    main, tiers = dict[str, str](), dict[str, str]()
    items = list(_items(parent))
    present = {(type, system) for type, system, _ in items}
    for type, system, text in items:
        own = systems.get((parent.tag, type))
        # A category that has no name in the main language is exported under another.
        is_main = system == own or (type in ("pos", "msa") and (type, own) not in present)
        kind = type.removeprefix("guessed-")
        name = "Guessed" * (kind != type) + names.get(kind, kind)
        if type in names and is_main and type not in main:
            main[type] = text
        elif type != "punct":
            tiers[f"{name}_{system}" if type in names and system else name] = text
    return main, tiers


def _words(phrase: Element, systems: _Systems, line: Line) -> Iterator[Word]:
    for word in phrase.iterfind("words/word"):
        main, tiers = _fields(word, systems, _OF_WORDS)
        # A word of another language has only its own writing system.
        if form := main.get("txt") or _item(word, "txt"):
            morphs = word.findall("morphemes/morph")
            morphemes = [_morpheme(morph, systems, not i) for i, morph in enumerate(morphs)]
            tiers = {k: v for k, v in tiers.items() if v != form or not k.startswith("Form")}
            found = Word(
                form, main.get("gls", ""), _category(main.get("pos", "")), morphemes, tiers
            )
            if all(morpheme.form == OPEN for morpheme in morphemes):  # guessed, or not exported
                found.gloss = found.gloss or found.glossed
                found.tag, found.tiers, found.morphemes = found.category, found.all_tiers, []
            yield found
        elif marks := _item(word, "punct"):
            yield from map(Word, marks.split())
        elif word.find("morphemes") is not None:
            raise line.error(
                "a word of this text has morphemes but no spelling; export it with the Word line"
            )


def _morpheme(morph: Element, systems: _Systems, is_first: bool) -> Morpheme:
    """Its type says how it is joined, since a project may choose its own marks."""
    main, tiers = _fields(morph, systems, _OF_MORPHEMES)
    form, type = main.get("txt") or _item(morph, "txt") or main.get("cf", ""), morph.get("type", "")
    if type and (bare := form.strip(JOINS + "*")):
        mark = "=" if type.endswith("clitic") else "-" if type.endswith("fix") else ""
        is_before = type.startswith(("pre", "pro")) or (is_first and not type.startswith("en"))
        form = bare + mark if is_before else mark + bare
    lemma = main.get("cf", "")
    tiers |= {"MType": type, "MHomograph": main.get("hn", "")}
    if lemma.strip(JOINS) != form.strip(JOINS):
        tiers["MLemma"] = lemma
    return Morpheme(form or OPEN, main.get("gls", ""), _category(main.get("msa", "")), lemma, tiers)


def _category(name: str) -> str:
    """FLEx puts `<Not Sure>` in angle brackets, in whatever language it speaks."""
    return name if is_word(name) and not (name.startswith("<") and name.endswith(">")) else ""


def _name_as_words(words: Sequence[Word]) -> None:
    """A stem's `n` is a word's `noun`. The words that have both show which names are one."""
    names = defaultdict[str, Counter[str]](Counter)
    for word in words:
        if word.tag and (own := Word(morphemes=word.morphemes).host.category):
            names[own][word.tag] += 1
    for word in words:
        if not word.tag and (seen := names.get(word.host.category)):
            word.tag = seen.most_common(1)[0][0]


def _joined(tokens: Sequence[str]) -> str:
    """The export keeps no spaces, so punctuation goes where it usually does."""
    text, is_open = "", True
    awaited: list[str] = []
    for i, token in enumerate(tokens):
        if is_word(token):
            text += token if is_open else f" {token}"
            is_open = False
            continue
        for place, mark in enumerate(token):
            kind, rest = unicodedata.category(mark), "".join(tokens[i + 1 :])
            if awaited and mark in awaited[-1]:
                opens, closes = False, bool(awaited.pop())
            else:
                opens = (
                    kind in ("Ps", "Pi")
                    or mark in '¿¡"'
                    or (mark in "»›" and _CLOSERS[mark] in rest)
                )
                opens &= is_word(rest)
                closes = not opens and kind in ("Po", "Pe", "Pf", "Pi")
                awaited += [_CLOSERS[mark]] if opens and mark in _CLOSERS else []
            is_joined = is_open or closes or (place and not opens)
            text += mark if is_joined else f" {mark}"
            is_open = opens
    return text
