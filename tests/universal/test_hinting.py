"""What hints do to the network's parses, and what outranks them."""

import pickle
from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest

from spacy_weakccg.core.constraints import Constraints
from spacy_weakccg.core.text import Text
from spacy_weakccg.documents.tokens import Tokens
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.lexicon.hints import Hint, Hints, order_hints
from spacy_weakccg.parsing.analysis import Request
from spacy_weakccg.parsing.search import Search
from spacy_weakccg.universal.hint_checks import hint_uses
from spacy_weakccg.universal.hinting import Hinting
from spacy_weakccg.universal.implied import category_hints, gloss_hint
from spacy_weakccg.universal.induction import Universal
from spacy_weakccg.universal.model import DependencyModel
from spacy_weakccg.universal.sample import TaggedCorpus
from spacy_weakccg.universal.teaching import Parses
from spacy_weakccg.universal.tuning import FineTuning

WORDS, TAGS = "an sor =at potma .", "PRON NOUN ADP VERB PUNCT"
HEADS = [3, 3, 1, 3, 3]
AT = Hint("=at", head_relations=("obj",))
UNTAUGHT = FineTuning(self_training=0)


def text_of(words=WORDS, tags=TAGS, glosses="", times=1):
    text = Text.of([words.split()] * times)
    text = replace(text, pos=Text.of([tags.split()] * times, UPOS))
    return replace(text, glosses=text.layer(glosses.split() * times))


def corpus_of(*rows, times=5):
    text = text_of(times=times)
    return TaggedCorpus(text, Constraints(), [None] * len(text.words), {}, hints=Hints(rows))


def parse(model, text=None, known=Constraints()):  # noqa: B008
    reading = model.read(text or text_of()).constrained(known)
    heads, _ = reading.best()
    return heads.tolist(), [model.labels[label] for label in reading.labelled(heads)[0]]


@pytest.fixture(scope="module", autouse=True)
def network():
    """One that takes the marked noun for an oblique, whatever the shipped one makes of it."""
    known, labels = Constraints(heads=np.array(HEADS)), ["nsubj", "obl", "case", "root", "punct"]
    corpus = replace(corpus_of(times=1), constraints=known, labels=labels)
    tuned = replace(UNTAUGHT, updates=400, word_dropout=1)(corpus, np.random.default_rng(0))
    with patch("spacy_weakccg.universal.tuning.load_network", tuned.network.copy):
        yield


@pytest.fixture(scope="module")
def model(network):
    return UNTAUGHT(corpus_of(), np.random.default_rng(0))


def hinted(model, *rows, order=""):
    return replace(model, hinting=Hinting(Hints(rows, tuple(order_hints(order)))))


def test_a_marker_gives_its_head_a_relation(model):
    assert parse(model)[1][1] == "obl"
    assert parse(hinted(model, AT)) == (HEADS, ["nsubj", "obj", "case", "ROOT", "punct"])


def test_a_relation_moves_a_head(model):
    heads, labels = parse(hinted(model, Hint("an", relations=("nmod",))))
    assert (parse(model)[0][0], heads[0], labels[0]) == (3, 1, "nmod")


def test_a_subtype_goes_to_the_hinted_word_alone(rng):
    model = UNTAUGHT(corpus_of(Hint("=at", head_relations=("obl:tmod",))), rng)
    texts = text_of(), text_of("an sor =ko potma .")
    assert [parse(model, text)[1][1] for text in texts] == ["obl:tmod", "obl"]


def test_a_side_moves_a_head_and_a_given_head_outranks_it(model):
    text = text_of("an sor =at potma", "NOUN ADP NOUN VERB")
    for side, head, other in (("left", 0, 2), ("right", 2, 0)):
        own = hinted(model, Hint("sor", side=side))
        assert parse(own, text)[0][1] == head
        assert parse(own, text, Constraints(heads=np.array([-1, other, -1, -1])))[0][1] == other


def test_the_word_order_moves_a_head(model):
    text = text_of("an sor =at potma", "NOUN ADP NOUN VERB")
    orders = ("postpositions", "prepositions")
    assert [parse(hinted(model, order=order), text)[0][1] for order in orders] == [0, 2]


def test_a_gloss_implies_a_hint_that_a_row_outranks(model):
    text = text_of(glosses="1SG fish =ACC cut .")
    assert parse(model, text)[1][1] == "obj"
    hinting = replace(model.hinting, hints=Hints((AT._replace(head_relations=("obl",)),)))
    assert parse(replace(model, hinting=hinting), text)[1][1] == "obl"
    assert parse(replace(model, hinting=Hinting()), text)[1][1] == "obl"


@pytest.mark.parametrize(
    ("gloss", "upos", "relation", "marked"),
    [
        ("=ERG", "ADP", "case", "nsubj"),
        ("POSS", "PART", "case", "nmod"),
        ("dog-ACC", "NOUN", "obj", None),
        ("3SG.POSS", "PRON", "nmod", None),
        ("COP.PST", "VERB", "cop", None),
        ("house-3SG.POSS", "NOUN", None, None),
        ("see-3SG.OBJ", "VERB", None, None),
        ("cop", "NOUN", None, None),
    ],
)
def test_what_a_gloss_implies(gloss, upos, relation, marked):
    hint = gloss_hint(gloss, upos)
    assert [next(iter(own), None) for own in (hint.relations, hint.head_relations)] == [
        relation,
        marked,
    ]


@pytest.mark.parametrize(
    ("categories", "relations", "marked", "side"),
    [
        (r"NP\N", "case det nmod nummod", "", "left"),
        (r"(S/(S\NP))\NP", "case", "nsubj", "left"),
        (r"((S\NP)/((S\NP)\NP))\NP", "case", "obj iobj", "left"),
        (r"(N\N)/NP (S\S)/NP", "case", "nmod obl", "right"),
        (r"(S/S)\S (S/S)/S", "mark", "advcl", ""),
        (r"(S\NP)/NP", "", "", ""),
        (r"NP/N N", "", "", ""),
    ],
)
def test_what_categories_imply(categories, relations, marked, side):
    hint = category_hints({"w": categories.split()}).of_word("w")
    assert (" ".join(hint.relations), " ".join(hint.head_relations)) == (relations, marked)
    assert hint.side == side


def test_a_category_acts_as_its_hint(rng):
    corpus = replace(corpus_of(), overrides={"=at": [r"((S\NP)/((S\NP)\NP))\NP"]})
    assert parse(Universal(UNTAUGHT)(corpus, rng).model)[1][1] == "obj"


@pytest.mark.xfail(reason="CKY makes a type-raised phrase the head", raises=AssertionError)
def test_a_type_raising_marker_keeps_its_hint_in_the_derivation(rng):
    corpus = replace(corpus_of(), overrides={"=at": [r"((S\NP)/((S\NP)\NP))\NP"]})
    parser, text = Universal(UNTAUGHT)(corpus, rng), text_of()
    found = parser.analyse(Request(text, text.upos), Search(), ud=True)
    assert parser.labels[found.labels[1]] == "obj"


def test_a_hint_that_the_trees_contradict_yields(rng):
    corpus = corpus_of(AT, Hint("an", relations=("nsubj",)), times=1)
    labels = ["nsubj", "obl", "case", "root", "punct"]
    corpus = replace(corpus, constraints=Constraints(heads=np.array(HEADS)), labels=labels)
    model = replace(UNTAUGHT, updates=0)(corpus, rng)
    assert model.hinting.limits == {"=at\thead relation\tobj": 0}
    assert parse(model)[1][1] == "obl"


def test_hints_are_saved_and_can_be_sent_to_another_process(model):
    own = hinted(model, AT)
    assert parse(DependencyModel.from_state(own.to_state())) == parse(own)
    assert pickle.loads(pickle.dumps(own.hinting)) == own.hinting


def test_self_training_spreads_a_hint_to_another_word(model, rng):
    other = text_of("an sor =ko potma .")
    taught = FineTuning(self_training=200)(corpus_of(AT, times=20), rng)
    assert [parse(own, other)[1][1] for own in (hinted(model, AT), taught)] == ["obl", "obj"]


def test_parses_teach_as_much_as_they_weigh(rng):
    heads, labels = np.array([3, 3, -1, 3, 3]), np.full((5, 2), 7)
    targets = Parses(text_of(), heads, labels, np.array([1, 0, 1, 0.75, 1])).targets(rng)
    expected = np.zeros((6, 6))
    expected[3, 0], expected[5, 3], expected[3, 4] = 25, np.log(4), 25
    assert targets.penalties.reshape(6, 6) == pytest.approx(expected)
    assert targets.labels[:, 0].tolist() == [7, -1, -1, -1, 7]


def test_each_hint_is_counted_against_the_unhinted_parser(model):
    rows = AT, Hint("an", relations=("nsubj",)), Hint("nothing", relations=("obj",))
    hints = Hints(rows, tuple(order_hints("prepositions")))
    at, an, nothing, order = hint_uses(hints, text_of(times=3), hinted(model, AT))[:4]
    assert (at.tokens, at.cells["head relation"]) == (3, (3, 3))
    assert (an.tokens, an.cells) == (3, {"relation": (3, 0)})
    assert (nothing.tokens, nothing.cells) == (0, {})
    assert order.cells == {"word order": (3, 3)}


def joint_analyses(starter, hint):
    """The starter's labels and confidences, without the hint and with it."""
    parser = starter.get_pipe("weak_ccg_parser")
    joint = parser.trained
    request = parser._request(Tokens([starter("We saw the man.")]), joint)
    for own in (joint, replace(joint, arcs=hinted(joint.arcs, hint))):
        found = own.analyse(request, Search(), True)
        yield [own.labels[label] for label in found.labels], found.confidence


def test_a_hint_relabels_a_sure_arc_of_the_joint_chart(starter):
    (before, _), (after, _) = joint_analyses(starter, Hint("man", relations=("iobj", "obl")))
    assert before[3] == "obj"
    assert after[3] in ("iobj", "obl")


def test_on_the_joint_chart_an_absurd_hint_only_casts_doubt(starter):
    (_, before), (labels, after) = joint_analyses(starter, Hint("the", relations=("nmod",)))
    assert labels[2] == "det"
    assert after[2] < before[2]
