"""The features of one analysis."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from types import MappingProxyType

from .tables import SCHEMES, Rule, SymbolTable, table
from .validity import takes, valid, written

_NONE: Mapping[str, str] = MappingProxyType({})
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
    symbols, own = layers.get("symbols", "").split(), _own((*overrides.items(),))
    known = _table_for(symbols, layers.get("scheme")).symbols
    return [s for s in symbols if s.casefold() not in known and s.casefold() not in own.symbols]


@lru_cache(maxsize=65536)
def _mapped(analysis: str, scheme: str | None, upos: str | None, overrides: _Rows) -> str:
    symbols, own = analysis.casefold().split(), _own(overrides)
    present = {*symbols, f"@{upos}".casefold()}
    usual = [
        rule
        for source in (_table_for(symbols, scheme), table("implied"))
        for rule in source.rules_for(present)
        if takes(upos, rule.name) and rule.symbols.isdisjoint(own.redefined)
    ]
    return valid(written(_values(usual, own.rules_for(present))), None)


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


def _table_for(symbols: list[str], scheme: str | None) -> SymbolTable:
    """With no scheme named, the table that knows the most of the symbols."""
    if scheme in SCHEMES:
        return table(scheme)
    folded = {symbol.casefold() for symbol in symbols}
    return max(map(table, reversed(SCHEMES)), key=lambda known: len(folded & known.symbols))


@lru_cache(maxsize=8)
def _own(overrides: _Rows) -> SymbolTable:
    return SymbolTable(dict(overrides))
