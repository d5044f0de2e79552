"""Classes that a config or a saved model names, and that nothing else has to import."""

from importlib import import_module
from typing import Any


def named(module: str, name: str) -> Any:
    """`module` is under this package."""
    return getattr(import_module(f"spacy_weakccg.{module}"), name)
