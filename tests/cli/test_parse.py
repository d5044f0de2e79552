import gzip
import json
import subprocess
import sys

import conllu
import pytest
import spacy
from spacy.tokens import DocBin
from spacy.training import Corpus
from typer.testing import CliRunner

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.batch.export import SUFFIXES
from spacy_weakccg.batch.stream import Options, parse_file
from spacy_weakccg.cli import app
from spacy_weakccg.documents.corpus import bare_doc, read_corpus
from spacy_weakccg.documents.sentences import sentence_of
from spacy_weakccg.formats.source import Source
from spacy_weakccg.training.reader import Reader

LINES = ["the dog sees a cat .", "( <b> a|b ) | # \" ' \\ _ % =1 &#32;", "the", "a cat sings " * 50]


@pytest.fixture
def nlp(toy):
    return toy()


@pytest.fixture
def model(nlp, tmp_path):
    nlp.to_disk(tmp_path / "model")
    return str(tmp_path / "model")


@pytest.fixture
def text(tmp_path):
    (tmp_path / "in.txt").write_text("\n".join(LINES))
    return tmp_path / "in.txt"


def run(*args, input=""):
    return CliRunner().invoke(app, ["parse", *map(str, args)], input=input)


@pytest.mark.parametrize(
    ("format", "layers"),
    [
        ("conllu", "tags supertags heads ccg_heads"),
        ("auto", "tags derivation"),
        ("tagged", "tags supertags"),
        ("boxer", "derivation"),
        ("jsonl", "tags supertags heads deps ccg_heads derivation"),
        ("docbin", "tags supertags heads deps ccg_heads derivation"),
    ],
)
def test_round_trip(nlp, text, format, layers):
    output, again = (text.with_name(f"{name}{SUFFIXES[format]}.gz") for name in "ab")
    written = parse_file(nlp, text, output, Options(tokenized=True))
    expected = [sentence_of(nlp(bare_doc(Sentence(s.split()), nlp.vocab))[:]) for s in LINES]
    for sentence in expected if format != "docbin" else ():
        sentence.tags = sentence.upos or sentence.tags  # as the parser has corrected them
    fallbacks = [sentence.derivation.is_fallback for sentence in expected]
    assert written == (len(LINES), sum(fallbacks)) and any(fallbacks)
    found = list(read_corpus(output, nlp))
    for name in ["words", *layers.split()]:
        assert [getattr(s, name) for s in found] == [getattr(s, name) for s in expected]
    if "derivation" in layers:
        assert [s.derivation.is_fallback for s in Reader().trees(Source(output))] == fallbacks
    assert [s.words for s in Reader().tagged(Source(output), ccg=True)] == [
        s.split() for s in LINES
    ]
    parse_file(nlp, output, again, Options())
    assert list(read_corpus(again, nlp)) == found


def test_prose_on_standard_input(model):
    first, second = conllu.parse(run(model, input="the dog  sleeps. a cat sings.").stdout)
    assert [token["upos"] for token in first] == ["DET", "NOUN", "VERB", "PUNCT"]
    assert first.to_tree().token["deprel"] == "root"
    assert (second.metadata["text"], second.metadata["fallback"]) == ("a cat sings.", "false")
    assert 0 < float(second.metadata["confidence"]) <= 1


def test_the_annotation_of_the_input_is_dropped(model):
    result = run(model, "-f", "jsonl", input="the|X dog|X .|X sleeps|X")
    assert json.loads(result.stdout)["tags"] == ["DET", "NOUN", "PUNCT", "VERB"]


@pytest.mark.parametrize(("tag_map", "upos"), [({"K": "NOUN"}, "NOUN"), (None, "_")])
def test_another_tag_set_is_xpos(blank, text, tag_map, upos):
    nlp, output = blank("weak_tagger", lang="xx"), text.with_name("out")
    nlp.get_pipe("weak_tagger").fit([["dog"]], {"dog": ["K"]}, tag_map=tag_map)
    parse_file(nlp, text, output, Options(tokenized=True))
    tokens = [token for sentence in conllu.parse(output.read_text()) for token in sentence]
    assert [token["form"] for token in tokens] == " ".join(LINES).split()
    words = [token for token in tokens if token["form"].isalpha()]  # marks get their own tags
    assert {(token["upos"], token["xpos"]) for token in words} == {(upos, "K")}


def test_the_docbin_trains_a_spacy_parser(nlp, text):
    text.write_text("the dog sees a cat. a bird sleeps.")
    parse_file(nlp, text, output := text.with_name("out.spacy"), Options())
    student = spacy.blank("xx")
    student.add_pipe("parser", config={"min_action_freq": 1})
    spacy.util.fix_random_seed(0)
    examples = list(Corpus(output)(student))
    optimizer = student.initialize(lambda: examples)
    for _ in range(40):
        student.update(examples, sgd=optimizer)
    assert student.evaluate(examples)["dep_las"] == 1


def test_a_plain_docbin_is_split_into_sentences(nlp, tmp_path):
    docs = [nlp.make_doc("the dog sleeps. a cat sings."), nlp.make_doc("")]
    (path := tmp_path / "docs").write_bytes(gzip.compress(DocBin(docs=docs).to_bytes()))
    assert [s.text for s in read_corpus(path, nlp)] == ["the dog sleeps.", "a cat sings."]
    assert parse_file(nlp, path, tmp_path / "out", Options()).sentences == 2


def test_mistakes_get_a_message_and_leave_the_output(model, text):
    (legacy := text.with_name("old.txt")).write_bytes("café".encode("cp1252"))
    for args, message in [
        ([text.with_name("none")], "no such pipeline"),
        ([text.parent], f"not a pipeline; try {model}"),
        ([model, text.with_name("none")], "no such file"),
        ([model, "-f", "xml"], "no format 'xml'"),
        ([model, text], "both input and output"),
        ([model, legacy], "--encoding cp1252"),
    ]:
        result = run(*args, "-o", text)
        assert result.exit_code == 1 and message in result.output
    assert text.read_text() == "\n".join(LINES)
    assert "café" in run(model, legacy, "--encoding", "cp1252").stdout


def test_a_closed_pipe_is_quiet(model, text):
    command = [sys.executable, "-m", "spacy", "weakccg", "parse", model, text]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert b"Error" not in process.stderr.read()
    assert process.returncode == 0
