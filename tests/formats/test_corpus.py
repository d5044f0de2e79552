import gzip

import pytest

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.corpus import SAMPLE_LINES, detect_format, read_sentences

CONLLU = "# text = go\n1\tgo\t_\tVERB\t_\t_\t0\troot\t_\t_\n"
PMB = "# tok:gold\ttok:gold\n#\t#\t#\tX\tn/n\tO\t[]\n1\t1\t1\tX\tn\tO\t[]\n"


@pytest.mark.parametrize(
    ("content", "name", "expected"),
    [
        (CONLLU, "a.txt", "conllu"),
        (CONLLU, "a.conll", "conllu"),
        (CONLLU.replace("\t", " "), "a.txt", "conllu"),
        (gzip.compress(b"# nothing yet\n", mtime=0), "a.CONLLU.gz", "conllu"),
        (PMB, "a.txt", "pmb"),
        ("go\t_\t_\t_\ts\n", "a.conll", "pmb"),
        ("we|PRON go home\n", "a.txt", "tagged"),
        ("Home | News | either a|b or not\n", "a.txt", None),
        ("1 more line\n# and another\n", "a.txt", None),
        ("", "a.txt", None),
    ],
)
def test_detection(file, content, name, expected):
    assert detect_format(file(content, name)) == expected


def test_plain_text_is_read_as_tokens_with_their_source(file):
    path = file("\n" + " # a  | \n" * (SAMPLE_LINES + 1))
    sentences = list(read_sentences(path))
    assert sentences == [Sentence(["#", "a", "|"])] * (SAMPLE_LINES + 1)
    assert sentences[0].source == f"{path}:2"


def test_pmb_tells_a_hash_from_a_comment(file):
    expected = Sentence(["#", "1"], supertags=["n/n", "n"])
    assert list(read_sentences(file(f"{PMB}\n{PMB}"))) == [expected, expected]


@pytest.mark.parametrize(
    ("content", "format", "message"),
    [
        (PMB + "go\ts\n", "pmb", ":4: .*column 5"),
        (PMB.replace("n/n", "n/"), "pmb", ":2: .*not a CCG category"),
        ("a", "xml", "use tokens, tagged, conllu, "),
    ],
)
def test_refusals(file, content, format, message):
    with pytest.raises(InputError, match=message):
        list(read_sentences(file(content), format=format))
