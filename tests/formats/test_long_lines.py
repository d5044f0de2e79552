import gzip
import io
import sys

import pytest
import spacy

from spacy_weakccg.documents.corpus import passages_for, raw_sentences
from spacy_weakccg.errors import InputError
from spacy_weakccg.formats import corpus, text
from spacy_weakccg.formats.corpora import long_lines
from spacy_weakccg.formats.corpus import read_passages, read_sentences
from spacy_weakccg.formats.text import STDIN, Loaded, read_lines

PROSE = 'Mr. Smith met Dr. Jones in 1999. "Who is he?" she asked. Nobody knew (not even Al). '


@pytest.fixture
def file(tmp_path):
    def write(content):
        (tmp_path / "in.txt").write_text(content, "utf-8")
        return tmp_path / "in.txt"

    return write


@pytest.mark.parametrize("size", [2, 3, 5])
def test_lines_do_not_depend_on_their_parts(file, monkeypatch, size):
    monkeypatch.setattr(text, "PART", size)
    lines = read_lines(file("\ufeffcafe\u0301 e\u0301e\u0301\n\nab\nabcde\nxy"))
    assert [line[1:] for line in lines] == [*enumerate(["café éé", "", "ab", "abcde", "xy"], 1)]


@pytest.mark.parametrize("layout", ["{}", '{{"text": "{}"}}'])
def test_cut_prose_has_the_same_sentences(file, monkeypatch, layout):
    for module in (long_lines, corpus):
        monkeypatch.setattr(module, "LONGEST", 5000)
    monkeypatch.setattr(text, "PART", 1000)
    nlp, prose = spacy.blank("en"), (PROSE * 200).strip()
    written = layout.format(prose if layout == "{}" else prose.replace('"', '\\"'))
    pieces = list(passages_for(nlp, file(written)))
    assert len(pieces) > 3 and max(map(len, pieces)) <= 5000
    assert list(raw_sentences(pieces, nlp)) == list(raw_sentences(prose, nlp))


def test_a_long_line_of_tokens_loses_no_word(file):
    found = list(read_sentences(file("one two three " * 20_000)))
    assert len(found) == 3
    assert [word for sentence in found for word in sentence.words] == [
        "one",
        "two",
        "three",
    ] * 20_000


class Endless(io.RawIOBase):
    def __init__(self, unit):
        self.unit, self.given = unit, 0

    def readable(self):
        return True

    def readinto(self, buffer):
        data = self.unit * (len(buffer) // len(self.unit) or 1)
        buffer[: len(data)] = data
        self.given += len(data)
        assert self.given < 8_000_000, "too much was read"
        return len(data)


@pytest.fixture
def endless(monkeypatch):
    return lambda unit: monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(Endless(unit)))


def test_an_endless_line_is_streamed(endless):
    endless(b"We eat some rice. ")
    assert next(read_passages(STDIN, format="prose")).endswith("some rice.")


@pytest.mark.parametrize(
    ("unit", "format", "message"),
    [
        (b"a", "prose", "10,000 characters without a space"),
        (b"a|X ", "tagged", "line has over 2,000,000 characters"),
        (b"#\n", "conllu", "over 200,000 lines"),
    ],
)
def test_what_cannot_be_streamed_is_refused_early(endless, unit, format, message):
    endless(unit)
    with pytest.raises(InputError, match=f"<stdin>:1: .*{message}"):
        next(passages_for(spacy.blank("xx"), STDIN, format=format))


def test_a_gzip_file_is_held_only_if_it_packs_as_text_does(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "ALWAYS_UNPACKED", 10_000)
    path, varied = tmp_path / "in.gz", " ".join(map(str, range(10_000))).encode()
    path.write_bytes(gzip.compress(varied))
    assert Loaded.of(path).content == varied
    path.write_bytes(gzip.compress(b"a " * 500_000))
    with pytest.raises(InputError, match="over 100 times its size"):
        Loaded.of(path)
