"""The user's rows for the tables of symbols, and what the plan says of a dictionary's symbols."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from ..core.wording import counted
from ..errors import FilePath
from ..formats.dictionaries.entries import Entry
from ..formats.text import quote, read_lines
from ..grammar.relations import UPOS
from ..lexicon.symbols import unknown_symbols
from ..lexicon.symbols.tables import items
from ..lexicon.symbols.validity import FEATURE
from ..lexicon.tag_name_tables import NAMES

_SHOWN = 12
_EXAMPLE = "pl<TAB>Number=Plur, or _ for no feature"


def read_feature_map(path: FilePath, encoding: str | None = None) -> dict[str, str]:
    """Rows of symbols, a tab and features, as in the tables of `lexicon/symbols/`."""
    rows: dict[str, str] = {}
    for line in read_lines(path, encoding):
        key, _, cell = map(str.strip, line.text.partition("\t"))
        if not (key or cell) or key.startswith("#") or (not rows and cell.lower() == "features"):
            continue
        if not (key and cell):
            raise line.error(f"{quote(line.text)} is not symbols<TAB>features; write {_EXAMPLE}")
        for item in items(cell):
            plain = item[1:-1] if item[0] + item[-1] == "()" else item
            if not FEATURE.fullmatch(plain + "None" * plain.endswith("=")):
                raise line.error(f"{quote(item)} is no UD feature; write {_EXAMPLE}")
        for symbol in key.split():
            if symbol[0] == "@" and symbol[1:] not in UPOS:
                raise line.error(f"{quote(symbol)} names no UPOS tag; write one such as @NOUN")
        if rows.setdefault(" ".join(sorted(key.casefold().split())), cell) != cell:
            raise line.error(f"{quote(key)} has an earlier row with other features; keep one")
    return rows


def layers_with_symbols(entry: Entry, feature_map: Mapping[str, str]) -> Mapping[str, str]:
    """The tag's own name may tell features too: `n.masc`, or any that the user's table has."""
    symbols = entry.layers.get("symbols", "").split()
    if entry.layers.get("scheme"):
        return entry.layers
    if entry.tag.casefold() in feature_map:
        symbols.append(entry.tag)
    elif entry.tag != entry.tag.upper() and not entry.tag.isalnum():
        # Less the part of speech, as the French `nom` is no nominative.
        details = [w for w in re.findall(r"\w+", entry.tag) if w.lower() not in NAMES]
        symbols = details + [s for s in symbols if s not in entry.tag.split()]
    elif entry.tag.lower() == "nom" and symbols[:1] == [entry.tag]:
        del symbols[0]
    return {**entry.layers, "symbols": " ".join(symbols)}


def symbol_lines(entries: Iterable[Entry], feature_map: Mapping[str, str]) -> Iterator[str]:
    """Names the symbols that give no feature because no table has them, the commonest first."""
    analyses = Counter(
        (entry.layers["symbols"], entry.layers.get("scheme", ""), entry.tag)
        for entry in entries
        if "symbols" in entry.layers and "features" not in entry.layers
    )
    unknown = Counter[str]()
    for (symbols, scheme, tag), count in analyses.items():
        found = unknown_symbols({"symbols": symbols, "scheme": scheme}, feature_map)
        unknown.update(dict.fromkeys((symbol for symbol in found if symbol != tag), count))
    if unknown:
        named = ", ".join(f"{symbol} ({n:,})" for symbol, n in unknown.most_common(_SHOWN))
        yield (
            f"{counted(len(unknown), 'symbol')} in no table, so without features unless "
            f"--feature-map says: {named}{', ...' * (len(unknown) > _SHOWN)}"
        )
