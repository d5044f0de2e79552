"""`FineTuning.v1`."""

from dataclasses import replace

from thinc.api import Model

from ..universal import tuning


def FineTuning(
    model: Model | None = None,
    updates: int = 300,
    rate: float = 0.0015,
    dropout: float = 0.3,
    word_dropout: float = 0.3,
    temperature: float = 1.6,
) -> tuning.FineTuning:
    """`FineTuning.v2` for a parser that leaves the tagger's parts of speech as they are."""
    return replace(tuning.VERSION_1, **locals())
