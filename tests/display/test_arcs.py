import random
from itertools import combinations
from xml.etree import ElementTree

import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_weakccg.display import render
from spacy_weakccg.display.arcs import marked_picture
from spacy_weakccg.drawing.arc_layout import levels
from spacy_weakccg.drawing.svg import sheet, word_width

VOCAB = spacy.blank("xx").vocab
WORDS = ["we", "eat", "rice", "daily", "."]


def tree(heads, deps, words=WORDS):
    return Doc(VOCAB, words=words, heads=heads, deps=deps.split())


def texts(svg):
    """Each piece of text, with its x."""
    found = ElementTree.fromstring(svg).iterfind(".//{*}text")
    return {"".join(text.itertext()): float(text.get("x")) for text in found}


def arrows(svg):
    """The kind of each arc, with the word that it points at."""
    places = {x: word for word, x in texts(svg).items() if word in WORDS}
    for group in ElementTree.fromstring(svg).iterfind(".//{*}g[@class]"):
        tip = float(group[1].get("d")[1:].split()[0])
        yield group.get("class").split()[1], places[min(places, key=lambda x: abs(x - tip))]


def marked(predicted, gold):
    return sheet(marked_picture(Example(predicted, gold)), "")


def test_ten_words_fit_a_laptop_s_screen(starter):
    doc = starter("The committee has approved several important changes to its budget.")
    assert int(ElementTree.fromstring(render(doc, "dep")).get("width")) < 1200


@pytest.mark.parametrize(
    "word", ["internationalisation", "中华人民共和国", "ياشاۋېرىشكە", "மொழியியல்"]
)
def test_a_long_word_takes_room_only_for_itself(word):
    x = texts(render(Doc(VOCAB, words=["a", "b", word, "c"]), "dep"))
    assert x["b"] - x["a"] < 30 and word_width(word) < x["c"] - x["b"] < word_width(word) + 50


def test_a_combining_mark_takes_no_room_and_a_chinese_character_a_whole_em():
    assert word_width("cafe\u0301") == word_width("cafe")
    assert word_width("小狗") >= 2 * 16


def test_the_root_is_marked_above_its_word():
    x = texts(render(tree([1, 1, 1, 1, 1], "nsubj ROOT obj advmod punct"), "dep"))
    assert x["root"] == x["eat"]


def test_a_head_outside_the_span_makes_no_root():
    drawn = render(tree([1, 1, 1, 2, 1], "nsubj ROOT obj advmod punct")[2:4], "dep")
    assert texts(drawn).keys() == {"rice", "daily", "advmod"}


def test_an_arc_is_above_those_that_it_covers_or_crosses():
    assert levels([(0, 3), (0, 1), (1, 2), (2, 5), (5, 6)]) == [2, 1, 1, 3, 1]


@pytest.mark.parametrize("seed", range(20))
def test_no_labels_collide_or_leave_the_sheet_even_if_arcs_cross(seed):
    rng = random.Random(seed)
    order = rng.sample(range(12), 12)
    heads = {word: rng.choice(order[:place] or [word]) for place, word in enumerate(order)}
    deps = " ".join(rng.choices(["cc", "nsubj:pass", "compound:" + "x" * 30], k=12))
    doc = tree([heads[word] for word in range(12)], deps, ["i"] * 12)
    svg = ElementTree.fromstring(render(doc, "dep"))
    boxes = [
        [float(box.get(name)) for name in ("x", "y", "width", "height")]
        for box in svg.iterfind(".//{*}rect[@x]")
    ]
    assert len(boxes) == 12
    assert all(x >= 0 and y >= 0 and x + w < int(svg.get("width")) for x, y, w, _ in boxes)
    for (x, y, w, h), (x2, y2, w2, h2) in combinations(boxes, 2):
        assert x + w <= x2 or x2 + w2 <= x or y + h <= y2 or y2 + h2 <= y


def test_wrong_heads_and_labels_are_told_apart_without_colour():
    gold = tree([1, 1, 1, 1, 1], "nsubj ROOT <obj> advmod punct")
    drawn = marked(tree([1, 1, 1, 2, 3], "nsubj:pass ROOT <obl> amod punct"), gold)
    assert [arrow for arrow in arrows(drawn) if arrow[0] != "plain"] == [
        ("wrong-label", "rice"),
        ("wrong-head", "daily"),
        ("gold", "daily"),
    ]
    assert {"<obl> <obj>", "× amod", "advmod"} <= texts(drawn).keys()
    assert drawn.count("stroke-dasharray") == drawn.count("line-through") == 1


def test_a_wrong_root_is_shown_with_the_gold_one():
    gold = tree([1, 1], "nsubj ROOT", WORDS[:2])
    x = texts(marked(tree([0, 0], "ROOT acl", WORDS[:2]), gold))
    assert (x["× root"], x["root"]) == (x["we"], x["eat"])


def test_nothing_is_wrong_where_the_gold_has_no_arcs():
    drawn = marked(tree([1, 1, 1, 2, 3], "nsubj ROOT obj amod punct"), Doc(VOCAB, words=WORDS))
    assert list(arrows(drawn)) == [("plain", word) for word in WORDS]
