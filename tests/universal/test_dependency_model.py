"""The shipped network, its rules for labels, and what it learns from a user's trees."""

import numpy as np
import pytest
import spacy
from spacy.tokens import Doc

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.documents.tokens import Tokens
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.neural.network import part
from spacy_weakccg.neural.saving import save_network
from spacy_weakccg.universal.labels import RELATIONS, Rules, best_relations
from spacy_weakccg.universal.network import universal_network

WORDS, TAGS = ["we", "saw", "her", "with", "it"], ["PRON", "VERB", "PRON", "ADP", "PRON"]
NOUNS = ["we", "saw", "men", "with", "hats"], ["PRON", "VERB", "NOUN", "ADP", "NOUN"]
WORD_OF = {"DET": "le", "NOUN": "kamura", "VERB": "tolsin", "ADJ": "bredo", "PUNCT": "."}
WORD_OF |= {"PRON": "mi", "ADP": "ga", "AUX": "es"}


def parsed(words=WORDS, tags=TAGS, **annotation):
    nlp = spacy.blank("xx")
    nlp.add_pipe("weak_ccg_parser").fit([Sentence(words, tags=tags)] * 5, **annotation)
    return nlp(Doc(nlp.vocab, words, pos=tags))


def test_any_scores_give_labels_that_keep_the_rules(rng):
    rules = Rules.of(RELATIONS)
    for _ in range(300):
        order, heads = rng.permutation(12), np.zeros(12, np.int64)
        heads[order] = [order[rng.integers(max(1, min(i, 4)))] for i in range(12)]
        tags = rng.integers(0, len(UPOS), 12).astype(np.int32)
        tags[heads] = np.where(tags[heads] == UPOS.index("PUNCT"), 0, tags[heads])
        scores = rng.random((12, len(RELATIONS)), np.float32)
        scores[:, [RELATIONS.index(name) for name in ("nsubj", "obj", "case")]] *= 2
        labels = [RELATIONS[i] for i in best_relations(scores, heads, tags, rules)]
        for word, label in enumerate(labels):
            below = [labels[i] for i in range(12) if heads[i] == word != i]
            assert (label == "ROOT") == (heads[word] == word)
            assert (label == "punct") == (UPOS[tags[word]] == "PUNCT")
            assert label not in ("conj", "flat") or heads[word] < word
            assert below.count("nsubj") + below.count("csubj") <= 1 >= below.count("obj")
            if label in ("case", "mark", "aux", "cop", "det", "cc"):
                assert set(below) <= {"cc", "conj", "fixed", "punct"}
            assert label not in ("cc", "fixed") or not {"cc", label} & set(below)
            if UPOS[tags[word]] == "NOUN" and label in ("nsubj", "obj") and "obl" in below:
                assert {"cop", "nsubj", "csubj"} & set(below)


def test_the_surer_of_two_subjects_keeps_the_label():
    scores = np.zeros((3, len(RELATIONS)), np.float32)
    scores[:2, RELATIONS.index("nsubj")], scores[:2, RELATIONS.index("obj")] = (0.6, 0.8), 0.2
    tags = np.full(3, UPOS.index("NOUN"), np.int32)
    found = best_relations(scores, np.full(3, 2), tags, Rules.of(RELATIONS))
    assert [RELATIONS[i] for i in found] == ["obj", "nsubj", "ROOT"]


@pytest.mark.parametrize(
    ("tags", "labels"),
    [
        ("DET NOUN VERB DET ADJ NOUN PUNCT", "det nsubj ROOT det amod obj punct"),
        ("PRON NOUN ADP VERB AUX PUNCT", "nsubj obl case ROOT aux punct"),
    ],
)
def test_plain_clauses_need_no_trees(tags, labels):
    tags = tags.split()
    doc = parsed([WORD_OF[tag] for tag in tags], tags)
    assert [token.dep_ for token in doc] == labels.split()
    assert all(0 < token._.arc_confidence <= 1 for token in doc)


@pytest.mark.parametrize("head", [1, 2])
@pytest.mark.parametrize("known", [[1, 1, 1, 4], [None] * 4], ids=["whole", "partial"])
def test_trees_decide_an_attachment(head, known):
    tree = Sentence(NOUNS[0], tags=NOUNS[1], heads=[*known, head])
    assert parsed(*NOUNS, trees=[tree] * 10)[4].head.i == head


@pytest.mark.parametrize(("span", "head"), [((2, 5), 2), ((1, 3), 1)])
def test_brackets_decide_an_attachment(span, head):
    sentence = Sentence(NOUNS[0], tags=NOUNS[1], brackets=[span])
    assert parsed(*NOUNS, brackets=[sentence] * 10)[4].head.i == head


@pytest.mark.parametrize(
    ("heads", "deps"),
    [
        ([1, 1, 1, 4, 1], "nsubj ROOT obj case obl:with"),
        ([1, 1, 1, 4, 1], "obl:agent ROOT obl case obl:with"),
        ([1, 1, 1, 1, 3], "SUBJECT ROOT dobj case pobj"),
    ],
    ids=["a subtype", "bare beside subtypes", "not UD"],
)
def test_the_users_labels_survive(heads, deps):
    tree = Sentence(WORDS, tags=TAGS, heads=heads, deps=deps.split())
    assert [token.dep_ for token in parsed(trees=[tree] * 10)] == deps.split()


def test_the_parser_sees_the_taggers_doubts_until_a_tag_is_set(blank):
    nlp = blank("weak_tagger", lang="xx")
    nlp.get_pipe("weak_tagger").fit(
        [["a"], ["b"], ["c"]], {"a": ["NOUN", "VERB"], "b": ["NOUN"], "c": ["VERB"]}
    )
    doc = nlp("a")
    [row] = Tokens([doc]).upos_probabilities
    assert row.sum() == pytest.approx(1) and row.max() < 0.99 and UPOS[row.argmax()] == doc[0].pos_
    doc[0].pos_ = "ADJ"
    assert Tokens([doc]).upos_probabilities[0, UPOS.index("ADJ")] == 1


def test_weights_that_cannot_be_read_are_named(tmp_path):
    (file := tmp_path / "mine.npz").write_text("no weights")
    with pytest.raises(WeakCCGError, match=r"mine\.npz: cannot read"):
        spacy.registry.architectures.get("weakccg.UniversalParser.v1")(str(file))


def test_a_network_of_another_layout_is_not_rebuilt_as_the_bilstm(tmp_path, rng):
    network = universal_network(rng, 16, 1, 16)
    part(network, "encoder").layers.pop(1)  # its only LSTM
    save_network(network, tmp_path / "mine.npz")
    nlp, weights = spacy.blank("xx"), {"weights": str(tmp_path / "mine.npz")}
    parser = nlp.add_pipe("weak_ccg_parser", config={"induction": {"tuning": {"model": weights}}})
    tree = Sentence(WORDS, tags=TAGS, heads=[1, 1, 1, 4, 1])
    parser.fit([tree] * 5, trees=[tree] * 10)
    nlp.to_disk(tmp_path / "model")
    loaded = spacy.load(tmp_path / "model")
    docs = (each(Doc(each.vocab, WORDS, pos=TAGS)) for each in (nlp, loaded))
    before, after = ([(t.head.i, t._.arc_confidence) for t in doc] for doc in docs)
    assert before == after
    saved = parser.to_bytes()
    assert b"encoder.hidden.W" in saved and b"lstm" not in saved
