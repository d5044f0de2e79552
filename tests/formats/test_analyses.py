"""Every reader keeps an entry's whole analysis, and accounts for what it leaves out."""

import json
import os
import pickle
import zipfile
from pathlib import Path

import pytest

from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.dictionary import merged, read_dictionary, read_word_list

DATA = os.environ.get("WEAKCCG_DATA")
TERMS = "http://cldf.clld.org/v1.0/terms.rdf#"


def analyses(*paths):
    entries = merged([read_word_list(path, None) for path in paths]).entries
    return [(e.word, e.tag, e.lemma, dict(e.layers)) for e in entries]


def pairs(path):
    return [(word, tag) for word, tag, *_ in analyses(path)]


def tei(body, doctype=""):
    return f'<?xml version="1.0"?>\n{doctype}<TEI><text><body>\n{body}</body></text></TEI>'


def test_tei(file):
    body = """<entry><form><orth>Hund</orth><form type="variant"><orth>Hunt</orth></form>
      <form type="infl"><orth>Hunde</orth><gramGrp><number>pl</number></gramGrp></form>
      <form type="infl"><orth extent="suff">es</orth></form></form>
      <gramGrp><pos>n</pos><gen>m</gen></gramGrp>
      <sense><cit type="trans"><quote>dog</quote><gramGrp><gen>f</gen></gramGrp></cit>
        <cit type="example"><quote>Der Hund bellt.</quote></cit></sense>
      <sense><def>hound</def></sense>
      <re><form><orth>hündisch</orth></form><gramGrp><pos>adj</pos></gramGrp></re></entry>
    <entry><form><orth>sein</orth></form><hom><gram type="pos">v</gram></hom>
      <hom><gramGrp><gram type="pos" norm="DET">poss.</gram></gramGrp></hom></entry>
    <entry><form><orth>ach</orth></form></entry>"""
    path = file(tei(body, '<!DOCTYPE TEI SYSTEM "freedict-P5.dtd">'))
    dog = {"gloss": "dog; hound", "symbols": "n m"}
    assert analyses(path) == [
        *[("Hund", "n", "Hund", dog), ("Hunt", "n", "Hund", dog)],
        ("Hunde", "n", "Hund", dog | {"symbols": "n m pl"}),
        *[("hündisch", "adj", "hündisch", {}), ("sein", "v", "sein", {})],
        ("sein", "DET", "sein", {}),
    ]
    assert "1 word without a part of speech at line 13" in read_word_list(path, None).layout


def test_a_treebanks_lexicon(file):
    rows = ["1-2 del _ _ _ _", "1 de de ADP _ _", "2 el el DET _ Definite=Def", "2.1 x x X _ _"]
    sentence = "".join(row.replace(" ", "\t") + "\t_\t_\t_\tGloss=g\n" for row in rows)
    path = file(f"# text = del\n{sentence}\n" * 2)
    assert analyses(path) == [
        ("de", "ADP", "de", {"gloss": "g"}),
        ("el", "DET", "el", {"features": "Definite=Def", "gloss": "g"}),
    ]
    counts = read_dictionary(path)
    assert (counts["el"], counts.splits) == ({"DET": 2}, {"del": ["de", "el"]})
    assert pickle.loads(pickle.dumps(counts)).entries[1].layers["features"] == "Definite=Def"


@pytest.mark.parametrize(
    "content",
    [
        "word,lemma,tag,FEATS,English gloss,Dialect\nci,c,N,Number=Plur,dog,north\n",
        '{"word": "ci", "lemma": "c", "tag": "N", "features": {"Number": "Plur"}, '
        '"glosses": ["dog"], "dialect": "north"}',
    ],
)
def test_further_columns_are_kept(file, content):
    layers = {"features": "Number=Plur", "gloss": "dog", "dialect": "north"}
    assert analyses(file(content)) == [("ci", "N", "c", layers)]


def test_features_without_a_header(file):
    assert analyses(file("ci\tNOUN\tNumber=Plur\n"))[0][3] == {"features": "Number=Plur"}
    [entry] = read_word_list(file("ci\tNOUN\tGEN;PL\tx\n"), None, "word,tag,features,_").entries
    assert entry.layers == {"symbols": "GEN PL"}


@pytest.mark.parametrize(
    "correction",
    [
        "word\tfeatures\nci\tNumber=Dual\n",
        "word\ttag\tfeatures\nci\t\tNumber=Dual\n",
        "word\ttag\tfeatures\nci\tN\tNumber=Dual\n",
        '{"word": "ci", "features": "Number=Dual"}',
    ],
)
def test_a_row_may_correct_features_alone(file, correction):
    published = file("word,lemma,tag,symbols,gloss\nci,c,N,nom pl,dog\nci,c,N,acc pl,dog\n", "a")
    layers = {"features": "Number=Dual", "gloss": "dog"}
    assert analyses(published, file(correction)) == [("ci", "N", "c", layers)]


def test_a_lift_clitic_with_its_gloss_and_features(file):
    path = file(
        '<lift><entry><lexical-unit><form lang="x"><text>at</text></form></lexical-unit>'
        '<trait name="morph-type" value="enclitic"/><sense><grammatical-info value="Pro">'
        '<trait name="Pro-inflection-feature" value="{agr}[case:acc num:pl]"/></grammatical-info>'
        '<gloss lang="en"><text>them</text></gloss><gloss lang="fr"><text>les</text></gloss>'
        "</sense></entry></lift>"
    )
    assert analyses(path) == [("=at", "Pro", "at", {"gloss": "them", "symbols": "Pro acc pl"})]


def test_a_form_has_the_part_of_speech_that_it_stands_under(file):
    path = file(
        "\\lx bark\n\\ps n.masc\n\\pdl Obl, pl\n\\pdv barks\n\\ge skin\n\\ps v\n\\1s ibark\n"
        "\\lx run\n\\sn 1\n\\ge go\n\\ps v\n\\sn 2\n\\ge race\n\\ps n\n"
    )
    assert analyses(path) == [
        ("bark", "n.masc", "bark", {"gloss": "skin", "symbols": "n masc"}),
        ("barks", "n.masc", "bark", {"gloss": "skin", "symbols": "n masc Obl pl"}),
        *[("bark", "v", "bark", {}), ("ibark", "v", "bark", {"symbols": "v 1 sg"})],
        *[("run", "v", "run", {"gloss": "go"}), ("run", "n", "run", {"gloss": "race"})],
    ]


def test_the_record_marker_is_the_files_own(file):
    path = file(
        "\\_sh v3.0\n\\lex tilu\n\\ps v\n\\se tilu wani\n\\se tiluk\n\\lex sora\n\\ps adj\n"
    )
    assert pairs(path) == [("tilu", "v"), ("tilu wani", "v"), ("sora", "adj")]


@pytest.mark.parametrize(
    ("headwords", "words"),
    [
        (["xale", "dem1", "dem2", "ci₁", "bi 2", "mp3"], ["xale", "dem", "ci", "bi", "mp3"]),
        (["ma1", "ma2", "ni3", "a"], ["ma1", "ma2", "ni3", "a"]),
    ],
)
def test_homograph_numbers_go_and_tones_stay(file, headwords, words):
    assert list(read_dictionary(file("".join(f"\\lx {w}\n\\ps n\n" for w in headwords)))) == words


def test_a_note_on_a_variant_is_no_part_of_it(file):
    header = "ID,Language_ID,Headword,Part_Of_Speech,Variant_Form\n"
    file("ID,Description,Entry_ID\ns1,house,1\ns2,home,1\n", "senses.csv")
    path = file(f"{header}1,x,bako,n,baku (Hill; old (rare)) ; bak(k)a ; boko2\n", "entries.csv")
    words = ["bako", "baku", "bak(k)a", "boko"]
    assert analyses(path) == [(word, "n", "bako", {"gloss": "house; home"}) for word in words]


def test_a_cldf_table_under_a_title_keeps_its_variants(file):
    path = file("My words\nid,language id,headword,part of speech,variant form\n1,x,bako,n,baku\n")
    assert pairs(path) == [("bako", "n"), ("baku", "n")]


@pytest.mark.parametrize("is_zipped", [False, True])
def test_cldf_is_read_as_its_metadata_says(file, tmp_path, is_zipped):
    columns = [
        {"name": "w", "propertyUrl": f"{TERMS}headword"},
        {"name": "p", "propertyUrl": f"{TERMS}partOfSpeech", "separator": "|", "null": ["?"]},
    ]
    dialect = {"delimiter": ":", "quoteChar": "'", "header": False, "skipRows": 1}
    table = {"url": "e.csv", "dc:conformsTo": f"{TERMS}EntryTable"}
    content = "A title\nrun:n|v\n# so far\n'a:b':n\nxyz:?\n"
    if is_zipped:
        with zipfile.ZipFile(tmp_path / "e.csv.zip", "w") as archive:
            archive.writestr("e.csv", content)
    else:
        file(content, "e.csv")
    tables = [table | {"tableSchema": {"columns": columns}}]
    path = file(json.dumps({"dialect": dialect, "tables": tables}))
    assert pairs(path) == [("run", "n"), ("run", "v"), ("a:b", "n")]
    assert "without a part of speech at line 5" in read_word_list(path, None).layout


def test_spaces_for_a_tab_and_rows_without_a_tag(file):
    path = file("word\ttag\nxale\tNOUN\nrun NOUN\nwalk    VERB\nhot dog\nsaw\t\n")
    assert pairs(path) == [("xale", "NOUN"), ("run", "NOUN"), ("walk", "VERB")]
    assert "2 rows without a tag at lines 5 6" in read_word_list(path, None).layout


def test_invisible_marks_go_but_joiners_stay(file):
    path = file("xale\u200b\tNOUN\n\u200flekk\tVERB\nmi\u200cra\tNOUN\u200e\n")
    assert pairs(path) == [("xale", "NOUN"), ("lekk", "VERB"), ("mi\u200cra", "NOUN")]


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        ('lekk,VERB,"eat\nceeb,NOUN,rice\ndem,VERB,go"\n', ":2: a quote opens here and closes on"),
        ("01-Mar,NOUN,\n", ":2: a spreadsheet may have turned 1 word into '01-Mar'"),
    ],
)
def test_what_may_be_damage_is_warned_of(file, monkeypatch, rows, warning):
    warnings = []
    monkeypatch.setattr("spacy_weakccg.core.progress.logger.warning", warnings.append)
    read_dictionary(file(f"word,tag,gloss\n{rows}"))
    assert warning in warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("word,tag\n#NAME?,PART\n01-Mar,NOUN\n", r":2: a spreadsheet .*'01-Mar' \(line 3\)"),
        ("\\lx a\n\\ps n\n" + "\\lx b\n\\cat n\n" * 11, "most of the file .* at lines 3 5 7"),
        (tei("<entry>" + "<sense>" * 5000), ":3: the XML is nested over"),
        (tei("<entry>&a;</entry>", '<!DOCTYPE TEI SYSTEM "a.dtd">'), ":3: the entity &a;"),
        ('[\n{"word": "a", "tag": "N",\n"count": ' + "9" * 5000 + "}]", ":3: a number has too"),
    ],
    ids=["excel", "lost", "deep", "entity", "digits"],
)
def test_damage_is_refused(file, content, message):
    with pytest.raises(InputError, match=message):
        read_dictionary(file(content))


@pytest.mark.skipif(not DATA, reason="WEAKCCG_DATA does not name the folder of corpora")
@pytest.mark.parametrize(
    ("name", "size", "word", "expected"),
    [
        ("lexicons/wol-fra.tei", 550, "gët", ("n.", "bët", "oeil")),
        ("lexicons/kalamang/db.sfm", 3400, "parin", ("Ditransitive verb", "parein", "sell")),
        ("lexicons/kalamang/entries.csv", 2700, "apukat", ("Noun", "afukat", None)),
        ("field/palula/db.sfm", 4900, "biṣamáanu", ("v.intr", "biṣáama", "to rest")),
        ("field/palula/entries.csv", 3100, "úbu", ("adj", "úbu", None)),
        ("field/palula/cldf-metadata.json", 3100, "úbu", ("adj", "úbu", None)),
        ("field/tuwari/lift_with_semantic_domain.lift", 950, "tuano", ("Verb", "tuano", "to_fly")),
    ],
)
def test_published_dictionaries(name, size, word, expected):
    found = analyses(Path(DATA, name))
    words = {form for form, *_ in found}
    assert len(words) > size
    assert not [form for form in words if " (" in form or form[-1].isdigit()]
    assert expected in [(t, lemma, more.get("gloss")) for w, t, lemma, more in found if w == word]
