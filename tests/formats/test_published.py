"""Dictionaries in the formats of their makers' tools."""

import gzip
import json
import os
import shutil
from pathlib import Path

import pytest

from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.dictionary import read_dictionary, read_word_list

needs_lt_expand = pytest.mark.skipif(not shutil.which("lt-expand"), reason="needs lt-expand")

LIFT = """<?xml version="1.0" encoding="UTF-8"?>
<lift version="0.13">
<entry id="dog"><lexical-unit>
  <form lang="qaa-fonipa"><text>dɔg</text></form>
  <form lang="qaa"><text>d<span lang="en">o</span>g</text></form></lexical-unit>
  <variant><form lang="qaa"><text>dawg</text></form></variant>
  <sense><grammatical-info value="Noun"/>
    <reversal><grammatical-info value="Adverb"/></reversal>
    <subsense><grammatical-info value="Transitive verb"/></subsense></sense></entry>
<entry><lexical-unit><form lang="qaa"><text>ko</text></form></lexical-unit>
  <trait name="morph-type" value="suffix"/><sense><grammatical-info value="Noun"/></sense></entry>
<entry><lexical-unit><form lang="qaa"><text>dogg</text></form></lexical-unit>
  <relation ref="dog"><trait name="variant-type" value="Spelling Variant"/></relation></entry>
<entry dateDeleted="2020-01-01"><lexical-unit><form lang="qaa"><text>x</text></form></lexical-unit>
  <sense><grammatical-info value="Noun"/></sense></entry>
</lift>
"""
DIX = """<?xml version="1.0" encoding="UTF-8"?>
<dictionary><alphabet/><sdefs><sdef n="n"/><sdef n="pl"/></sdefs>
<pardefs><pardef n="s"><e><p><l/><r><s n="n"/></r></p></e>
<e><p><l>s</l><r><s n="n"/><s n="pl"/></r></p></e></pardef></pardefs>

<section id="main" type="standard"><e lm="café"><i>café</i><par n="s"/></e></section>
</dictionary>
"""


def triples(path, language=None):
    return {(e.word, e.tag, e.lemma) for e in read_word_list(path, None, None, language).entries}


def json_lines(*records):
    return "".join(json.dumps(record) + "\n" for record in records)


def test_lift(file):
    path, tags = file(LIFT), ("Noun", "Transitive verb")
    assert triples(path) == {(w, t, "dog") for w in ("dog", "dawg", "dogg") for t in tags}
    assert triples(path, "qaa-fonipa") == {("dɔg", tag, "dɔg") for tag in tags}
    assert read_word_list(path, None).layout == (
        "a LIFT lexicon (writing system qaa, not qaa-fonipa; skipped 1 bound form at line 10, "
        "1 deleted word at line 14)"
    )


@pytest.mark.parametrize("content", [LIFT, DIX])
@pytest.mark.parametrize("doctype", ['[<!ENTITY a "b">]', 'SYSTEM "local.dtd"'])
def test_entities_are_refused(file, content, doctype):
    root = "lift" if content is LIFT else "dictionary"
    with pytest.raises(InputError, match=":2: the DOCTYPE may declare entities"):
        read_dictionary(file(content.replace("?>\n", f"?>\n<!DOCTYPE {root} {doctype}>\n", 1)))


def test_toolbox(file):
    path = file(
        "\\_sh v3.0 400 MDF\n\n\\lx dog\n\\hm 2\n\\va dawg\n\\ps n; v\n\\pl dogs\n\\de a\npet\n"
        "\\se hot\ndog\n\\ps n\n\n\\lx dog\n\\hm 1\n\\ps adj\n\n\\lx dogg\n\\mn dog1\n\n"
        "\\lx =ko\n\\ps prt\n\n\\lx cat\n\\ge gato\n"
    )
    assert triples(path) == {
        *((word, tag, "dog") for word in ("dog", "dawg", "dogs") for tag in "nv"),
        *[("hot dog", "n", "hot dog"), ("dog", "adj", "dog"), ("dogg", "adj", "dog")],
        ("=ko", "prt", "ko"),
    }
    assert "1 word without a part of speech at line 24" in read_word_list(path, None).layout


def test_toolbox_in_several_languages(file):
    path = file("\\lx sobaka\n\\lx_Cyr собака\n\\ps_Eng Question word\n\\ps_Mal Kata tanya\n")
    assert read_dictionary(path) == {"sobaka": {"Question word": 1}}
    assert read_dictionary(path, language="Cyr") == {"собака": {"Question word": 1}}


def test_cldf(file):
    path = file(
        "ID,Language_ID,Headword,Part_Of_Speech,Variant_Form\n"
        "e1,abc,dog,Noun,dawg ; dogg\ne2,abc,-s,Suffix,\ne3,xyz,hund,Noun,\n"
    )
    assert triples(path, "abc") == {(word, "Noun", "dog") for word in ("dog", "dawg", "dogg")}


def test_cldf_metadata(file):
    terms = "http://cldf.clld.org/v1.0/terms.rdf#"
    names = {"Kata": "headword", "Kelas": "partOfSpeech"}
    columns = [{"name": name, "propertyUrl": terms + term} for name, term in names.items()]
    table = {"dc:conformsTo": f"{terms}EntryTable", "tableSchema": {"columns": columns}}
    file("Kelas,Kata\nNoun,dog\n", "words.csv")
    path = file(json.dumps({"tables": [table | {"url": "words.csv"}]}, indent=1), "metadata.json")
    assert triples(path) == {("dog", "Noun", "dog")}
    with pytest.raises(InputError, match="not in this folder"):
        read_dictionary(file(json.dumps({"tables": [table | {"url": "../words.csv"}]})))


def test_unimorph(file):
    path = file("walk\twalks\tPRS;V;3;SG\nwalk\twalking\tV;V.PTCP;PRS\n\ndog\tdogs\tN;PL\n")
    assert triples(path) == {
        *[("walk", "V", "walk"), ("walks", "V", "walk"), ("walking", "V.PTCP", "walk")],
        *[("dog", "N", "dog"), ("dogs", "N", "dog")],
    }


@pytest.mark.parametrize(
    "content",
    [
        "dog,dogs,N;PL\ndog,dog,N;SG\n",
        'dog;dogs;"N;PL"\ndog;dog;"N;SG"\n',
        '"dog"\t"dogs"\t"N;PL"\n"dog"\t"dog"\t"N;SG"\n',
        "form\tlemma\tfeatures\ndogs\tdog\tN;PL\ndog\tdog\tN;SG\n",
        "dogs\tdog\tN;PL\ndog\tdog\tN;SG\n",
    ],
)
def test_unimorph_from_a_spreadsheet(file, content):
    assert triples(file(content)) == {("dog", "N", "dog"), ("dogs", "N", "dog")}


def test_apertium_forms(file):
    lines = [
        *["dogs:dog<n><pl>", "dawgs:>:dog<n><pl>", "~a:<:a<det><ind>", "third:third<det><ord>"],
        *["arni hi:ar<pr>+prpers<prn><obj>", "gave up:give<vblex><past># up", "me:prpers<prn>"],
        *["__REGEXP__[0-9]\\+:__REGEXP__[0-9]\\+<num>", "__REGEXP__[.\\:]:__REGEXP__[.\\:]<sent>"],
        *["a\\/b:a\\/b<abbr>", "hunde:>:hund<n><compound-only-L>"],
    ]
    assert triples(file("\n".join(lines))) == {
        *[("dogs", "n", "dog"), ("dawgs", "n", "dog"), ("third", "det.ord", "third")],
        *[("arni hi", "pr", "ar"), ("gave up", "vblex", "give up"), ("me", "prn", None)],
        *[(".", "sent", "."), (":", "sent", ":"), ("a/b", "abbr", "a/b")],
    }


@needs_lt_expand
@pytest.mark.parametrize(
    "content",
    [DIX.encode(), gzip.compress(DIX.encode()), DIX.replace("UTF-8", "latin1").encode("latin1")],
    ids=["plain", "gzipped", "latin1"],
)
def test_dix(file, content):
    entries = read_word_list(file(content), None).entries
    assert [(e.line.number, e.word, e.tag, e.lemma) for e in entries] == [
        (6, "café", "n", "café"),
        (6, "cafés", "n", "café"),
    ]


@needs_lt_expand
def test_a_broken_dix(file):
    with pytest.raises(InputError, match="`lt-expand` failed"):
        read_dictionary(file(DIX.replace('<par n="s"/>', '<par n="t"/>')))


def test_a_dix_without_the_program(file, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="lttoolbox-dev"):
        read_dictionary(file(DIX))


def test_kaikki(file):
    forms = [
        {"form": "redder", "tags": ["comparative"]},
        {"form": "more red", "tags": ["comparative"]},
        {"form": "en-adj", "tags": ["inflection-template"]},
        {"form": "-"},
    ]
    went = {"senses": [{"form_of": [{"word": "go"}]}]}
    content = json_lines(
        {"title": "Red", "redirect": "red"},
        {"word": "red", "pos": "adj", "lang_code": "en", "forms": forms},
        {"word": "went", "pos": "verb", "lang_code": "en", **went},
        {"word": "-s", "pos": "suffix", "lang_code": "en"},
        {"word": "rot", "pos": "adj", "lang_code": "de"},
    )
    expected = {("red", "adj", "red"), ("redder", "adj", "red"), ("went", "verb", "go")}
    assert triples(file(content), "en") == expected
    with pytest.raises(InputError, match="several languages, de en; choose one with --dict-lang"):
        read_dictionary(file(content))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (LIFT.replace("</variant>", ""), {}, ":9: this is not well-formed"),
        (LIFT, {"language": "fr"}, "nothing is in 'fr'.*qaa"),
        (LIFT, {"columns": "word,tag"}, "drop --columns"),
        ("\\id GEN\n\\c 1\n", {}, ":1: .*USFM"),
        ("\\lx dog\n\\ge perro\n", {}, "no entry has a part of speech"),
        ("dog<n>:perro<n><m>\n", {}, ":1: .*bilingual"),
        ("dogs:dog<n>\n", {"language": "en"}, "drop --dict-lang"),
        ("a\tas\tN;PL\nb\tbs\tN;PL\nc\tcs\n", {}, ":3: .*UniMorph"),
        ('{"word": "a", "pos": "noun", "lang_code": "en"}\n{"word"\n', {}, ":2: this is not JSON"),
    ],
)
def test_refusals(file, content, options, message):
    with pytest.raises(InputError, match=message):
        read_dictionary(file(content), **options)


@pytest.mark.parametrize(
    ("name", "size", "entry"),
    [
        ("kalamang/db.sfm", 3000, ("alpukat", "Noun", "afukat")),
        ("kalamang/entries.csv", 2500, ("alpukat", "Noun", "afukat")),
        ("uig", 6000, ("achqan", "V.PTCP", "achmaq")),
        pytest.param(
            "apertium-cym.cym.dix", 50000, ("fyddwch", "vbser", "bod"), marks=needs_lt_expand
        ),
    ],
)
def test_real_lexicons(name, size, entry):
    path = Path(os.environ.get("WEAKCCG_DATA", ""), "lexicons", name)
    if not path.is_file():
        pytest.skip("needs the corpora, through WEAKCCG_DATA")
    found = triples(path)
    assert entry in found and len(found) > size
