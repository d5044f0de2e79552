"""The three systems of Clark et al. (2009), each through its config."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import spacy
from scipy.stats import norm
from spacy.tokens import Doc

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.core.text import Text
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.papers.clark.coordination.bayes import NaiveBayes
from spacy_weakccg.papers.clark.coordination.similarity import Similarity
from spacy_weakccg.papers.clark.facts import read_facts
from spacy_weakccg.papers.clark.ngrams import Fragment
from spacy_weakccg.papers.clark.patterns import Fact, Facts, imposed_arcs, pattern_of
from spacy_weakccg.training.inputs import PARSER
from spacy_weakccg.workflow.config import blank_pipeline

PAPERS = Path(__file__).parents[2] / "configs/papers"
TAGS = {
    "NOUN": "cats dogs owners friends men hats bread cheese towns",
    "PROPN": "Mozart Bach Liszt",
    "VERB": "saw born ate said",
    "ADP": "of in with",
    "CCONJ": "and",
    "PRON": "we",
    "AUX": "was",
    "NUM": "1756 1685 1811",
    "ADJ": "old",
}


def tagged(text, heads=None, labels=None):
    tags = [next(tag for tag in TAGS if word in TAGS[tag].split()) for word in text.split()]
    return Sentence(text.split(), tags=tags, heads=heads, deps=labels and labels.split())


def parser_of(name):
    nlp = blank_pipeline([PARSER], "xx", PAPERS / f"clark-{name}.cfg")
    return nlp, nlp.get_pipe(PARSER)


def heads_of(nlp, text):
    doc = nlp(Doc(nlp.vocab, text.split(), pos=tagged(text).tags))
    return [token.head.i for token in doc]


def reloaded(nlp, folder):
    nlp.to_disk(folder / "model")
    return spacy.load(folder / "model")


def test_an_ngram_keeps_its_analysis_where_the_parser_would_choose_another(tmp_path):
    nlp, pipe = parser_of("ngrams")
    entries = {"big": ["N/N"], "the": ["NP/N"], "dog": ["N", "N/N"], "house": ["N"]}
    raw = [["the", "big", "dog", "sleeps"]] * 6 + [["the", "house", "sleeps"]]
    pipe.fit(raw, entries | {"sleeps": ["S[dcl]\\NP"]})
    nlp = reloaded(nlp, tmp_path)
    parser = nlp.get_pipe(PARSER).trained
    assert parser.fixed["the", "big", "dog"] == Fragment(("NP/N", "N/N", "N"), ((0, 3), (1, 3)))
    assert parser.fixed["the", "big"].spans == () and ("the", "house") not in parser.fixed
    assert [start for _, start, _ in parser.matches(Text.of([["big", "dog"] * 2]))] == [0, 2]
    assert nlp("the big dog house sleeps")[2]._.supertag == "N"
    nlp.get_pipe(PARSER)._trained = parser.parser
    assert nlp("the big dog house sleeps")[2]._.supertag == "N/N"


def test_naive_bayes_gives_the_odds_of_two_normals(rng):
    is_right = rng.random(200) < 0.3
    features = rng.normal(is_right[:, None], 1 + is_right[:, None], (200, 3))
    wrong, right = (
        norm.logpdf(features, rows.mean(0), rows.std(0)).sum(1) + np.log(len(rows))
        for rows in (features[~is_right], features[is_right])
    )
    assert NaiveBayes.fit(features, is_right).log_odds(features) == pytest.approx(right - wrong)


def test_words_are_similar_by_their_shared_contexts():
    text = Text.of([["ate", "bread"], ["ate", "Cheese"], ["saw", "men"], ["saw", "cheese"]])
    similarity = Similarity.of(text, np.arange(8) // 2 * 2, ["ROOT", "obj"] * 4)
    # Bread has one context, with a PMI of log 4. Cheese has that and another, each with log 2.
    assert similarity("bread", "cheese") == pytest.approx(3 / 4)
    assert similarity("bread", "men") == similarity("bread", "unseen") == 0


def test_the_parser_obeys_the_reranker(tmp_path):
    nlp, pipe = parser_of("coordination")
    labels = "nsubj ROOT obj case nmod cc conj"
    trees = [
        tagged(f"we saw {noun} of cats and dogs", [1, 1, 1, 4, 2, 6, 4], labels)
        for noun in ("owners", "friends", "men", "hats")
    ]
    pipe.fit([replace(tree, heads=None, deps=None) for tree in trees], trees=trees)
    nlp, text = reloaded(nlp, tmp_path), "we saw towns of cats and dogs"
    assert heads_of(nlp, text)[5:] == [6, 4]
    # A classifier that has learned the opposite moves the arc.
    pipe = nlp.get_pipe(PARSER)
    bayes = pipe.trained.bayes
    opposite = NaiveBayes(bayes.means[::-1], bayes.variances[::-1], 0.0)
    pipe._trained = replace(pipe.trained, bayes=opposite)
    assert heads_of(nlp, text)[5:] != [6, 4]
    assert len(nlp("")) == 0


def test_without_coordinated_trees_nothing_is_reranked(caplog):
    nlp, pipe = parser_of("coordination")
    pipe.fit([tagged("we saw cats and dogs")])
    assert "nothing is reranked" in caplog.text and heads_of(nlp, "we saw cats") == [1, 1, 1]


def test_a_pattern_is_the_path_and_its_adpositions():
    facts = Facts([Fact("born", "mozart", "1756"), Fact("born", "bach", "1685")])
    simple = ["old", "mozart", "was", "born", "in", "1756"]
    (mention,) = facts.mentions(simple)
    labels = ["amod", "nsubj", "aux", "ROOT", "case", "obl"]
    pattern = pattern_of(mention, simple, [1, 3, 3, 3, 5, 3], labels)
    assert pattern.words == ("X", "born", "in", "Y")
    text = "in short bach , son of a musician , was born in eisenach in 1685"
    hard = text.split()
    (mention,) = facts.mentions(hard)
    arcs = [(2, 10, "nsubj"), (13, 14, "case"), (14, 10, "obl")]
    assert imposed_arcs(pattern, mention, hard) == arcs
    other = ["in", "1685", "bach", "was", "born"]
    assert imposed_arcs(pattern, next(facts.mentions(other)), other) == []
    assert not list(facts.mentions(["bach", "was", "born", "in", "1685", "said", "bach"]))


def test_facts_teach_the_parser_a_hard_sentence(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hard = "Liszt was born with old friends of men with hats of cats of dogs in 1811"
    raw = [tagged(t) for t in ("Mozart was born in 1756", "Bach was born in 1685", hard)]
    found = []
    for last in ("Nobody", "Liszt"):
        lines = ["Mozart\t1756", "Bach\t1685", f"{last}\t1811"]
        Path("facts.tsv").write_text("".join(f"birth\t{line}\n" for line in lines))
        nlp, pipe = parser_of("facts")
        pipe.fit(raw)
        Path("facts.tsv").unlink()  # a saved pipeline does not need it
        found.append(heads_of(reloaded(nlp, tmp_path), hard)[-1])
    assert found[0] != 2 == found[1]


def test_the_control_imposes_no_fact(tmp_path, monkeypatch, caplog):
    monkeypatch.chdir(tmp_path)
    hard = "Liszt was born with old friends of men with hats of cats of dogs in 1811"
    Path("facts.tsv").write_text("birth\tMozart\t1756\nbirth\tBach\t1685\nbirth\tLiszt\t1811\n")
    nlp = spacy.blank("xx")
    induction = {"@weakccg_learners": "FactBootstrapping.v1", "keep": "random"}
    pipe = nlp.add_pipe("weak_ccg_parser", config={"induction": induction})
    with caplog.at_level("INFO", "spacy.weakccg"):
        pipe.fit([tagged(t) for t in ("Mozart was born in 1756", "Bach was born in 1685", hard)])
    assert "Retraining with 1 of the parser's own trees" in caplog.text
    assert heads_of(nlp, hard)[-1] != 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# x\nborn\tBach", ":2: write a relation"),
        ("a\tJ S Bach\t1685", ":1: 'J S"),
        ("", "no facts"),
    ],
)
def test_a_bad_file_of_facts_is_refused(tmp_path, text, message):
    (tmp_path / "facts.tsv").write_text(text)
    with pytest.raises(WeakCCGError, match=message):
        read_facts(tmp_path / "facts.tsv")
