"""On Windows, `spacy project run` passes on the quotes around a path as part of it."""

from typing import Any

from spacy import compat
from typer.core import TyperGroup


class UnquotingGroup(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        # No file on Windows has a quote in its name, but the sentence that `show` takes may.
        if compat.is_windows and args[:1] != ["show"]:
            from ..workflow.scaffold import unquoted

            args = [unquoted(argument) for argument in args]
        return super().parse_args(ctx, args)
