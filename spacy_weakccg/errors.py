"""The errors that a user can cause and mend. The command line prints them without a traceback."""

from os import PathLike
from typing import TypeAlias

FilePath: TypeAlias = str | PathLike[str]


class WeakCCGError(ValueError):
    """Something is wrong with the data, the settings or a saved model."""


class InputError(WeakCCGError):
    """A file cannot be used. The message starts `path:line:`, as a compiler's does."""

    def __init__(self, path: FilePath, line: int | None, cause: str) -> None:
        super().__init__(path, line, cause)
        self.path, self.line, self.cause = path, line, cause

    def __str__(self) -> str:
        place = self.path if self.line is None else f"{self.path}:{self.line}"
        return f"{place}: {self.cause}"


class CategoryError(WeakCCGError):
    """A string is not a CCG category."""


def brief(error: BaseException) -> str:
    """Another library's error on one line, without the whole config that spaCy's often print."""
    lines = [line for line in str(error).splitlines() if not line.startswith("{")]
    text = " ".join(" ".join(lines).split()) or type(error).__name__
    return text if len(text) <= 300 else f"{text[:297]}..."
