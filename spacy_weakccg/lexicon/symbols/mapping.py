"""The features of one analysis."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from types import MappingProxyType

from ..tag_names import upos_of
from .glosses import gloss_symbols, leipzig_parts
from .tables import SCHEMES, Rule, SymbolTable, table
from .validity import takes, valid, written

_NONE: Mapping[str, str] = MappingProxyType({})
#: UniMorph joins symbols, as in `IN+ESS` and `NOM/ACC`.
_JOINED = re.compile(r"[+/{}]")
_Rows = tuple[tuple[str, str], ...]


def features_of(
    layers: Mapping[str, str], upos: str | None, overrides: Mapping[str, str] = _NONE
) -> str:
    """The UD features of an entry: those that it states, or else those of its symbols.

    `overrides` has the user's rows, which win over the tables'.

    >>> features_of({"symbols": "n f pl", "scheme": "apertium"}, "NOUN")
    'Gender=Fem|Number=Plur'
    """
    if stated := layers.get("features"):
        return valid(stated, upos)
    return _mapped(layers.get("symbols", ""), layers.get("scheme"), upos, (*overrides.items(),))


def features_of_gloss(gloss: str, upos: str | None, overrides: Mapping[str, str] = _NONE) -> str:
    """The UD features of a gloss's labels.

    >>> features_of_gloss("dog-PL-ERG", "NOUN")
    'Case=Erg|Number=Plur'
    """
    symbols = " ".join(gloss_symbols(gloss))
    return symbols and features_of({"symbols": symbols, "scheme": "leipzig"}, upos, overrides)


def unknown_symbols(layers: Mapping[str, str], overrides: Mapping[str, str] = _NONE) -> list[str]:
    """The entry's symbols that neither its scheme's table nor `overrides` has."""
    own = _own((*overrides.items(),))
    readings = _read(layers.get("symbols", ""), layers.get("scheme"), own)
    left = (s for known, symbols in readings[-1:] for s in symbols if not known.has(s))
    return [symbol for symbol in left if not own.has(symbol) and not upos_of(symbol)]


@lru_cache(maxsize=65536)
def _mapped(analysis: str, scheme: str | None, upos: str | None, overrides: _Rows) -> str:
    own = _own(overrides)
    readings, tag = _read(analysis, scheme, own), f"@{upos}"
    usual = [
        rule
        for known, symbols in (*readings, (table("implied"), []))
        for rule in known.rules_for([tag, *symbols])
        if takes(upos, rule.name) and rule.symbols.isdisjoint(own.redefined)
    ]
    values = _values(usual, own.rules_for([tag, *(s for _, symbols in readings for s in symbols)]))
    # Tense alone says nothing of an adjective's finiteness.
    if upos not in (None, "VERB", "AUX") and values.get("VerbForm") == {"Fin"}:
        del values["VerbForm"]
    return valid(written(values), None)


def _values(*sources: Iterable[Rule]) -> dict[str, set[str]]:
    """Each feature's values by its strongest rules. A later source is the stronger."""
    best: dict[str, tuple[tuple[int, ...], set[str]]] = {}
    for order, rules in enumerate(sources):
        for rule in rules:
            rank = (rule.is_stated, order, len(rule.symbols))
            if rule.name not in best or rank > best[rule.name][0]:
                best[rule.name] = rank, set()
            if rank == best[rule.name][0]:
                best[rule.name][1].update(rule.values)
    return {name: values for name, (_, values) in best.items()}


def _read(
    analysis: str, scheme: str | None, own: SymbolTable
) -> list[tuple[SymbolTable, list[str]]]:
    """Tables, each with the single symbols that it is to read.

    With no scheme named, the table that knows the most goes first, and others read what it leaves.
    """
    if scheme in SCHEMES:
        return [(table(scheme), _split(analysis.split(), scheme, own))]
    left, names, readings = _split(analysis.split(), "leipzig", own), [*SCHEMES], []
    if left and left[0].casefold() == "n":  # a noun, though Leipzig's N is neuter
        readings.append((table("apertium"), [left.pop(0)]))
    while left and names:
        name = max(names, key=lambda name: sum(map(table(name).has, left)))
        names.remove(name)
        readings.append((table(name), left))
        left = [symbol for symbol in left if not table(name).has(symbol)]
    return readings


def _split(symbols: list[str], scheme: str, own: SymbolTable) -> list[str]:
    def parts(symbol: str) -> list[str]:
        if own.has(symbol) or any(table(name).has(symbol) for name in SCHEMES if name != "giella"):
            return [symbol]
        if scheme == "leipzig":
            return leipzig_parts(symbol)
        return _JOINED.split(symbol) if scheme == "unimorph" else [symbol]

    return [part for symbol in symbols for part in parts(symbol) if part]


@lru_cache(maxsize=8)
def _own(overrides: _Rows) -> SymbolTable:
    return SymbolTable(dict(overrides))
