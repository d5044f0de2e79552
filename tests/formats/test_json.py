import pytest

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.corpus import read_passages
from spacy_weakccg.formats.dictionary import read_dictionary


@pytest.mark.parametrize(
    "content",
    [
        '{"run": ["N", "V"], "null": "D"}',
        '{\n"run": "N",\n"run": {"V": 1},\n"null": ["D"]\n}',
        '[\n {"word": "run", "tags": "N V", "count": 2},\n {"Word": "null", "POS": "D"}\n]',
        '["run", "N", "V"]\n\n["null", "D", 1]\n{"word": "a", "tag": null}',
    ],
)
def test_dictionary_layouts(file, content):
    assert read_dictionary(file(content)) == {"run": {"N": 1, "V": 1}, "null": {"D": 1}}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"a": "D",\n"b" "N"}', ":2: this is not JSON"),
        ('{"a": "D",\n"b": [3]}', ":2: a tag of 'b' is '3'"),
        ('[{"word": "a", "tag": "D"},\n7]', ":2: this is no entry"),
        ('{"a": {"D": -1}}', "not a count"),
    ],
)
def test_dictionary_refusals(file, content, message):
    with pytest.raises(InputError, match=message):
        read_dictionary(file(content))


def test_a_corpus_mixes_prose_and_sentences(file):
    path = file('{"text": "Cafe\\u0301. Go!"}\n\n{"tokens": ["we", "go"], "pos": [null, "VERB"]}\n')
    assert list(read_passages(path)) == ["Café. Go!", Sentence(["we", "go"], tags=[None, "VERB"])]


@pytest.mark.parametrize(
    ("record", "message"),
    [
        ('{"body": "a"}', "has no text"),
        ('{"text": "a', "not JSON"),
        ('{"text": "\\ud800"}', "half of a character"),
        ('{"words": ["a"], "tags": []}', "for each of the words"),
        ('{"words": ["a", "b"], "heads": [1, 0]}', "cycle"),
        ('{"words": ["a"], "heads": ["0"]}', "use int"),
    ],
)
def test_corpus_refusals(file, record, message):
    with pytest.raises(InputError, match=f":2: .*{message}"):
        list(read_passages(file('{"text": "a"}\n' + record)))
