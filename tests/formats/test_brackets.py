import random

import pytest

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.corpora.brackets import format_brackets, parse_bracketed
from spacy_weakccg.formats.corpus import read_sentences


def test_nested_brackets():
    sentence = parse_bracketed("( the man ) ate ( spaghetti ( with cheese ) )")
    assert sentence.words == ["the", "man", "ate", "spaghetti", "with", "cheese"]
    assert sentence.brackets == [(0, 2), (3, 6), (4, 6)]


def test_round_trip(awkward_words):
    rng = random.Random(0)
    words = [w for w in awkward_words if " " not in w] + [")", r"\(", r"\\)", ":)", "(a)", "f(x)"]
    for _ in range(200):
        spans = []
        for start, end in (sorted(rng.sample(range(7), 2)) for _ in range(4)):
            if not any(i < start < j < end or start < i < end < j for i, j in spans):
                spans.append((start, end))
        sentence = Sentence(rng.sample(words, 6), brackets=sorted(spans))
        assert parse_bracketed(format_brackets(sentence)) == sentence


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("( a b", "is not closed"),
        ("a b )", "closes nothing"),
        ("a ( ) b", "are empty"),
        ("(a b)", "put a space"),
    ],
)
def test_errors_name_the_line(file, line, message):
    with pytest.raises(InputError, match=rf"input.txt:3: .*{message}"):
        list(read_sentences(file(f"( a b ) c\n\n{line}\n"), format="brackets"))
