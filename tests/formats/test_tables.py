"""Tables as people make them: with lemmas and glosses, and with any header or none."""

import pytest

from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.analyser import analyse
from spacy_weakccg.formats.dictionaries.merging import listed_records
from spacy_weakccg.formats.dictionary import read_dictionary, read_word_list, write_dictionary

WORDS = {"dogs": {"n": 1}, "walks": {"v": 1}, "the": {"art": 1}}
LEMMAS = {("dogs", "n"): "dog", ("walks", "v"): "walk", ("the", "art"): "the"}


@pytest.mark.parametrize(
    "content",
    [
        "Headword,Part of Speech,Gloss\ndogs,n,perros\nwalks,v,camina\nthe,art,el\n",
        "No.;Entry;Word class;Dialect\n1;dogs;n;north\n2;walks;v;\n3;the;art;south\n",
        "dogs\tn\tperros\nwalks\tv\tva a pie, anda\nthe\tart\tel\n",
        "dogs\tperros\tn\nwalks\tcamina\tv\nthe\tel\tart\n",
    ],
)
def test_a_gloss_is_no_tag(file, content):
    listed = read_word_list(file(content), None)
    assert listed.counts() == WORDS
    assert all(word == lemma for (word, _), lemma in listed.lemmas().items())


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("Lemma\tForm\tPOS\ndog\tdogs\tn\nwalk\twalks\tv\nthe\tthe\tart\n", None),
        ("dogs\tdog\tn\nwalks\twalk\tv\nthe\tthe\tart\n", None),
        ("dogs\tn\tdog\nwalks\tv\twalk\nthe\tart\tthe\n", None),
        ("1,dog,dogs,n\n2,walk,walks,v\n3,the,the,art\n", "_,lemma,word,tag"),
        ("Kata,Dasar,Kelas\ndogs,dog,n\nwalks,walk,v\nthe,the,art\n", "word,lemma,tag"),
    ],
)
def test_a_lemma_is_no_tag(file, content, columns):
    listed = read_word_list(file(content), None, columns)
    assert (listed.counts(), listed.lemmas()) == (WORDS, LEMMAS)


def test_a_form_of_two_headwords_has_no_lemma(file):
    path = file("word,lemma,tag\naxes,axe,N\naxes,axis,N\naxes,axe,V\n")
    assert read_word_list(path, None).lemmas() == {("axes", "V"): "axe"}


def test_the_layout_says_what_a_column_was_taken_for(file):
    assert (
        "'Dialect' kept as notes"
        in read_word_list(file("word,pos,Dialect\na,N,north\n"), None).layout
    )
    assert "column 3 as glosses" in read_word_list(file("dog\tn\tperro\n"), None).layout


@pytest.mark.parametrize(
    "name",
    ["common noun", "v. i.", "Auxiliary verb", "PROPER NOUN", "n. m.", "Kata benda", "verb (tr.)"],
)
def test_a_name_of_several_words_is_one_tag(file, tmp_path, name):
    entries = read_dictionary(file(f"run\t{name}\nrun\tadjective\n"))
    assert entries == {"run": {name: 1, "adjective": 1}}
    write_dictionary(tmp_path / "copy.tsv", entries)
    assert read_dictionary(tmp_path / "copy.tsv") == entries
    records = listed_records(read_word_list(tmp_path / "copy.tsv", None).entries)
    assert [record["tag"] for record in records] == [name, "adjective"]


@pytest.mark.parametrize("cell", ["AUX VERB", "noun verb", "n. v.", "n., v.", "Sb Vb", "np s\\np"])
def test_two_names_are_two_tags(file, cell):
    assert list(read_dictionary(file(f"run\t{cell}\n"))["run"]) == cell.replace(",", "").split()


@pytest.mark.parametrize("header", ["", "tag\tupos\n", "Abbreviation\tUPOS\tMeaning\n"])
def test_a_tag_map(file, header):
    path = file(f"{header}common noun\tNOUN\nv. i.\tVERB\n")
    assert read_dictionary(path) == {"common noun": {"NOUN": 1}, "v. i.": {"VERB": 1}}


def test_a_column_of_languages(file):
    path = file("word,pos,language\ndie,VERB,en\ndie,DET,de\n")
    assert read_dictionary(path, language="de") == {"die": {"DET": 1}}
    with pytest.raises(InputError, match="several languages, de en"):
        read_dictionary(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Kata\tKelas\ndog\tn\nwalk\tv\n", ":1: 'Kata Kelas' seems to be a header"),
        ("word\tgloss\ndog\tperro\n", "seems to be a header"),
        ("".join(f"a{'b' * n}\txyz{'o' * n}\n" for n in range(30)), "glosses or lemmas"),
        ("NOUN\tdog\nVERB\twalks\nDET\tthe\n", "--columns tag,word"),
        ("e1,dog,Noun\ne2,walks,Verb\n", "IDs"),
        ("dog\tdogs\tn\nwalk\twalks\tv\n", "--columns lemma,word,tag"),
        ("\nLEXICON Adverbs\n\nsora+Adv:sora ADV_ ;\n", "lexc source .* hfst-lexc"),
        ("2\ndog/S\nwalk/DGS\n", "Hunspell"),
        ("LEXICON Root\ndog N ;\n", "lexc"),
        ("dogs\tdog+N+Pl\n\nxyz\txyz\t+?\n", "--fst"),
        ('<?xml version="1.0"?>\n<TEI><entry/></TEI>', "1 entry without <orth> at line 2"),
        ('<?xml version="1.0"?>\n<xdxf><ar/></xdxf>', "<xdxf>"),
    ],
)
def test_what_is_unclear_is_refused(file, content, message):
    with pytest.raises(InputError, match=message):
        read_dictionary(file(content))


@pytest.mark.parametrize("columns", ["word,tgs", "word,_", "word,word,tag"])
def test_wrong_columns(file, columns):
    with pytest.raises(InputError, match="name each column"):
        read_dictionary(file("dog\tn\n"), columns=columns)


def test_an_unknown_word_in_the_output_of_optimized_lookup(file):
    path = file("dogs\tdog+N+Pl\n\nxyz\txyz\t+?\n")
    assert analyse(["dogs", "xyz"], path) == {"dogs": {"dog", "N", "Pl"}}
