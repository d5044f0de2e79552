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

    def __or__(self, later: Self) -> Self:
        return type(self)(**{name: own | getattr(later, name) for name, own in vars(self).items()})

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
        return {
            name: sorted(value)
            if isinstance(value, frozenset)
            else {form: list(value[form]) for form in sorted(value)}
            for name, value in vars(self).items()
        }

    @classmethod
    def from_state(cls, state: Mapping[str, Any]) -> Self:
        values: dict[str, Any] = {
            name: value if isinstance(value, dict) else frozenset(value)
            for name, value in state.items()
        }
        return cls(**values)
