"""A request's JSON, checked as it is read."""

from typing import Any, TypeVar

from ..errors import WeakCCGError
from ..formats.text import is_unicode

Value = TypeVar("Value")


class Fields:
    def __init__(self, values: Any) -> None:
        self._values: dict[str, Any] = _checked("The request", values, dict)

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def get(self, name: str, kind: type[Value]) -> Value:
        return _checked(name, self._values.get(name), kind)

    def optional(self, name: str, kind: type[Value]) -> Value | None:
        return None if self._values.get(name) is None else self.get(name, kind)

    def items(self, name: str, kind: type[Value]) -> list[Value]:
        return [_checked(f"Each of {name}", item, kind) for item in self.get(name, list)]


def _checked(name: str, value: Any, kind: type[Value]) -> Value:
    if type(value) is not kind:
        raise WeakCCGError(f"{name} must be of the type {kind.__name__}.")
    if "\0" in (text := value if isinstance(value, str) else "") or not is_unicode(text):
        raise WeakCCGError(f"{name} has a character that no text file can hold.")
    return value
