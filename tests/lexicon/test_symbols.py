import json
from importlib.resources import files

import pytest

from spacy_weakccg.lexicon.symbols import features_of, gloss_symbols, unknown_symbols, valid
from spacy_weakccg.lexicon.symbols.tables import SCHEMES, items, rows

FINITE = "Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin"


@pytest.mark.parametrize(
    ("scheme", "symbols", "upos", "features"),
    [
        ("apertium", "vblex pri p3 sg", "VERB", FINITE),
        ("unimorph", "V PRS 3 SG", "VERB", FINITE),
        ("giella", "V TV Ind Prs Sg3", "VERB", FINITE),
        ("wiktionary", "verb present singular third-person", "VERB", FINITE),
        ("leipzig", "PRS.3SG", "VERB", FINITE),
        ("leipzig", "PRÉS 3s", "VERB", FINITE),
        (None, "V PRS 3 SG", "VERB", FINITE),
        (None, "genitive plural", "NOUN", "Case=Gen|Number=Plur"),
        (None, "n.masc:pn", "PROPN", "Gender=Masc"),
        (None, "noun f. genitive PL", "NOUN", "Case=Gen|Gender=Fem|Number=Plur"),
        (None, "verb first-person", "VERB", "Person=1"),
        ("apertium", "adj", "ADJ", "Degree=Pos"),
        ("apertium", "adj sup", "ADJ", "Degree=Sup"),
        ("apertium", "n mf sp", "NOUN", ""),
        ("apertium", "pr gen", "ADP", ""),
        ("unimorph", "V.PTCP PST", "VERB", "Tense=Past|VerbForm=Part"),
        ("unimorph", "N IN+ESS", "NOUN", "Case=Ine"),
        ("unimorph", "N NOM/ACC", "NOUN", "Case=Acc,Nom"),
        ("leipzig", "1PL.EXCL", "PRON", "Clusivity=Ex|Number=Plur|Person=1|PronType=Prs"),
        ("leipzig", "1SG.POSS", "NOUN", "Number[psor]=Sing|Person[psor]=1"),
    ],
)
def test_symbols_give_features(scheme, symbols, upos, features):
    assert features_of({"symbols": symbols, "scheme": scheme}, upos) == features


def test_the_users_rows_win():
    layers = {"symbols": "n m sg soft", "scheme": "apertium"}
    assert unknown_symbols(layers) == ["soft"]
    own = {"soft": "Mutation=SM", "m": "_", "sg @NOUN": "Number=Coll"}
    assert features_of(layers, "NOUN", own) == "Mutation=SM|Number=Coll"
    assert unknown_symbols(layers, own) == []


def test_features_are_put_in_order_and_malformed_ones_dropped():
    features = "NumType=Card|case=x|Number=Sing|Case=Nom,Acc"
    assert valid(features, "NUM") == "Case=Acc,Nom|Number=Sing|NumType=Card"


def test_a_gloss_is_parted_from_its_translation():
    assert gloss_symbols("I see-PST=3sgf DEM2") == ["PST", "3", "SG", "F", "DEM2"]


@pytest.mark.parametrize("scheme", [*SCHEMES, "implied"])
def test_the_tables_have_only_the_validators_universal_values(scheme):
    pytest.importorskip("udtools")
    known = json.loads((files("udtools") / "data/feats.json").read_text("utf-8"))["features"]
    universal = {
        (name, value)
        for language in known.values()
        for name, record in language.items()
        if record["type"] == "universal"
        for value in ("", *record["uvalues"], *record["unused_uvalues"])
    }
    for cell in rows(scheme).values():
        for name, values in (item.strip("()").split("=") for item in items(cell)):
            assert {(name.removesuffix("[psor]"), v) for v in values.split(",")} <= universal
