"""Pictures of derivations and dependencies, and reports of scores."""

from .styles import render

__all__ = ["render"]
