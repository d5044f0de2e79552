"""Boxer output in SWI-Prolog."""

import json
import shutil
import subprocess

import pytest

from spacy_weakccg.batch.stream import Options, parse_file
from spacy_weakccg.formats.corpora.boxer import PREAMBLE, format_boxer
from spacy_weakccg.formats.corpus import read_sentences
from spacy_weakccg.grammar.category import parse_category
from spacy_weakccg.grammar.derivation import Derivation

pytestmark = pytest.mark.skipif(not shutil.which("swipl"), reason="needs SWI-Prolog")

WORDS = ["'", "\\'", "%", "a\nb", "\0", "a\x0bb", "a\u2028b", "\\u0041", "/*", "𐐀", "0'", ":-"]
CATEGORIES = [
    *(r"(S[dcl]\NP)/NP", r"S[X]/(S[X]\NP)", "S[X]", "NP[conj]", "S[a=b]", "S[Dcl]", "S[_]"),
    *(",", ".", ":", "-LRB-", r"S\.", "COMMA", "1A/N", "_/N", r"TABLE\MOD", "S[is]", "É/N"),
]
LEAF = "ccg(_, D), sub_term(T, D), nonvar(T), T = t(_, W, _)"
GOAL = f"forall(({LEAF}), (atom_codes(W, C), writeln(C)))"


def words_in_prolog(*files):
    """A warning fails too. The locale is not UTF-8, as on Windows."""
    command = [shutil.which("swipl"), "-q", "-g", GOAL, "-t", "halt", *files]
    result = subprocess.run(command, capture_output=True, text=True, env={"LANG": "C"}, input="")
    assert (result.returncode, result.stderr) == (0, "")
    return ["".join(map(chr, json.loads(line))) for line in result.stdout.splitlines()]


def test_any_word_and_category_is_read_by_prolog_and_by_us(file, awkward_words):
    words = WORDS + awkward_words
    trees = [Derivation(parse_category(c), word=w) for c in CATEGORIES for w in words]
    path = file(PREAMBLE + "".join(map(format_boxer, trees)), "trees.pl")
    assert words_in_prolog(path) == words * len(CATEGORIES)
    assert [sentence.derivation for sentence in read_sentences(path)] == trees


def test_outputs_load_together_and_joined(toy, file, tmp_path):
    nlp, shards = toy("weak_ccg_parser"), [tmp_path / "a.pl", tmp_path / "b.pl"]
    text = "the dog sees a cat .\na café sleeps .\n"
    for shard in shards:
        parse_file(nlp, file(text), shard, Options(tokenized=True))
    joined = file(b"".join(shard.read_bytes() for shard in shards), "joined.pl")
    assert words_in_prolog(*shards) == words_in_prolog(joined) == text.split() * 2
    assert [word for s in read_sentences(joined) for word in s.words] == text.split() * 2
