import random

import pytest

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.errors import InputError, WeakCCGError
from spacy_weakccg.formats.corpora.conllu import format_conllu
from spacy_weakccg.formats.corpora.layers import layer
from spacy_weakccg.formats.corpus import read_sentences


def row(number, word="a", tag="_", head="_", dep="_", misc="_"):
    return f"{number}\t{word}\t_\t{tag}\t_\t_\t{head}\t{dep}\t_\t{misc}\n"


def read(path):
    return list(read_sentences(path, format="conllu"))


def random_heads(rng, length):
    order = rng.sample(range(length), length)
    heads = {token: rng.choice([None, *order[: i + 1]]) for i, token in enumerate(order)}
    return layer(heads[token] for token in range(length))


@pytest.fixture
def sentences(awkward_words):
    rng = random.Random(0)
    return [
        Sentence(
            rng.choices(awkward_words, k=length),
            spaces=rng.choices([True, False], k=length),
            tags=layer(rng.choices([None, "NOUN", ","], k=length)),
            supertags=layer(rng.choices([None, ",", r"(S[dcl]\NP)/NP"], k=length)),
            heads=random_heads(rng, length),
            deps=layer(rng.choices([None, "nmod:poss"], k=length)),
            ccg_heads=random_heads(rng, length),
        )
        for length in rng.choices(range(1, 7), k=200)
    ]


def test_layers_ranges_and_empty_nodes(file):
    rows = [
        "# text = can't!\n",
        row("1-2", "can't", misc="SpaceAfter=No"),
        row(1, "ca", "AUX", 0, "root", "Supertag=S|CCGHead=0"),
        row(2, "n't", "PART", 1, "advmod", "Gloss=not|CCGHead=1"),
        row("2.1", "go"),
        row(3, "!"),
    ]
    assert read(file("".join(rows))) == [
        Sentence(
            ["ca", "n't", "!"],
            spaces=[True, False, True],
            tags=["AUX", "PART", None],
            supertags=["S", None, None],
            heads=[0, 0, None],
            deps=["root", "advmod", None],
            ccg_heads=[0, 0, None],
        )
    ]


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        (row(2, head=3), "HEAD is '3'"),
        (row(2, head=2), "HEAD is '2'"),
        (row(2, head=-1), "HEAD is '-1'"),
        (row(2, misc="CCGHead=x"), "CCGHead is 'x'"),
        (row(2, head=3) + row(3, head=2), r"cycle \(2 -> 3 -> 2\)"),
        (row(1), "expected the ID 2"),
        (row(2, word=""), "word is missing"),
        (row(2).replace("\t", " "), "10 columns"),
        (row(2, misc="Supertag=S/"), "not a CCG category"),
    ],
)
def test_refusals(file, rest, message):
    with pytest.raises(InputError, match=f"input.txt:2: .*{message}"):
        read(file(row(1) + rest))


def test_round_trip(file, sentences):
    assert read(file("".join(map(format_conllu, sentences)))) == sentences


def test_output_loads_in_the_conllu_package(sentences):
    parsed = pytest.importorskip("conllu").parse("".join(map(format_conllu, sentences)))
    assert [[token["form"] for token in s] for s in parsed] == [s.words for s in sentences]


def test_white_space_is_not_written_as_a_word():
    with pytest.raises(WeakCCGError, match="cannot hold"):
        format_conllu(Sentence(["a", "\n"]))
