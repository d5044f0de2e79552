"""A program or config that was written against a release still works. See `record.py`."""

import json
import runpy
from pathlib import Path

import pytest
from spacy.util import load_model_from_config
from thinc.api import Config

HERE = Path(__file__).parent
RECORDS = {path.stem: json.loads(path.read_text()) for path in sorted(HERE.glob("*.json"))}
CONFIGS = [(release, name) for release, record in RECORDS.items() for name in record["configs"]]


def positional(parameters):
    return [p.split()[0] for p in parameters if "POSITIONAL" in p]


def breaks(name, old, new):
    """Whether a call or a setting that `old` allowed can fail under `new`."""
    is_lost = any(p not in new and p.removesuffix(" required") not in new for p in old)
    is_demanded = any(p.endswith(" required") and p not in old for p in new)
    # A config names every setting, so their order is free.
    is_moved = name[0] != "@" and positional(new)[: len(positional(old))] != positional(old)
    return is_lost or is_demanded or is_moved


@pytest.mark.parametrize("release", RECORDS)
def test_every_name_still_takes_what_it_took(release):
    today = runpy.run_path(str(HERE / "record.py"))["interface"]()
    old = RECORDS[release]["interface"]
    assert not [name for name in old if name not in today or breaks(name, old[name], today[name])]


@pytest.mark.parametrize(
    "new",
    [
        ["a POSITIONAL_OR_KEYWORD"],
        ["b POSITIONAL_OR_KEYWORD", "a POSITIONAL_OR_KEYWORD"],
        ["a POSITIONAL_OR_KEYWORD", "b POSITIONAL_OR_KEYWORD", "c KEYWORD_ONLY required"],
    ],
)
def test_a_lost_moved_or_demanded_argument_is_a_break(new):
    assert breaks("f", ["a POSITIONAL_OR_KEYWORD", "b POSITIONAL_OR_KEYWORD"], new)


@pytest.mark.parametrize(("release", "name"), CONFIGS)
def test_an_old_config_builds_its_pipeline(release, name):
    config = Config().from_str(RECORDS[release]["configs"][name], interpolate=False)
    config["nlp"].setdefault("lang", "xx")
    wanted = list(config["nlp"]["pipeline"])
    for component in wanted:
        block = config.setdefault("components", {}).setdefault(component, {})
        block.setdefault("factory", component)
    assert load_model_from_config(config, auto_fill=True).pipe_names == wanted
