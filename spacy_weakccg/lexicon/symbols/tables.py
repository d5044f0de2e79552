"""The tables: a row has symbols, a tab, and the features of an analysis that has them all.

- `@NOUN` is one more symbol, which an analysis has if that is its UPOS tag.
- Of two rows that give one feature, that with more symbols wins. Equals give both values.
- `(Mood=Ind)` is implied: it holds unless another row states a mood.
- `Gender=` takes the feature away, and `_` says that the symbols are known and give nothing.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from importlib.resources import files
from typing import NamedTuple

SCHEMES = ("apertium", "unimorph", "giella", "wiktionary", "leipzig")


class Rule(NamedTuple):
    symbols: frozenset[str]
    name: str
    values: tuple[str, ...]
    is_stated: bool


class SymbolTable:
    def __init__(self, rows: Mapping[str, str]) -> None:
        keyed = {frozenset(key.casefold().split()): cell for key, cell in rows.items()}
        self.symbols = frozenset().union(*keyed)
        #: The symbols that have a row to themselves.
        self.redefined = {s for key in keyed if len(key) == 1 for s in key if s[0] != "@"}
        self._rules: dict[str, list[Rule]] = {}
        for symbols, cell in keyed.items():
            for item in items(cell):
                name, _, values = item.strip("()").partition("=")
                rule = Rule(symbols, name, (*filter(None, values.split(",")),), item[0] != "(")
                self._rules.setdefault(max(symbols), []).append(rule)

    def has(self, symbol: str) -> bool:
        return symbol.casefold() in self.symbols

    def rules_for(self, symbols: Iterable[str]) -> Iterator[Rule]:
        present = frozenset(map(str.casefold, symbols))
        return (r for s in present for r in self._rules.get(s, ()) if r.symbols <= present)


def items(cell: str) -> list[str]:
    return [item for item in map(str.strip, cell.split("|")) if item not in ("", "_")]


def rows(name: str) -> dict[str, str]:
    lines = files(__package__).joinpath(f"{name}.tsv").read_text("utf-8").splitlines()
    return dict(line.split("\t") for line in lines if line and line[0] != "#")


@cache
def table(name: str) -> SymbolTable:
    return SymbolTable(rows(name))
