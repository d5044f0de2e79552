import pytest

from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.lexicon.tag_names import upos_map, upos_of
from spacy_weakccg.training.tag_map import complete_tag_map, known_upos

NAMES = {
    "NOUN": ["n.", "common noun", "n.m.", "Noun.MLY", "N;PL", "s.f.", "kata benda", "сущ.", "n7"],
    "VERB": ["v.t.", "v. i.", "Transitive verb", "V.PTCP", "vblex", "VBZ", "tr.", "Verbo"],
    "PROPN": ["Proper Noun", "nom propre", "name", "np", "NNP", "n. prop."],
    "AUX": ["auxiliary verb", "v. aux.", "vbser", "MD"],
    "PRON": ["demonstrative pronoun", "Question word", "prn", "PRP$"],
    "DET": ["definite article", "Demonstrative", "adj. poss."],
    "SCONJ": ["subordinating conjunction", "conjonction de subordination", "cnjsub"],
    "ADP": ["Präposition", "postp", "pr"],
    "PUNCT": [".", "``", "-LRB-", "sent"],
    "X": ["noun suffix", "Phrase"],
    None: ["NUON", "MLY", "s\\np", "np/n", "", "12", "a thing", "IN"],
}


@pytest.mark.parametrize(("name", "upos"), [(n, u) for u, names in NAMES.items() for n in names])
def test_usual_names(name, upos):
    assert upos_of(name) == upos


def test_upos_is_itself_in_any_company():
    assert upos_map([*UPOS, "ptcl"]) == {tag: tag for tag in UPOS} | {"ptcl": "PART"}


@pytest.mark.parametrize(
    ("tag", "others", "upos"),
    [
        ("PP", "NN VBZ", "PRON"),
        ("PP", "n v", "ADP"),
        ("IN", "NN JJ", "ADP"),
        ("PRP", "NN JJ IN", "PRON"),
        ("prp", "n v pron", "ADP"),
        ("pr", "n vblex post", "ADP"),
        ("pr", "n v prep", "PRON"),
        ("p", "n v prep", "PART"),
        ("part", "n v neg", "PART"),
        ("part", "n v ptcl", "VERB"),
    ],
)
def test_the_set_decides_a_clash(tag, others, upos):
    assert upos_map([tag, *others.split()])[tag] == upos


def test_a_partial_map_outranks_the_usual_names():
    tags, given = ["n", "v", "art", "zz"], {"art": "PRON"}
    assert known_upos(tags, given) == {"n": "NOUN", "v": "VERB", "art": "PRON"}
    assert complete_tag_map(tags, given) == known_upos(tags, given) | {"zz": "X"}


def test_a_set_that_is_hardly_understood_has_no_map():
    assert complete_tag_map(["n", "k1", "k2", ".", ",", ":"], {}) == {}
