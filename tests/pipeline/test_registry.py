import subprocess
import sys

import pytest
from spacy.util import registry
from thinc.api import Config

from spacy_weakccg.pipeline.registry import CLASSES

NAMES = [(kind, name) for kind in CLASSES for name in getattr(registry, kind).get_all()]


@pytest.mark.parametrize(("kind", "name"), NAMES)
def test_every_name_resolves_from_its_saved_config(kind, name):
    bare = Config({"block": {f"@{kind}": name}})
    saved = Config().from_str(registry.fill(bare).to_str())
    built = registry.resolve(saved)["block"]
    assert type(built).__name__ == name.split(".")[0]
    assert Config().from_str(registry.fill(saved).to_str()) == saved


def test_other_users_of_spacy_do_not_pay_for_numba():
    script = """
import sys, spacy, spacy_weakccg.cli
assert spacy.blank("en").has_factory("weak_tagger")
assert "numba" not in sys.modules
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
