"""The errors that a user can cause and mend. The command line prints them without a traceback."""

from os import PathLike


class WeakCCGError(ValueError):
    """Something is wrong with the data, the settings or a saved model."""


class InputError(WeakCCGError):
    """A file cannot be used. The message starts `path:line:`, as a compiler's does."""

    def __init__(self, path: str | PathLike[str], line: int | None, cause: str) -> None:
        super().__init__(path, line, cause)
        self.path, self.line, self.cause = path, line, cause

    def __str__(self) -> str:
        place = self.path if self.line is None else f"{self.path}:{self.line}"
        return f"{place}: {self.cause}"


class CategoryError(WeakCCGError):
    """A string is not a CCG category."""
