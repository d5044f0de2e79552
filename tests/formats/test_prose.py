import textwrap
from itertools import count, islice

import pytest

from spacy_weakccg.formats.corpora.prose import paragraphs
from spacy_weakccg.formats.text import read_lines

WALK = "The children of our village went down to the river with their"
STORY = (
    "The children of our village walked down to the river with Dr. Owen and his two dogs. "
    "They fished there until the sun went down behind the hills of Gwynedd. Nobody caught "
    "anything, and Maria said that she would never go again. Her brother only laughed at her."
)


@pytest.fixture
def read(tmp_path):
    def read(*lines):
        (tmp_path / "text.txt").write_text("\n".join(lines), encoding="utf-8")
        return list(paragraphs(read_lines(tmp_path / "text.txt")))

    return read


@pytest.mark.parametrize(
    "lines",
    [
        ["कल सुबह हमारे गाँव के सभी बच्चे अपने शिक्षक के साथ नदी के किनारे", "खेलने गए।"],
        ["कल सुबह हमारे गाँव के सभी बच्चे अपने शिक्षक के साथ नदी के किनारे", "खेलने गए|"],
        ["The children of our village walked with their friend", "Maria to the river."],
        ["Did the children of our village walk with their friend", "Maria to the river?"],
        ["어제 아침에 우리 마을의 모든 아이들이 선생님과 함께 강가에", "갔습니다."],
        [f"{WALK} dog —", "an old one."],
    ],
)
def test_wrapped_lines_are_joined(read, lines):
    assert read(*lines) == [" ".join(lines)]


@pytest.mark.parametrize("width", range(40, 100, 7))
def test_wrapping_at_any_width_is_undone(read, width):
    long = " ".join([STORY] * 20)
    assert read(textwrap.fill(long, width), "", "The end.") == [long, "The end."]


def test_text_without_spaces_gains_none(read):
    lines = ["昨天早上我们村里所有的孩子都跟着他们的老师一起到河", "边去玩了。"]
    assert read(*lines) == ["".join(lines)]


@pytest.mark.parametrize(
    ("first", "second", "word"),
    [
        ("teach-", "er", "teacher"),
        ("teach\N{SOFT HYPHEN}", "er", "teacher"),
        ("ուսու\N{ARMENIAN HYPHEN}", "ցիչ", "ուսուցիչ"),
        ("शि-", "क्षक", "शिक्षक"),
        ("TEACH-", "ER", "TEACHER"),
        ("anti-", "Roman", "anti-Roman"),
        ("anak-", "anak", "anak-anak"),
        ("10-", "year", "10-year"),
    ],
)
def test_broken_words_are_mended(read, first, second, word):
    assert read(f"{WALK} {first}", f"{second} and a dog.") == [f"{WALK} {word} and a dog."]


def test_a_hyphen_stays_if_the_word_has_one_elsewhere(read):
    found = read("A half-sister came.", "", f"{WALK} half-", "sister.")
    assert found[1] == f"{WALK} half-sister."


@pytest.mark.parametrize(
    "lines",
    [
        [
            "and then we went down to the river",
            "my brother had the big net with him",
            "we caught many fish that morning",
            "the children carried them back home",
        ],
        [WALK.lower(), "and did you see the fish that we caught there?", WALK.lower(), "we di-"],
        ["कल सुबह हमारे गाँव के सभी बच्चे अपने शिक्षक के साथ नदी के किनारे खेलने गए"] * 70,
        ["Chapter One", "It was late."],
        ["How the children of our village came to the river", STORY],
        [f"{WALK} dog.", f"{WALK} cat.", f"{WALK} hen.", "They came home."],
        ["These are the things that the children took with them", "- a net", "- a dog."],
    ],
)
def test_transcripts_headings_and_items_keep_their_lines(read, lines):
    assert read(*lines) == lines


@pytest.mark.parametrize("text", [WALK.lower(), f"{WALK} dog. Then they ran and"])
def test_an_endless_text_is_streamed(tmp_path, text):
    (tmp_path / "text.txt").write_text(text)
    (line,) = read_lines(tmp_path / "text.txt")
    taken = count()
    endless = (line for _ in islice(taken, 100_000))
    assert next(paragraphs(endless)).startswith(text)
    assert next(taken) < 2000
