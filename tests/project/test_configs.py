from pathlib import Path

import pytest
import spacy
from spacy.cli.debug_config import debug_config
from spacy.cli.train import train

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", ["tagger", "supertagger", "pipeline"])
def test_config_trains_on_the_starter_set(name, tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    train(f"configs/{name}.cfg", tmp_path)
    token = spacy.load(tmp_path / "model-best")("The dog barks.")[1]
    assert token.tag_ == ("" if name == "supertagger" else "NOUN")
    assert token._.supertag == ("" if name == "tagger" else "N")


@pytest.mark.parametrize("name", ["tagger", "supertagger", "pipeline"])
def test_spacy_debug_config_passes(name, capsys):
    debug_config(ROOT / f"configs/{name}.cfg", show_funcs=True, show_vars=True)
    assert "Config is valid" in capsys.readouterr().out


def test_config_takes_the_users_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("raw.txt").write_text("ny alika\nny saka\n")
    Path("words.tsv").write_text("ny\tD\nalika\tN\nsaka\tN\n")
    paths = {"paths.raw": "raw.txt", "paths.pos_dict": "words.tsv"}
    overrides = {"nlp.lang": "xx", "vars.tokenized": True, **paths}
    train(ROOT / "configs/tagger.cfg", "out", overrides=overrides)
    assert [token.tag_ for token in spacy.load("out/model-best")("ny saka")] == ["D", "N"]
