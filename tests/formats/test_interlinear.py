"""The rule that makes words of glossed text, and the readers of FLEx, Toolbox and LaTeX."""

import random

import pytest

from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.corpora.interlinear import Interlinear, Word
from spacy_weakccg.formats.corpus import read_passages, read_sentences
from spacy_weakccg.formats.text import Line

LINE = Line("a.txt", 1, "")


def glossed(text, *tiers):
    return Interlinear.of_tiers(LINE, text, None, *(tier.split() for tier in tiers)).sentence()


def shown(sentence, layer="glosses"):
    values = getattr(sentence, layer) or [None] * len(sentence.words)
    return " ".join(f"{w}/{v}" if v else w for w, v in zip(sentence.words, values, strict=True))


@pytest.mark.parametrize(
    ("text", "forms", "glosses", "expected"),
    [
        ("Karuma?", "ka-ru=ma", "go-PST=Q", "Karu/go-PST ma/Q ?"),
        ("Karuma?", "ka -ru =ma", "go -PST =Q", "Karu/go-PST ma/Q ?"),
        ("Karuma?", "ka-ru=ma", "go-PST-Q", "Karu/go-PST ma/Q ?"),
        ("Karu ma?", "ka-ru=ma", "go-PST=Q", "Karu/go-PST ma/Q ?"),
        ("karu=ma", "ka-ru=ma", "go-PST=Q", "karu/go-PST ma/Q"),
        ("", "mu=tilu-∅ bako.", "1PL=eat-PRS house", "mu/1PL tilu/eat-PRS bako/house ."),
        ("tilu", "tilu=∅", "eat=3SG", "tilu/eat=3SG"),
        ("[LAUGHS] palan e.", "# ZERO pelan e", "# ZERO slow hey", "[ LAUGHS ] palan/slow e/hey ."),
        ("bakotilu so", "bako tilu so", "house eat so", "bako/house tilu/eat so/so"),
        ("мику, тилу", "miku tilu", "we eat", "мику/we , тилу/eat"),
        ("a , b", "a , b", "x y", "a/x , b/y"),
        ("ka(ru) so", "ka-ru so", "go-PST so", "ka(ru)/go-PST so/so"),
    ],
)
def test_the_rule_of_segmentation(text, forms, glosses, expected):
    sentence = glossed(text, forms, glosses)
    assert shown(sentence) == expected
    assert sentence.text == (text or "mutilu bako.")


@pytest.mark.parametrize(
    ("forms", "glosses", "tags", "expected"),
    [
        ("na-tilu", "PST-eat", "TAM-VT", ("tilu", "VT")),
        ("ta-ngguru", "eat-3SG.PST", "VT-AGR", ("ta", "VT")),
        ("na-tilu", "PST-eat", "VT", ("tilu", "VT")),
        ("bako-tilu", "house-eat", "N-V", (None, None)),
        ("natilu", "PST-eat", "V", (None, "V")),
    ],
)
def test_the_stem_gives_lemma_and_tag(forms, glosses, tags, expected):
    sentence = glossed("", forms, glosses, tags)
    assert ((sentence.lemmas or [None])[0], (sentence.tags or [None])[0]) == expected


def test_what_has_no_place_among_the_words_is_kept():
    assert glossed("tilu", "∅ tilu", "3SG eat").comments == {"unspoken": "∅ 3SG"}
    assert glossed("a b c", "a b c", "x y").comments == {"gloss": "x y"}
    unlike = glossed("one two three four", "miku tilu", "we eat")
    assert (unlike.text, unlike.comments) == ("miku tilu", {"original_text": "one two three four"})


def test_a_phrase_is_several_words_and_unspaced_text_needs_no_spaces():
    phrase = Interlinear(
        LINE, "in front of it", None, [Word("in front of", "before", "adp"), Word("it")]
    )
    assert shown(phrase.sentence()) == "in/before front of it"
    unspaced = Interlinear(
        LINE, "我吃饭。", None, [Word("我", "I"), Word("吃饭", "eat")]
    ).sentence()
    assert (shown(unspaced), unspaced.text) == ("我/I 吃饭/eat 。", "我吃饭。")


def test_any_tiers_keep_the_text_and_every_gloss():
    rng = random.Random(0)
    pieces = ["ka", "ru", "ma", "ka", "é", "-", "=", " ", " ", ",", "(", ")", "∅", "~", "#"]
    for _ in range(1500):
        text, line = ("a" + "".join(rng.choices(pieces, k=rng.randint(0, 9))) for _ in range(2))
        forms = line.split()
        glosses = [f"g{i}" for i in range(len(forms))]
        sentence = glossed(rng.choice([text, line]), line, " ".join(glosses))
        assert all(word and " " not in word for word in sentence.words), (text, line)
        original = sentence.comments.get("original_text", sentence.text)
        assert original in (" ".join(text.split()), " ".join(forms)), (text, line)
        said = f"{sentence.glosses} {sentence.comments}"
        assert all(gloss in said for gloss in glosses), (text, line)


TOOLBOX = """\\_sh v3.0  400  Text

\\id story
\\genre tale
\\ref 1
\\ELANBegin 0.902
\\ELANEnd 00:01:01.5
\\ELANParticipant Ana
\\tx Ma sorat
\\mb ma  sor  =at
\\ge 3SG fish =OBJ
\\gn dia ikan =OBJ
\\ps pro n    =case

\\tx nan.
\\mb nan
\\ge consume
\\ps v
\\fe He eats
fish.
\\nt A |fv{sor} is small.
"""


def test_toolbox_keeps_every_field(file):
    (sentence,) = read_passages(file(TOOLBOX))
    assert (sentence.id, sentence.text) == ("story.1", "Ma sorat nan.")
    assert shown(sentence) == "Ma/3SG sor/fish at/OBJ nan/consume ."
    assert shown(sentence, "tags") == "Ma/pro sor/n at/case nan/v ."
    assert sentence.fused == [(1, 3, "sorat")] and sentence.misc[1] == {"gn": "ikan"}
    assert sentence.comments == {
        "newdoc id": "story",
        "doc_genre": "tale",
        "sent_timecode": "902, 61500",
        "speaker_id": "Ana",
        "text_en": "He eats fish.",
        "nt": "A sor is small.",
    }


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("\\tx ŋaŋa  bo sor\n\\ge go up    fish", "ŋaŋa/go up bo sor/fish"),
        ("\\tx ŋaŋa  bo sor\n\\ge go up      fish", "ŋaŋa/go up bo sor/fish"),  # in bytes
        ("\\tx a b\n\\mb a\tb\n\\ge go up\tfish", "a/go up b/fish"),
        ("\\tx dogs      go\n\\mb dog - s   go\n\\ge dog - PL  go", "dogs/dog-PL go/go"),
        (
            "\\tx sorkewe    a\n\\mb sor  kewe  a\n\\ge fish house I",
            "sorkewe/fish-house a/I",
        ),
        ("\\tx dogs go\n\\mb dog -s go\n\\ge dogs walk", "dogs/dogs go/walk"),
        ("\\m na-tilu ma\n\\g PST-eat 3SG", "na-tilu/PST-eat ma/3SG"),
        ("\\t natilu .\n\\m na-tilu .\n\\g PST-eat .\n\\l We ate.", "natilu/PST-eat ."),
        (
            "\\lx a\n\\xv |fv{sorat} fv:ma_nan\n\\oe rare\n\\xg fish he eat",
            "sorat/fish ma/he nan/eat",
        ),
        (
            "\\_sh v3.0\n\\no a1\n\\kal ma sorat nan\n"
            "\\seg ma sor =at nan\n\\eng 3SG fish =OBJ eat",
            "ma/3SG sor/fish at/OBJ nan/eat",
        ),
    ],
)
def test_layouts_of_backslash_text(content, expected, file):
    assert [shown(sentence) for sentence in read_passages(file(content))] == [expected]


def test_a_record_without_text_is_counted_and_gives_nothing_to_the_next(file):
    notes = []
    (passage,) = read_passages(file("\\ref 1\n\\ft Laughs.\n\\ref 2\n\\tx a\n"), notes=notes)
    assert passage.comments == {}
    assert notes[-1] == "left out 1 record with no text (first on line 1)"


def test_markers_can_be_chosen(file):
    path = file(TOOLBOX)
    (sentence,) = read_sentences(path, tiers=["gloss=gn", "ignore=\\nt"])
    assert sentence.glosses[:2] == ["dia", "ikan"] and sentence.misc[0] == {"ge": "3SG"}
    assert "nt" not in sentence.comments


def test_each_translation_stays_with_its_sentence(file):
    path = file("\\t a\n\\g x\n\\l One.\n\n\\t b\n\\g y\n\\l\n\n\\t c\n\\g z\n\\l Three.\n")
    assert [[*s.comments.values()] for s in read_passages(path)] == [["One."], [], ["Three."]]


def item(type, text, lang="en", more=""):
    return f'<item type="{type}" lang="{lang}" {more}>{text}</item>'


def word(form, *inside):
    return (
        f"<word>{item('txt' if form[0].isalpha() else 'punct', form, 'x')}{''.join(inside)}</word>"
    )


def morphs(*rows, more=""):
    inner = "".join(
        f'<morph type="{type}">{item("txt", form, "x")}{item("gls", gls)}{item("msa", msa)}</morph>'
        for type, form, gls, msa in rows
    )
    return f"<morphemes {more}>{inner}</morphemes>"


def flex(*words, after=""):
    return (
        f"<document><interlinear-text>{item('title', 'T')}<paragraphs><paragraph><phrases>"
        '<phrase speaker="Ana" begin-time-offset="0" end-time-offset="900" media-file="m">'
        f"<words>{''.join(words)}</words>{after}</phrase></phrases></paragraph></paragraphs>"
        '<media-files><media guid="m" location="a.wav"/></media-files>'
        "</interlinear-text></document>"
    )


def test_flex_keeps_every_item(file):
    parts = morphs(("stem", "madi", "Madi", "n"), ("enclitic", "at", "OBJ", "post"))
    said = item("gls", "At Madi.") + item("gls", "A Madi.", "es") + item("note", "Slow.")
    own = item("pos", "PROPN") + item("txt", "maˈdiat", "x-fonipa") + item("gls", "a Madi", "es")
    (sentence,) = read_passages(file(flex(word("Madiat", parts, own), word("."), after=said)))
    assert shown(sentence, "tags") == "Madi/PROPN at/post ."
    assert shown(sentence, "morpheme_glosses") == "Madi/Madi at/OBJ ."
    assert (sentence.id, sentence.text, sentence.glosses[0]) == ("T.1", "Madiat.", "a Madi")
    assert sentence.misc[0] == {"MType": "stem", "MPos": "n", "Form_x-fonipa": "maˈdiat"}
    assert sentence.comments == {
        "newdoc id": "T",
        "title_en": "T",
        "speaker_id": "Ana",
        "sent_timecode": "0, 900",
        "sound_url": "a.wav",
        "text_en": "At Madi.",
        "text_es": "A Madi.",
        "note_en": "Slow.",
    }


def test_flex_tags_only_what_a_person_stated(file):
    stem = ("stem", "bako", "house", "n")
    content = flex(
        word("bako", morphs(stem), item("pos", "noun")),
        word("bakona", morphs(stem, ("suffix", "-na", "LOC", "n:Any"))),
        word("ti", morphs(("root", "ti", "", "&lt;Not Sure&gt;"))),
        word("run", item("pos", "n", more='analysisStatus="guess"')),
        word("bako", morphs(stem, more='analysisStatus="guessByHumanApproved"')),
        word(
            "soat",
            morphs(("", "", "", ""), ("enclitic", "=at", "OBJ", "post")),
            item("pos", "post"),
        ),
    )
    (sentence,) = read_passages(file(content))
    assert shown(sentence, "tags") == "bako/noun bakona/noun ti run bako so at/post"
    assert sentence.misc[3] == {"GuessedPos": "n"} and sentence.glosses[4] is None


def test_a_language_of_glosses_can_be_chosen(file):
    path = file(flex(word("sor", item("gls", "ikan", "id"), item("gls", "fish"))))
    assert next(read_passages(path)).glosses == ["fish"]
    assert next(read_passages(path, tiers=["gloss=id"])).glosses == ["ikan"]


@pytest.mark.parametrize(
    "text",
    ["a: „b“ c", "a “b” c", "a »b« c", "a «b», c", 'a "b" c', "a (b) c", "¿a? b", "a b.”", 'a."'],
)
def test_flex_puts_quotes_where_they_belong(text, file):
    (sentence,) = read_passages(file(flex(*(word(c) for c in text if c != " "))))
    assert sentence.text == text


def test_latex_examples(file):
    content = r"""Prose. % \gll no\\ no\\
\ea\label{ex:fish}
\gll Ma sor=at n\'an.\\
     3\textsc{sg} fish={\sc obj} {eat up}\\
\glt `He eats fish.'
\z

\ex[*]{\gll nan ma\\ eat he\\}

\ex \begingl \gla ka-ru // \glb go-\Pst{} // \glft `He went to it.' // \endgl \xe
"""
    notes = []
    first, second = read_passages(file(content), notes=notes)
    assert (first.id, first.text) == ("ex:fish", "Ma sorat nán.")
    assert shown(first) == "Ma/3SG sor/fish at/OBJ nán/eat up ."
    assert first.comments == {"text_en": "He eats fish."} and first.source.endswith(":3")
    assert (shown(second), second.comments) == ("karu/go-PST", {"text_en": "He went to it."})
    assert "left out 1 example" in notes[-1]
    with pytest.raises(InputError, match=":2: expected two or three aligned rows"):
        list(read_passages(file("\\ea\n\\gll a b\\\\\nx y\n")))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ('\\v 1 A, \\qt1-s |sid="q"\nwho="P"\\*b.\\qt1-e\\*', ["A, b."]),
        (
            '\\v 1 A \\w b|lemma="b"\nx="y"\nstrong="G1"\\w*, c | d.\n\\v 2 E |',
            ["A b, c | d.", "E |"],
        ),
        ("\\v 1 A\n\\tr \\tcr1-2 b: \\tcr3 151", ["A b: 151"]),
        ('\\v 1 \\k-s | x-tw="a"\n\\w A|x="y"\\w*\n\\k-e\\* b', ["A b"]),
        ('\\v 1 \\wl A|hbo\\wl* \\ta b|a-uk="c"\\ta* d\\pro dee\\pro*', ["A b d"]),
        (
            "1 A.\n2 B 3 c and 4 d.\n\n3 E.\n4 F 5 g and 6 h.",
            ["A.", "B 3 c and 4 d.", "E.", "F 5 g and 6 h."],
        ),
    ],
)
def test_verses_hold_their_text_and_no_more(content, expected, file):
    assert list(read_passages(file(content))) == expected
