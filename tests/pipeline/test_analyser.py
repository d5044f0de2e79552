"""A pipeline that was trained from an analyser asks it about new forms."""

import gc
import shutil
import subprocess

import pytest
import spacy

from spacy_weakccg.formats.source import Source
from spacy_weakccg.workflow.suggest import read_lists

KNOWN = {"the": "the+Det", "dog": "dog+N+Sg", "cats": "cat+N+Pl", "sees": "see+V+3Sg"}
KNOWN |= {"likes": "like+V+3Sg", ".": ".+PUNCT"}
#: Their spelling and their place in the sentence both mislead.
NEW = {"pikes": "pike+N+Pl", "fog": "fig+V+3Sg"}
TEXT = "The dog sees the cats .\nThe dog likes the dog .\nThe cats likes the cats .\n" * 5

pytestmark = pytest.mark.skipif(not shutil.which("foma"), reason="foma is not installed")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("analyser")
    regex = " | ".join(f"{{{analysis}}}:{{{form}}}" for form, analysis in (KNOWN | NEW).items())
    command = ["foma", "-e", f"regex {regex};", "-e", "save stack tiny", "-s"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    (folder / "text.txt").write_text(TEXT)
    shutil.copy(folder / "tiny", gone := folder / "gone")
    nlp = spacy.blank("en")
    for name in ["weak_tagger", "weak_morphologizer"]:
        pipe = nlp.add_pipe(name)
        pipe.initialize(list, nlp=nlp, raw=str(folder / "text.txt"), dictionary=str(gone))
    nlp.to_disk(folder / "model")
    gone.unlink()
    return folder


def test_new_forms_are_looked_up_in_the_saved_copy(folder):
    nlp = spacy.load(folder / "model")
    before = nlp.get_pipe("weak_tagger").to_bytes()
    assert [t.tag_ for t in nlp("The fog pikes the cats .")][1:3] == ["V", "N"]
    assert nlp("Fog the dog .")[0].tag_ == "V"
    assert nlp.get_pipe("weak_tagger").to_bytes() == before


def test_new_forms_get_the_analysers_lemmas_and_features(folder):
    fog, pikes = spacy.load(folder / "model")("The fog pikes the cats .")[1:3]
    assert (fog.lemma_, pikes.lemma_, str(pikes.morph)) == ("fig", "pike", "Number=Plur")


def test_without_the_program_they_are_guessed(folder, monkeypatch, caplog):
    gc.collect()  # a pipeline that is still alive would share its answers
    monkeypatch.setenv("PATH", "")
    nlp = spacy.load(folder / "model")
    assert [t.tag_ for t in nlp("The fog pikes the cats .")][1:3] == ["N", "V"]
    assert nlp("The log sees the cats .")[2].tag_ == "V"
    assert caplog.text.count("apt-get install foma") == 1


def test_suggest_asks_about_its_text(folder):
    [listed] = read_lists([Source(folder / "tiny")], (Source(folder / "text.txt"),))
    assert set(listed.counts()) == set(KNOWN)
