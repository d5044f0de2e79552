"""What each tier, column or marker of glossed text holds: by `--tier`, its name, or its content."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from ...errors import WeakCCGError

#: `other` is kept, but is given to no model. `ignore` is left out.
ROLES = (
    *("text", "id", "speaker", "words", "morphemes", "gloss", "tag", "translation"),
    *("other", "ignore"),
)
#: The roles of the tiers that divide the text.
PARTS = ("words", "morphemes")
#: The likeliest first.
TEXT_NAMES = (
    *("tx", "transcription", "transcript", "trs", "orthography", "orth", "txt", "text", "t"),
    *("utterance", "utterances", "utt", "sentence", "speech", "spch"),
)
#: Words in the names of tiers. The first role that fits wins, so `word-gls` is a gloss.
_NAMES = {
    "other": r"notes?|nt|comments?|title|gestures?|phonetic|ipa|lit|literal|graid|cf|hn|type",
    "tag": r"ps|pos|msa|upos",
    "translation": r"ft\w?|free|tra(?:nsl|du)\w*",
    "gloss": r"gloss\w*|gls?|g[en]",
    "id": r"ref|reference|segnum|id",
    "speaker": r"speaker|participant",
    "morphemes": r"morph\w*|mb",
    "words": r"words?|wd",
    "text": "|".join(TEXT_NAMES),
}
_ABBREVIATION = re.compile(r"(?<![^\W\d_])(?:[A-Z]{2,}|[123](?i:sg|pl|du))(?![^\W\d_])")
_CATEGORY = re.compile(
    r"n|v[it]?|noun|verb|adj|adv|pro|pron|pn|propn|det|dem|num|adp|prep|postp?|[cs]?conj|aux"
    r"|part|prt|interj|intj|punct|[sp]fx|suff?|clitic",
    re.I,
)
#: Common words of the languages that most translations are in.
_COMMON = {
    "en": "the and is was of to he she they we it that with you his her",
    "fr": "le les et est il elle ils une des du dans je pas qui au",
    "es": "el los las y es del una por con para él ella está su",
}

#: A tier's cells in each sentence: its words, or the annotations that divide the sentence.
Cells = Sequence[Sequence[str]]


def parse_choices(options: Iterable[str]) -> dict[str, str]:
    """The role of each tier that `--tier ROLE=NAME` names."""
    chosen = {}
    for option in options:
        role, _, name = (part.strip() for part in option.partition("="))
        if role not in ROLES or not name:
            raise WeakCCGError(
                f"--tier {option} is not ROLE=NAME, as in gloss=ge. The roles: {', '.join(ROLES)}."
            )
        chosen[name] = role
    return chosen


def name_words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.lower())


def role_by_name(words: Sequence[str]) -> str | None:
    fitting = (role for role, names in _NAMES.items() if any(re.fullmatch(names, w) for w in words))
    return next(fitting, None)


def find_roles(
    tiers: Mapping[str, Cells], known: Mapping[str, str], text: Cells, aligned: Collection[str]
) -> dict[str, str]:
    """The role of every tier. Content decides those that are not `known`, if it is clear.

    The `aligned` tiers have a cell for each word or morpheme of the `text`.
    """
    roles = dict(known)

    def give(role: str, fitting: Iterable[str]) -> None:
        if role not in roles.values() and (
            name := next((n for n in fitting if n not in roles), "")
        ):
            roles[name] = role

    parts = [name for name in tiers if name in aligned]
    wholes = [name for name in tiers if name not in aligned]
    spelt = [name for name in parts if _likeness(tiers[name], text) > 0.6]
    give("words", (name for name in spelt if not _has_joins(tiers[name])))
    give("morphemes", (name for name in spelt if _has_joins(tiers[name])))
    give("tag", (name for name in parts if _share(tiers[name], _is_category) > 0.7))
    give("gloss", (name for name in parts if name not in spelt and _is_gloss(tiers[name], text)))
    give("id", (name for name in wholes if is_reference(tiers[name])))
    give("translation", (name for name in wholes if _is_translation(tiers[name], text)))
    return {name: roles.get(name, "other") for name in tiers}


def describe_roles(roles: Iterable[tuple[str, str]]) -> list[str]:
    """For the plan, from each tier's name and role."""
    named: dict[str, dict[str, None]] = {}
    for name, role in roles:
        named.setdefault(role, {})[name] = None
    phrases = {"id": "IDs from", "gloss": "glosses from", "other": "also kept:"}
    phrases |= {"ignore": "left out:", "text": "text from"}
    return [
        f"{phrases.get(role, role.removesuffix('s') + 's from')} {', '.join(named[role])}"
        for role in ROLES
        if role in named
    ]


def unmatched(chosen: Iterable[str], names: Collection[str]) -> list[str]:
    """For the plan. It is no error, as one `--tier` serves all the files of a command."""
    return [f"no tier {name}, which --tier names" for name in chosen if name not in names]


def comment_name(tier: str) -> str:
    """One that CoNLL-U can hold, in MISC too, and that has no meaning there."""
    name = re.sub(r"[^\w@-]+", "_", tier).strip("_") or "tier"
    return f"{name}_tier" if name in ("text", "sent_id", "newdoc", "newpar", "status") else name


def translation_name(tier: str, language: str, cells: Cells) -> str:
    """`text_en` and its like, if the file, the tier's name or its words tell the language."""
    *first, last = name_words(tier) or [""]
    if not language and first and len(last) in (2, 3) and not role_by_name([last]):
        language = last
    if re.fullmatch(r"[a-z]{2,3}(-\w+)*", language) and language != "und":
        return f"text_{language}"
    words = [word for own in cells for word in name_words(" ".join(own))]
    counts = {code: sum(map(set(own.split()).__contains__, words)) for code, own in _COMMON.items()}
    best = max(counts, key=counts.__getitem__)
    is_clear = 10 * counts[best] > len(words) and 3 * counts[best] > 2 * sum(counts.values())
    return f"text_{best}" if is_clear else "translation"


def is_reference(tier: Cells) -> bool:
    values = [" ".join(cells) for cells in tier if any(cells)]
    are_numbered = all(re.fullmatch(r"\S*\d\S*", value) for value in values)
    return are_numbered and len(set(values)) == len(values) == len(tier) > 0


def _is_category(cell: str) -> bool:
    return bool(_CATEGORY.fullmatch(cell.strip("-=")))


def _has_joins(tier: Cells) -> bool:
    return _share(tier, lambda cell: "-" in cell or "=" in cell) > 0.1


def _is_gloss(tier: Cells, text: Cells) -> bool:
    """Labels of syntax or reference are few, or lack Leipzig's capitals, or have nothing else."""
    kinds, words = ({cell for cells in own for cell in cells} for own in (tier, text))
    is_mixed = 0.05 < _share(tier, lambda cell: bool(_ABBREVIATION.search(cell))) < 0.95
    return is_mixed and len(kinds) > len(words) / 3


def _is_translation(tier: Cells, text: Cells) -> bool:
    """Unlike notes, it is nearly always there, and is about as long as the text."""
    sizes = [(len("".join(own)), len("".join(other))) for own, other in zip(tier, text)]
    fitting = sum(other / 3 < own < other * 4 for own, other in sizes)
    is_varied = len({tuple(cells) for cells in tier}) > len(tier) / 2
    is_prose = sum(map(len, tier)) > 1.5 * len(tier)
    return is_varied and is_prose and fitting > 0.7 * len(text) and _likeness(tier, text) < 0.6


def _likeness(tier: Cells, text: Cells) -> float:
    """The share of a tier's pairs of letters that the text of the same sentence has."""
    shared = total = 0
    for cells, words in zip(tier, text):
        own, whole = ("".join(filter(str.isalpha, "".join(c).lower())) for c in (cells, words))
        shared += sum(own[i : i + 2] in whole for i in range(len(own) - 1))
        total += max(len(own) - 1, 0)
    return shared / max(total, 1)


def _share(tier: Cells, test: Callable[[str], bool]) -> float:
    filled = [cell for cells in tier for cell in cells if cell]
    return sum(map(test, filled)) / max(len(filled), 1)
