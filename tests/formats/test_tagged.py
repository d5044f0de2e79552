import random

import pytest

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.corpora.layers import layer
from spacy_weakccg.formats.corpora.tagged import format_tagged
from spacy_weakccg.formats.corpus import read_sentences


def read(path):
    return list(read_sentences(path, format="tagged"))


def test_tags_categories_and_open_tokens(file):
    assert read(file("a|D b c|_ ||. | a&#124;b|N\n\nwe|PRON|NP go|_|S\\NP on\n")) == [
        Sentence(["a", "b", "c", "|", "|", "a|b"], tags=["D", None, None, ".", None, "N"]),
        Sentence(["we", "go", "on"], tags=["PRON", None, None], supertags=["NP", "S\\NP", None]),
    ]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a|D a|b|N", "more fields"),
        ("a|", "is not word"),
        ("|N", "is not word"),
        ("a|b|c|d", "is not word"),
        ("a|D|NP/", "not a CCG category"),
    ],
)
def test_refusals(file, line, message):
    with pytest.raises(InputError, match=f":2: .*{message}"):
        read(file(f"a|D\n{line}\n"))


def test_round_trip(file, awkward_words):
    rng = random.Random(0)
    sentences = [
        Sentence(
            rng.choices([*awkward_words, " ", "\n"], k=length),
            tags=layer(rng.choices([None, "N", ",", "N|V"], k=length)),
            supertags=layer(rng.choices([None, None, ".", r"s:dcl\np"], k=length)),
        )
        for length in rng.choices(range(1, 6), k=300)
    ]
    assert read(file("\n".join(map(format_tagged, sentences)))) == sentences
