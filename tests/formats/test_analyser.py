import gzip
import shutil
import subprocess

import pytest

from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.analyser import analyse, split_analysis
from spacy_weakccg.formats.dictionaries.word_features import word_features
from spacy_weakccg.formats.dictionary import read_word_list

FEATURES = {"dogs": {"dog", "N", "Pl", "V"}, "café": {"café", "N"}}
WORDS = [*FEATURES, "unknown"]


def require(program):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")


@pytest.fixture
def foma_file(tmp_path):
    require("foma")
    regex = "regex [{dog+N+Pl} | {dog+V}]:{dogs} | {café+N}:{café};"
    command = ["foma", "-e", regex, "-e", "save stack tiny", "-s"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    return tmp_path / "tiny"


def test_a_word_gets_the_union_of_its_foma_analyses(foma_file):
    assert analyse(WORDS, foma_file) == FEATURES


def test_foma_is_told_by_content_whatever_the_name(foma_file, file, monkeypatch):
    monkeypatch.chdir(file(gzip.decompress(foma_file.read_bytes()), "-i words.tsv").parent)
    assert analyse(WORDS, "-i words.tsv") == FEATURES


def test_awkward_words_do_not_disturb_the_others(foma_file, awkward_words):
    assert analyse([*awkward_words, "", "a\nb", "dogs\tx", "-h", *WORDS], foma_file) == FEATURES


def test_a_damaged_transducer_is_refused(foma_file, file):
    with pytest.raises(InputError, match="`flookup` failed"):
        analyse(WORDS, file(b"##foma-net 1.0##\nnonsense\n"))


def test_hfst(tmp_path):
    require("hfst-strings2fst")
    pairs = "dogs:dog+N+Pl\ndogs:dog+V\ncafé:café+N\n"
    command = ["hfst-strings2fst", "--disjunct-strings", "--output", tmp_path / "tiny"]
    subprocess.run(command, input=pairs.encode(), check=True)
    assert analyse(WORDS, tmp_path / "tiny") == FEATURES


@pytest.mark.parametrize(
    ("start", "package"),
    [(gzip.compress(b"##foma-net 1.0##\n", mtime=0), "foma"), (b"HFST\0", "hfst")],
)
def test_a_missing_program_is_named_with_its_package(file, monkeypatch, start, package):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match=f"apt-get install {package}"):
        analyse(WORDS, file(start))


@pytest.mark.parametrize(
    "table",
    [
        "dogs\tdog+N+Pl\ndogs\tdog+V\n\ncafé\tcafé+N\nunknown\t+?\nother\tother+N\n",
        "dogs\tdog+N+Pl\t0,5\ndogs\tdog+V\t1.0\ncafé\tcafé+N\t0\nunknown\tunknown+?\tinf\n",
        "dogs,dog<N><Pl>,dog<V>\ncafé,café<N>\n",
        "Title\nGloss\tAnalysis\tWord\nhound\tdog;N;Pl;V\tdogs\ncoffee\tcafé N\tcafé\n",
    ],
)
def test_tables(file, table):
    assert analyse(WORDS, file(table)) == FEATURES


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("dogs\tdog+N\ncats\n", ":2: 'cats' has no analysis"),
        ("dogs\tdog+N\n\tcat+N\n", ":2: the word is missing"),
        ("\n", "the table is empty"),
    ],
)
def test_a_bad_table_gives_line_and_cause(file, table, message):
    with pytest.raises(InputError, match=message):
        analyse(WORDS, file(table))


def test_flag_diacritics_are_no_features():
    assert split_analysis("@U.case.nom@sun#dial[N]") == ["sun", "dial", "N"]


def test_both_sources_are_kept_apart_and_tried_in_lower_case(file):
    fst, external = file("dogs\tdog+N\n", "fst"), file("dogs\tN\ncat\tnoun\n", "dict")
    assert word_features(["Dogs", "cat", "the"], fst, read_word_list(external, None)) == {
        "Dogs": ["morph=N", "morph=dog", "external=N"],
        "cat": ["external=noun"],
    }
