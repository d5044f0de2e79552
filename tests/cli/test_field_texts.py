"""Linguists' own glossed texts, as they were published, through `train` and `parse`.

What the input holds is counted here with no help from the package's readers.
"""

import csv
import os
import re
import subprocess
import sys
import unicodedata
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)

DATA = os.environ.get("WEAKCCG_DATA")
pytestmark = pytest.mark.skipif(not DATA, reason="WEAKCCG_DATA does not name the folder of corpora")


def of_table(path):
    with open(path, encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    glosses = [gloss for row in rows for gloss in re.split(r"\t|\\t", row["Gloss"])]
    times = [f"{row['Audio_Start']}, {row['Audio_End']}" for row in rows if "Audio_End" in row]
    return glosses, [row["Translated_Text"] for row in rows], times


def of_eaf(path):
    root = ElementTree.parse(path).getroot()
    slots = {slot.get("TIME_SLOT_ID"): slot.get("TIME_VALUE") for slot in root.iter("TIME_SLOT")}

    def values(tier):
        return [e.text or "" for e in root.iterfind(f"TIER[@TIER_ID='{tier}']//ANNOTATION_VALUE")]

    times = [
        f"{slots[turn.get('TIME_SLOT_REF1')]}, {slots[turn.get('TIME_SLOT_REF2')]}"
        for turn in root.iter("ALIGNABLE_ANNOTATION")
    ]
    return values("gloss"), values("utterance_translation") + values("add_papuan-malay"), times


def of_flextext(path):
    root = ElementTree.parse(path).getroot()

    def glosses(parent):
        return [item.text or "" for item in root.iterfind(f".//{parent}/item[@type='gls']")]

    return glosses("morph") + glosses("words/word"), glosses("phrases/*"), []


TEXTS = {
    "kalamang/mc_kalamang_yardakdak.eaf": of_eaf,
    "kalamang/utterances.csv": of_table,
    "palula/examples.csv": of_table,
    "andi/zilo_test.flextext": of_flextext,
}


@pytest.fixture(scope="module", params=TEXTS)
def parsed(request, tmp_path_factory):
    """The output's file, and the input's glosses, translations and times."""
    text, folder = Path(DATA, "field", request.param), tmp_path_factory.mktemp("field")
    model, output = folder / "model", folder / "output.conllu"
    for line in (
        ["train", model, "--lang", "xx", "--raw", text],
        ["parse", model, text, "-o", output],
    ):
        result = CliRunner().invoke(app, ["weakccg", *map(str, line)], catch_exceptions=False)
        assert result.exit_code == 0, result.output
    return output, *TEXTS[request.param](text)


def tidy(text):
    return unicodedata.normalize("NFC", " ".join(text.split()))


def pieces(glosses):
    """Words and morphemes are grouped otherwise in the output, so their parts are counted."""
    return Counter(piece for gloss in glosses for piece in re.findall(r"[^\W_]+", tidy(gloss)))


def test_every_gloss_translation_and_time_is_in_the_output(parsed):
    output, glosses, translations, times = parsed
    text = output.read_text("utf-8")
    comments = re.findall(r"^# (.+?) = (.*)", text, re.M)
    found = [value for name, value in comments if name in ("unspoken", "gloss")]
    for misc in re.findall(r"^\d+\t.*\t(.*)", text, re.M):
        own = dict(item.partition("=")[::2] for item in re.sub(r"\\[sp]", " ", misc).split("|"))
        found += {value for name, value in own.items() if re.match("M?Gloss", name)}
    assert len(glosses) > 300 and not pieces(glosses) - pieces(found)
    said = Counter(value for _, value in comments)
    assert len(translations) > 40 and not Counter(filter(None, map(tidy, translations))) - said
    assert not Counter(times) - Counter(v for name, v in comments if name == "sent_timecode")


def test_no_word_holds_a_space(parsed):
    forms = re.findall(r"^[\d-]+\t([^\t]*)", parsed[0].read_text("utf-8"), re.M)
    assert len(forms) > 200 and not [form for form in forms if re.search(r"\s", form)]


def test_nearly_all_sentences_pass_the_validator(parsed):
    pytest.importorskip("udtools")
    command = [sys.executable, "-m", "udtools.cli", "--lang", "ud", "--level", "3"]
    run = subprocess.run(
        [*command, "--max-err", "0", parsed[0]], capture_output=True, encoding="utf-8"
    )
    report = run.stdout + run.stderr
    assert re.search(r"\*\*\* (PASSED|FAILED)", report), report
    errors = re.findall(r"^\[.*?Line \d+(?: Sent (.*?))?\]: \[L\d (?!WARNING)(.*)", report, re.M)
    assert bool(errors) == ("*** FAILED" in report), report
    sentences = parsed[0].read_text("utf-8").count("# sent_id")
    assert len({sentence for sentence, _ in errors}) <= 0.005 * sentences, errors[:20]
