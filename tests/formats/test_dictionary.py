import random

import pytest

from spacy_weakccg.errors import InputError, WeakCCGError
from spacy_weakccg.formats.dictionary import read_dictionary, write_dictionary
from spacy_weakccg.grammar.category import parse_category


@pytest.mark.parametrize(
    "content",
    [
        "run\tN\nrun\tV\nthe\tD\nrun\tN\n",
        "run\tN\tV\nthe\tD\t\n",
        "\n run \t N  V \n\t\t\nthe\tD",
        "My words\n\nWord\tPOS tags\nrun\tN\tV\nthe\tD\n",
        "tag\tgloss\tword\nN V\tgo fast\trun\nD\t\tthe\n",
        "word\ttag\nrun\tN V\nword\ttag\nthe\tD\n",
        '"run"\t"N V"\n"the"\t"D"\n',
        "word,tag\nrun,N,V\nthe,D\n",
        'word,note,tag\nrun,"go,\nvery\nfast",N V\nthe,,D\n',
        'word\tnote\ttag\nrun\t"go\nfast"\tN V\nthe\t\tD\n',
        "run;N V\nthe;D\n",
        "run|N run|V\n\tthe|D\trun|N\n",
    ],
)
def test_layouts(file, content):
    assert read_dictionary(file(content)) == {"run": {"N": 1, "V": 1}, "the": {"D": 1}}


@pytest.mark.parametrize(
    ("content", "counts"),
    [
        ("run\tN\t3\nrun\tV\t0.5\nrun\tN\t1\n", {"N": 4, "V": 0.5}),
        ("run\tN\t3\tV\t1\n", {"N": 3, "V": 1}),
        ("run\tN V\t6\n", {"N": 3, "V": 3}),
        ("run\t6\tN\n", {"N": 6}),
        ("word\ttag\nrun\t0110\n", {"0110": 1}),
    ],
)
def test_counts(file, content, counts):
    assert read_dictionary(file(content)) == {"run": counts}


@pytest.mark.parametrize("separator", ["\t", "|"])
@pytest.mark.parametrize("tag", [",", ".", ";", ":", '"'])
def test_no_word_or_tag_is_special(file, separator, tag):
    words = ["#", "|", '"', "(", "NA", "null", ","]
    path = file("".join(f"{word}{separator}{tag}\n" for word in words))
    assert read_dictionary(path) == {word: {tag: 1} for word in words}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("\n", "is empty"),
        ("a\tD\n\nrun\n", ":3: 'run' has no tag"),
        ("run N\n", ":1: .*word<TAB>tag"),
        ("run\t12\n", ":1: .*if tags are numbers"),
        ("a\tD\n\tN\n", ":2: the word is missing"),
        ("run\tN\t1,200\n", "not a count"),
        ("run\tN\t-1\n", "not a count"),
        ("run\tN 3\n", "a cell of its own"),
        ("run\tN\t3\t4\n", "unexpected column"),
        ("run\t3\tN\t4\n", "before and after"),
        ("run\tN, V\n", "separate them with spaces"),
        ("word\ttag\thits\nrun\tN\t3\n", "'hits' is unknown"),
        ("word\tpos\tcategory\n", "different tag sets"),
        ("a\tD\nword\ttag\n", ":2: only a title"),
        ('a,D\n",P\n', ":2: the row is not CSV"),
        ("a|D the|D\nrun\n", ":2: 'run' is not word"),
        ("a|D a|b|N\n", "&#124;"),
    ],
)
def test_refusals(file, content, message):
    with pytest.raises(InputError, match=message):
        read_dictionary(file(content))


def test_a_point_that_may_mark_thousands_draws_a_warning(file, caplog):
    read_dictionary(file("a\tD\t0.5\nb\tN\t1.200\n"))
    assert not caplog.text
    read_dictionary(file("a\tD\t3\nb\tN\t1.200\n"))
    assert ":2: '1.200' is read as a decimal" in caplog.text


def test_a_refused_tag_is_blamed_on_its_line(file):
    with pytest.raises(InputError, match=r":2: '\(S/NP' is not a CCG category"):
        read_dictionary(file("a\tNP/N\nb\t(S/NP\n"), check=parse_category)


def test_round_trip(tmp_path, awkward_words):
    rng, path = random.Random(0), tmp_path / "out.tsv"
    tags = ["N", ",", ";", '"', "_", "7", "N|V", "tag", r"(S[dcl]\NP)/NP"]
    for _ in range(200):
        counts = rng.choice([[1.0], [1.0, 30.0, 1e-9, rng.random()]])
        entries = {
            word: {tag: rng.choice(counts) for tag in rng.sample(tags, rng.randint(1, 3))}
            for word in rng.sample([*awkward_words, " padded"], rng.randint(1, 6))
        }
        write_dictionary(path, entries)
        assert read_dictionary(path) == entries


def test_an_entry_that_looks_like_the_header_is_kept(tmp_path):
    write_dictionary(tmp_path / "out.tsv", {"word": ["tag"]})
    assert read_dictionary(tmp_path / "out.tsv") == {"word": {"tag": 1}}


@pytest.mark.parametrize("entries", [{"a\tb": ["N"]}, {"a": ["N V"]}, {"a": []}])
def test_what_could_not_be_read_back_is_not_written(tmp_path, entries):
    with pytest.raises(WeakCCGError):
        write_dictionary(tmp_path / "out.tsv", entries)
    assert not (tmp_path / "out.tsv").exists()
