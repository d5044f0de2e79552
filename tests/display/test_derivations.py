from xml.etree import ElementTree

import pytest

from spacy_weakccg.drawing.derivation_text import derivation_text
from spacy_weakccg.drawing.script import width
from spacy_weakccg.grammar.derivation import from_steps

STEPS = "\t".join(["1", " NP/N", " N", "> NP", r" S\NP", "< S"])
UYGHUR = ["بۇ", "ئىت", "ئۇخلايدۇ"]


def places(tree):
    """Each piece of text in the picture, with its x."""
    texts = ElementTree.fromstring(tree._repr_svg_()).iterfind(".//{*}text")
    return {text.text: float(text.get("x")) for text in texts}


def test_text_has_the_textbook_layout():
    assert str(from_steps(STEPS, ["the", "dog", "sleeps"])).split("\n") == [
        "the   dog  sleeps",
        "----  ---  ------",
        r"NP/N   N    S\NP",
        "-------->",
        "   NP",
        "----------------<",
        "        S",
    ]


@pytest.mark.parametrize("word", ["小狗", "cafe\u0301", "\u1112\u1161\u11ab글"])
def test_wide_and_combining_characters_keep_the_columns(word):
    words, *rest = str(from_steps(STEPS, ["the", word, "sleeps"])).split("\n")
    assert rest == str(from_steps(STEPS, ["the", "wolf", "sleeps"])).split("\n")[1:]
    assert words == f"the   {word}  sleeps"


def test_a_narrow_terminal_gets_panels_with_every_category():
    text = derivation_text(from_steps(STEPS, ["the", "dog", "sleeps"]), columns=10)
    assert max(map(width, text.split("\n"))) <= 10
    labels = [item for item in text.split() if not item.startswith("-")]
    assert labels == ["the", "dog", "NP/N", "N", "NP", "sleeps", r"S\NP", "S"]


def test_right_to_left_words_start_on_the_right_and_keep_their_categories():
    tree = from_steps(STEPS, UYGHUR)
    x = places(tree)
    assert x[UYGHUR[0]] > x[UYGHUR[1]] > x[UYGHUR[2]]
    assert (x["NP/N"], x[r"S\NP"]) == (x[UYGHUR[0]], x[UYGHUR[2]])
    assert str(tree).split("\n")[2].split() == [r"S\NP", "N", "NP/N"]


@pytest.mark.parametrize("steps", ["1\t N\t S\tglue> ", "0\t S/S\t S\t> S"])
def test_a_fallback_is_marked(steps):
    tree = from_steps(steps, ["well", "go"])
    assert "Fallback" in str(tree) and "Fallback" in tree._repr_svg_()


def test_markup_and_control_characters_stay_text():
    tree = from_steps(STEPS, ["<b>", "&\"'", "\x1b[0m\x00\u202e"])
    assert {"<b>", "&\"'", r"\x1b[0m\x00\u202e"} <= places(tree).keys()
    assert str(tree).replace("\n", "").isprintable()
