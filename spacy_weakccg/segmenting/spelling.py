"""What a tokenizer has learnt about words. Every word in it is folded."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from .characters import fold


@dataclass(frozen=True)
class Spelling:
    #: The marks that are letters inside a word, at its start and at its end.
    inner: frozenset[str] = frozenset()
    initial: frozenset[str] = frozenset()
    final: frozenset[str] = frozenset()
    #: Known words that a rule might otherwise split.
    whole: frozenset[str] = frozenset()
    #: Known words with spaces in them.
    phrases: frozenset[str] = frozenset()
    proclitics: frozenset[str] = frozenset()
    enclitics: frozenset[str] = frozenset()
    #: The marks that end a word wherever a letter follows, as in Malagasy `zon'olona`.
    eliding: frozenset[str] = frozenset()
    #: Forms that annotated sentences write as several tokens, without a space.
    cuts: Mapping[str, Sequence[str]] = field(default_factory=dict)
    #: The words of each multiword token.
    splits: Mapping[str, Sequence[str]] = field(default_factory=dict)
    #: The clitics that a dictionary marks, `=at`, each with its spelling there; and the words
    #: that they are split from.
    bound: Mapping[str, str] = field(default_factory=dict)
    hosts: frozenset[str] = frozenset()
    #: Whether the words of `Del` are `De el`. In a tokenizer of format 1, they are `de el`.
    keeps_case: bool = False
    #: Whether `</b>`, `#topic` and `@name` are a token each. In format 1, they are not.
    markup: bool = False

    def __or__(self, later: Self) -> Self:
        return type(self)(**{name: own | getattr(later, name) for name, own in vars(self).items()})

    def unsplit(self) -> Self:
        """With no multiword tokens."""
        whole = self.whole.union(self.splits)
        return replace(self, whole=whole, splits={}, bound={}, hosts=frozenset())

    def without(self, form: str) -> Self:
        """With nothing known of this form."""
        key = fold(form)
        return replace(
            self,
            whole=self.whole - {key},
            cuts={other: cut for other, cut in self.cuts.items() if other != key},
            splits={other: words for other, words in self.splits.items() if other != key},
        )

    def to_state(self) -> dict[str, Any]:
        return {name: _plain(value) for name, value in vars(self).items()}

    @classmethod
    def from_state(cls, state: Mapping[str, Any]) -> Self:
        values: dict[str, Any] = {
            name: value if isinstance(value, dict | bool) else frozenset(value)
            for name, value in state.items()
        }
        return cls(**values)


def _plain(value: Any) -> Any:
    """In a fixed order, so that one tokenizer has one file."""
    if isinstance(value, Mapping):
        return {key: _plain(value[key]) for key in sorted(value)}
    if isinstance(value, frozenset):
        return sorted(value)
    return list(value) if isinstance(value, tuple) else value
