"""Readers and writers of dictionaries and corpora. `text` is the one place that decodes."""

import sys

from .corpora import auto, boxer, brackets, conllu, jsonl, tagged

__all__ = ["auto", "boxer", "brackets", "conllu", "jsonl", "tagged"]

# The manual names the writers as `formats.conllu` and so on.
sys.modules.update({f"{__name__}.{name}": globals()[name] for name in __all__})
