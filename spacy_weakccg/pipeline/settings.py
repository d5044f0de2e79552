"""Which of a component's settings the user has changed."""

import json
from typing import Any

from spacy.language import Language
from spacy.util import registry


def changed_settings(nlp: Language, name: str) -> dict[str, Any]:
    """spaCy fills a config in with the defaults, so it is compared with those, filled in too."""
    defaults = nlp.get_pipe_meta(name).default_config or {}
    filled = registry.fill({"defaults": defaults}, validate=False)["defaults"]
    own = {key: _plain(value) for key, value in nlp.get_pipe_config(name).items()}
    return {key: own[key] for key in defaults if key in own and own[key] != _plain(filled[key])}


def _plain(value: Any) -> Any:
    """A tuple comes back from a config file as a list."""
    return json.loads(json.dumps(value, default=repr))
