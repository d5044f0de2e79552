"""The features of one analysis."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from types import MappingProxyType

from .glosses import leipzig_parts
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


def unknown_symbols(layers: Mapping[str, str], overrides: Mapping[str, str] = _NONE) -> list[str]:
    """The entry's symbols that neither its scheme's table nor `overrides` has."""
    own = _own((*overrides.items(),))
    known, symbols = _read(layers.get("symbols", ""), layers.get("scheme"), own)
    return [s for s in symbols if not (known.has(s) or own.has(s))]


@lru_cache(maxsize=65536)
def _mapped(analysis: str, scheme: str | None, upos: str | None, overrides: _Rows) -> str:
    own = _own(overrides)
    known, symbols = _read(analysis, scheme, own)
    present = {symbol.casefold() for symbol in (*symbols, f"@{upos}")}
    usual = [
        rule
        for source in (known, table("implied"))
        for rule in source.rules_for(present)
        if takes(upos, rule.name) and rule.symbols.isdisjoint(own.redefined)
    ]
    values = _values(usual, own.rules_for(present))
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


def _read(analysis: str, scheme: str | None, own: SymbolTable) -> tuple[SymbolTable, list[str]]:
    """The table and the single symbols. With no scheme named, that which knows the most wins."""
    readings = []
    for name in [scheme] if scheme in SCHEMES else SCHEMES:
        split = {"leipzig": leipzig_parts, "unimorph": _JOINED.split}.get(name, str.split)
        parts = ([s] if own.has(s) else split(s) for s in analysis.split())
        readings.append((table(name), [symbol for part in parts for symbol in part if symbol]))
    return min(readings, key=lambda pair: sum(not pair[0].has(symbol) for symbol in pair[1]))


@lru_cache(maxsize=8)
def _own(overrides: _Rows) -> SymbolTable:
    return SymbolTable(dict(overrides))
