"""Analysers as dictionaries, through the real programs."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.dictionaries.analyses import giella_parts
from spacy_weakccg.formats.dictionaries.lookup import Lookup, possible_words
from spacy_weakccg.formats.dictionary import ask_analyser, read_dictionary, read_word_list
from spacy_weakccg.formats.source import Source
from spacy_weakccg.formats.transducer import Transducer
from spacy_weakccg.training.reader import Reader

BELARUSIAN = Path("/usr/share/apertium/apertium-bel-rus/bel-rus.automorf.bin")
FRENCH = Path("/usr/share/hunspell/fr_FR.dic")
MALAGASY = Path(os.environ.get("WEAKCCG_DATA", ""), "malagasy/fst/mlg-20.fst")
AFFIXES = "SET {}\nCOMPOUNDFLAG Z\nSFX S Y 1\nSFX S 0 s . is:plural\n"
AFFIXES += "SFX A Y 1\nSFX A 0 able . ds:able po:adj\n"
STEMS = "5\ndrink/A po:verb ts:present\ndrank st:drink po:verb is:past\n"
STEMS += "café/SZ po:noun ts:singular\nbar/Z po:noun\nfoo\n"


def needs(program, path=None):
    if not shutil.which(program) or (path and not path.is_file()):
        pytest.skip(f"needs {program} and {path}")


def rows(listed):
    return {(e.word, e.tag, e.lemma, e.layers["symbols"]) for e in listed.entries}


def asked(path, words):
    return ask_analyser(Transducer.of(path), words.split())


def compiled(toolkit, pairs, folder):
    needs(toolkit)
    if toolkit == "foma":
        regex = " | ".join(f"{{{analysis}}}:{{{form}}}" for form, analysis in pairs)
        command, text = ["foma", "-e", f"regex {regex};", "-e", "save stack tiny", "-s"], ""
    else:
        command = [toolkit, "--disjunct-strings", "--output", "tiny"]
        text = "".join(f"{form}:{analysis}\n" for form, analysis in pairs)
    subprocess.run(command, input=text.encode(), cwd=folder, check=True, capture_output=True)
    return folder / "tiny"


def test_an_apertium_form_keeps_each_analysis_and_its_spelling(file):
    lines = ["run:run<vblex><inf>", "run:run<vblex><pp>", "run:>:run<vblex><pp>", ":::<sent>"]
    lines += ["EU:n:EU<np><gen>", "YK\\:n:YK<np><gen>", "C++:C++<np>", "C#:C#<np>"]
    listed = read_word_list(file("\n".join(lines)), None)
    assert len(listed.entries) == 7
    assert rows(listed) == {
        *[("run", "vblex", "run", "vblex inf"), ("run", "vblex", "run", "vblex pp")],
        *[("EU:n", "np", "EU", "np gen"), ("YK:n", "np", "YK", "np gen")],
        *[("C++", "np", "C++", "np"), ("C#", "np", "C#", "np"), (":", "sent", ":", "sent")],
    }


def test_joined_analyses_are_multiword_tokens(file):
    lines = ["iddi:i<pr>+prpers<prn><f>", "ef:prpers<prn><m>", "hi:prpers<prn><f>"]
    lines += ["o'r:o<pr>+yr<det>", "yr:yr<det>", "'r:yr<det>", "ato:at<pr>+prpers<prn><m>"]
    listed = read_word_list(file("\n".join([*lines, "ato:ato<n>"])), None)
    assert listed.splits() == {"iddi": ["i", "hi"]}
    assert {"o", "'r"} < set(listed.counts()) - {"o'r"} == set(listed.counts())
    assert {("i", "pr", "i", "pr"), ("ato", "pr", "at", "pr")} < rows(listed)


@pytest.mark.parametrize(
    ("form", "analysis", "lemma", "symbols"),
    [
        ("guoli", "guolli+N+Sem/Ani+Sg+Gen", "guolli", "N Sem/Ani Sg Gen"),
        ("Oslo", "Oslo+N+Prop+Sg+Nom", "Oslo", "N Prop Sg Nom"),
        ("lohkan", "lohkat+V+TV+Der/NomAct+N+Sg+Nom", "lohkat", "N Sg Nom"),
        ("sámegiela", "sápmi+N+Cmp/SgGen+Cmp#giella+N+Sg+Acc", "sámegiella", "N Sg Acc"),
        ("ê-nipât", "PV/e+nipâw+V+AI+3Sg", "nipâw", "V AI 3Sg PV/e"),
        ("kuusi", "kuusi+Hom2+N+Sg", "kuusi", "N Sg Hom2"),
        ("unlocks", "un+lock+V+3Sg", "unlock", "V 3Sg"),
        ("dogs", "dog[N][Pl]", "dog", "N Pl"),
        ("C++", "C+++N", "C++", "N"),
        ("+", "++PUNCT", "+", "PUNCT"),
        ("tranony", "+N+trano+3Gen", "trano", "N 3Gen"),
    ],
)
def test_giella_analyses(form, analysis, lemma, symbols):
    [part] = giella_parts(analysis, form)
    assert (part.lemma, part.layers["symbols"]) == (lemma, symbols)


@pytest.mark.parametrize("toolkit", ["foma", "hfst-strings2fst"])
def test_both_notations_from_both_toolkits(toolkit, tmp_path):
    pairs = [("cafés", "café+N+Pl"), ("ran", "run<vblex><past>"), ("odd", "odd")]
    listed = asked(compiled(toolkit, pairs, tmp_path), "Cafés RAN odd unknown")
    assert rows(listed) == {("cafés", "N", "café", "N Pl"), ("ran", "vblex", "run", "vblex past")}
    assert [entry.layers["scheme"] for entry in listed.entries] == ["giella", "apertium"]
    assert "skipped 1 answer without a part of speech" in listed.layout


def test_the_belarusian_analyser(awkward_words):
    needs("lt-proc", BELARUSIAN)
    words = [*awkward_words, "[", "а^б", "\\", "<", "Дамы", "МІНСК", "з-за"]
    found = rows(ask_analyser(Transducer.of(BELARUSIAN), words))
    assert {("дамы", "n", "дом", "n m nn pl nom"), ("з-за", "pr", "з-за", "pr")} < found
    assert ("Мінск", "np", "Мінск", "np top m sg nom") in found
    assert not {"Дамы", "МІНСК", "а^б"} & {word for word, *_ in found}


def test_a_generator_is_refused():
    needs("lt-proc", BELARUSIAN)
    with pytest.raises(InputError, match="rather than a generator"):
        asked(BELARUSIAN.with_name("bel-rus.autogen.bin"), "дамы Мінск")


def test_the_malagasy_analyser():
    needs("flookup", MALAGASY)
    assert ("tranony", "N", "trano", "N 3Gen") in rows(asked(MALAGASY, "tranony"))


@pytest.mark.parametrize("encoding", ["UTF-8", "ISO8859-1"])
def test_hunspell_fields(file, encoding):
    needs("hunspell")
    file(AFFIXES.format(encoding), "en.aff")
    path = file(STEMS.encode(encoding), "en.dic")
    assert rows(asked(path, "Drank drinkable café cafés barcafés foo")) == {
        *[("drank", "verb", "drink", "verb past"), ("drinkable", "adj", None, "adj")],
        *[("café", "noun", "café", "noun singular"), ("cafés", "noun", "café", "noun plural")],
        ("barcafés", "noun", "barcafé", "noun plural"),
    }


def test_hunspell_needs_its_affixes(file):
    with pytest.raises(InputError, match=r"put en\.aff beside it"):
        read_word_list(file(STEMS, "en.dic"), None)


def test_the_french_hunspell_dictionary():
    needs("hunspell", FRENCH)
    found = rows(asked(FRENCH, "chevaux belles le"))
    assert {("chevaux", "nom", "cheval", "nom mas pl"), ("le", "det", "le", "det mas sg")} < found
    assert {tag for word, tag, *_ in found if word == "belles"} == {"nom", "adj"}


def test_prose_gives_what_a_tokenizer_might():
    assert possible_words(["(l'eau, з-за)"]) >= {"(", "l'", "eau", "l'eau", ",", "з-за", "за"}


def test_a_later_list_corrects_an_analyser(file, tmp_path):
    path = compiled("foma", [("dogs", "dog+N+Pl"), ("ran", "run+V"), ("cat", "cat+N")], tmp_path)
    reader = Reader()
    reader.expect(lambda: ["Dogs ran."])
    listed = reader.word_list(Source(path), Source(file("word\ttag\nran\tN\n")))
    assert set(listed.counts()) == {"dogs", "ran"} and set(listed.counts()["ran"]) == {"N"}
    assert [entry.lemma for entry in Lookup(listed.transducers)(["Cat"])["cat"]] == ["cat"]


@pytest.mark.parametrize(("start", "package"), [(b"LTTB\0\0", "lttoolbox"), (b"HFST\0", "hfst")])
def test_a_missing_program_stops_training_and_only_warns_later(
    file, monkeypatch, caplog, start, package
):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match=f"apt-get install {package}"):
        asked(path := file(start), "dog")
    lookup = Lookup([Transducer.of(path)])
    assert lookup(["dog"]) == lookup(["cat"]) == {}
    assert caplog.text.count(f"apt-get install {package}") == 1


def test_a_saved_pipeline_cannot_name_a_program():
    with pytest.raises(InputError, match="unknown kind"):
        Lookup.from_state([["x", "sh", [b""]]])


@pytest.mark.skipif(not shutil.which("lt-expand"), reason="needs lttoolbox-dev")
def test_a_dix_keeps_entries_that_start_with_a_one_way_paradigm(tmp_path):
    sides = [("LR", "g"), ("LR", ""), ("RL", "g")]
    mutations = "".join(f'<e r="{r}"><p><l>{left}</l><r>g</r></p></e>' for r, left in sides)
    (path := tmp_path / "cym.dix").write_text(
        '<dictionary><alphabet/><sdefs><sdef n="n"/></sdefs>'
        f'<pardefs><pardef n="g">{mutations}</pardef></pardefs><section id="m" type="standard">'
        '<e lm="gair"><par n="g"/><i>air</i><p><l/><r><s n="n"/></r></p></e></section></dictionary>'
    )
    assert read_dictionary(path).keys() == {"gair", "air"}
