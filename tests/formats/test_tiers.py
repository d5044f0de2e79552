"""ELAN's tiers and CLDF's columns, as interlinear text."""

import json
from itertools import count

import pytest

from spacy_weakccg.errors import InputError, WeakCCGError
from spacy_weakccg.formats.corpus import detect_format, read_sentences
from spacy_weakccg.formats.source import Source
from spacy_weakccg.training.inputs import Inputs
from spacy_weakccg.training.reader import Reader

HEADER = "ID,Language_ID,Primary_Text,Analyzed_Word,Gloss,Translated_Text"
ROW = "E1,xyz,Miku soraat tiluna.,miku\tsora=at\ttilu-na,1PL\tfish=OBJ\teat-PST,We ate the fish."
WORDS, GLOSSES = ["Miku", "sora", "at", "tiluna", "."], ["1PL", "fish", "OBJ", "eat-PST", None]


def eaf(*tiers):
    """A tier is its name, its parent or speaker, and its values: by second, or for each parent."""
    ids, known, body = count(), {}, ""
    for name, above, values in tiers:
        known[name], rows = [], []
        if isinstance(values, dict):
            link, kind = f'PARTICIPANT="{above}"', "ALIGNABLE"
            rows = [
                (f'TIME_SLOT_REF1="t{t}" TIME_SLOT_REF2="t{t + 1}"', v) for t, v in values.items()
            ]
        else:
            link, kind = f'PARENT_REF="{above}"', "REF"
            for parent, value in zip(known[above], values):
                rows += [(f'ANNOTATION_REF="{parent}"', part) for part in value.split("|")]
        body += f'<TIER TIER_ID="{name}" LINGUISTIC_TYPE_REF="{kind}" {link}>\n'
        for place, value in rows:
            known[name].append(id := f"a{next(ids)}")
            body += f'<ANNOTATION><{kind}_ANNOTATION ANNOTATION_ID="{id}" {place}>'
            body += (
                f"<ANNOTATION_VALUE>{value}</ANNOTATION_VALUE></{kind}_ANNOTATION></ANNOTATION>\n"
            )
        body += "</TIER>\n"
    slots = "".join(f'<TIME_SLOT TIME_SLOT_ID="t{t}" TIME_VALUE="{t}000"/>' for t in range(9))
    return f"<ANNOTATION_DOCUMENT><TIME_ORDER>{slots}</TIME_ORDER>\n{body}</ANNOTATION_DOCUMENT>"


def read(path, *tiers):
    notes = []
    return list(read_sentences(path, notes=notes, tiers=tiers)), "; ".join(notes)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (("Transcription", "Ani"), ("Transcription-cp", "Budi")),
        (("Transcription", ""), ("Transcription-cp", "")),
        (("A-Spch", ""), ("B-Spch", "")),
        (("tx@A", ""), ("utterance@B", "")),
        (("Ani", "Ani"), ("Budi", "Budi")),
        (("A_Transcription-txt-id", ""), ("B_Transcription-txt-id", "")),
    ],
)
def test_every_speaker_in_the_order_of_time(first, second, file):
    tiers = (*first, {1: "a b", 5: "e f"}), (*second, {3: "c d"})
    sentences, _ = read(file(eaf(*tiers, ("ft", second[0], ["They sleep."]))))
    assert [s.text for s in sentences] == ["a b", "c d", "e f"]
    assert [s.comments.get("text_en") for s in sentences] == [None, "They sleep.", None]
    assert sentences[1].comments["sent_timecode"] == "3000, 4000"


def test_speakers_who_overlap_keep_their_own_tiers(file):
    tiers = [(f"{kind}@{who}", who, {1: f"{kind} {who}"}) for who in "AB" for kind in ("tx", "ft")]
    sentences, _ = read(file(eaf(*tiers)))
    found = [(s.comments["speaker_id"], s.comments["translation"]) for s in sentences]
    assert found == [("A", "ft A"), ("B", "ft B")]


def test_words_under_a_segment_number_as_flex_exports_them(file):
    phrase, word, morph = "A_phrase-segnum-en", "A_word-txt-qaa", "A_morph-txt-qaa"
    [sentence], _ = read(
        file(
            eaf(
                (phrase, "Ani", {1: "7"}),
                ("A_phrase-gls-id", phrase, ["Kami makan ikan."]),
                (word, phrase, ["Miku|soraat|tiluna|."]),
                ("A_word-pos-en", word, ["pro", "n", "v"]),
                (morph, word, ["miku", "sora|=at", "tilu|-na"]),
                ("A_morph-cf-qaa", morph, ["miku", "sora", "=at", "til", "-na"]),
                ("A_morph-gls-en", morph, ["1PL", "fish", "OBJ", "eat", "PST"]),
            ),
            "story.eaf",
        )
    )
    assert (sentence.id, sentence.text) == ("7", "Miku soraat tiluna.")
    assert (sentence.words, sentence.glosses) == (WORDS, GLOSSES)
    assert (sentence.tags[3], sentence.lemmas[3]) == ("v", "til")
    assert sentence.comments == {
        "newdoc id": "story",
        "speaker_id": "Ani",
        "sent_timecode": "1000, 2000",
        "text_id": "Kami makan ikan.",
    }


UNNAMED = eaf(
    ("one", "", {1: "Miku soraat tiluna."}),
    ("two", "one", ["miku|sora|=at|tilu-na"]),
    ("three", "two", ["pro.1:a", "np:p", "=rn", "v:pred"]),
    ("four", "two", ["1PL", "fish", "=OBJ", "eat-PST"]),
    ("five", "one", ["We ate the fish."]),
)


def test_tiers_are_found_by_content_and_labels_of_syntax_reach_no_model(file):
    [sentence], plan = read(path := file(UNNAMED))
    assert (sentence.words, sentence.glosses, sentence.tags) == (WORDS, GLOSSES, None)
    assert sentence.misc[1] == {"three": "np:p"}
    assert plan == (
        "text from one; morphemes from two; glosses from four; translations from five; "
        "also kept: three"
    )
    assert "np:p" not in repr(Reader().text(Source(path)))


def test_tiers_can_be_chosen(file):
    [sentence], plan = read(path := file(UNNAMED), "tag=three", "ignore=five", "gloss=six")
    assert sentence.tags[1] == "np:p" and "text_en" not in sentence.comments
    assert "left out: five" in plan and "no tier six" in plan
    [source] = Inputs(raw=path, tier=["text=five"]).raw
    assert "text from five" in (reader := Reader(), reader.text(source))[0].reports[0].description
    with pytest.raises(WeakCCGError, match="ROLE=NAME"):
        read(path, "glos=four")


def test_whole_lines_of_morphemes_and_glosses(file):
    lines = [("mb", "tx", ["miku sora=at tilu-na"]), ("ge", "tx", ["1PL fish=OBJ eat-PST"])]
    [sentence], _ = read(file(eaf(("tx", "", {1: "Miku soraat tiluna."}), *lines)))
    assert (sentence.words, sentence.glosses) == (WORDS, GLOSSES)


def test_a_turn_of_one_word_is_glossed_too(file):
    tiers = ("tx", "", {1: "Tiluna"}), ("word", "tx", ["Tiluna"]), ("mb", "word", ["tilu|-na"])
    [sentence], _ = read(file(eaf(*tiers, ("ge", "mb", ["eat", "PST"]))))
    assert (sentence.words, sentence.glosses) == (["Tiluna"], ["eat-PST"])


def test_what_stands_beside_no_text_is_counted(file):
    _, plan = read(file(eaf(("tx", "", {1: "a b"}), ("notes", "", {4: "a dog barks"}))))
    assert "left out 1 annotation of notes" in plan


@pytest.mark.parametrize(
    "table",
    [
        f"{HEADER}\n{ROW}\n",
        f"{HEADER}\n{ROW}\n".replace("\t", "\\t"),
        f"{HEADER}\n{ROW}\n".replace("\t", " ").replace(",", "\t"),
        f"{HEADER}\n{ROW}\n".replace("=", "\t=").replace("-", "\t-"),
        f"Examples;;\n\n{HEADER.lower().replace('_', ' ')}\n{ROW}\n".replace(",", ";"),
        f"ref,lang,text,morphemes,gloss,English\n{ROW}\n",
    ],
)
def test_examples(table, file):
    [sentence], _ = read(file(table))
    assert (sentence.id, sentence.words, sentence.glosses) == ("E1", WORDS, GLOSSES)
    assert sentence.comments["text_en"] == "We ate the fish."


def test_a_text_corpus_keeps_its_other_columns(file):
    rows = [f"{ROW},{text},1.5,2,fr,a\tp\t∅,said twice" for text in ("one", "one", "two")]
    header = f"{HEADER},Text_ID,Audio_Start,Audio_End,Meta_Language_ID,graid,Comment"
    sentences, _ = read(file("\n".join([header, *rows])))
    assert [s.comments.get("newdoc id") for s in sentences] == ["one", None, "two"]
    wanted = {"sent_timecode": "1500, 2000", "text_fr": "We ate the fish.", "Comment": "said twice"}
    assert sentences[0].comments.items() >= wanted.items()
    assert [own.get("graid") for own in sentences[0].misc] == ["a", "p", None, None, None]


def test_metadata_names_the_columns_and_their_separator(file):
    terms = "http://cldf.clld.org/v1.0/terms.rdf#"
    names = {"a": "id", "b": "languageReference", "c": "primaryText", "d": "analyzedWord"}
    names |= {"e": "gloss", "f": "translatedText"}
    columns = [{"name": n, "propertyUrl": terms + t, "separator": "/"} for n, t in names.items()]
    table = {"url": "t.csv", "dc:conformsTo": f"{terms}ExampleTable"}
    file("a,b,c,d,e,f\n" + ROW.replace("\t", "/"), "t.csv")
    metadata = json.dumps({"tables": [table | {"tableSchema": {"columns": columns}}]})
    [sentence], plan = read(file(metadata, "cldf-metadata.json"))
    assert (sentence.words, sentence.glosses) == (WORDS, GLOSSES) and "from t.csv" in plan


def test_glosses_that_do_not_fit_are_kept_and_named(file):
    [sentence], plan = read(file(f"{HEADER}\n{ROW.replace('1PL', 'all	1PL	too')}"))
    assert sentence.comments["gloss"] == "all 1PL too fish=OBJ eat-PST" and "line 2" in plan


@pytest.mark.parametrize(
    ("row", "message"), [(f"{ROW}, today", ":2: .*more cells"), ('E1,x,"a', ":2: .*quotes")]
)
def test_a_damaged_row_is_refused(row, message, file):
    with pytest.raises(InputError, match=message):
        read(file(f"{HEADER}\n{row}\n"))


def test_json_with_the_same_keys_is_no_table(file):
    assert detect_format(file('{"text": "a b", "gloss": "c d"}\n')) == "jsonl"


def test_a_row_with_no_text_is_counted(file):
    sentences, plan = read(file(f"{HEADER}\n{ROW}\nE2,xyz,,,,We sleep.\n"))
    assert len(sentences) == 1 and "left out 1 row with no text (first on line 3)" in plan


def test_an_export_that_gives_each_word_the_times_of_its_turn(file):
    pairs = [("miku", "1PL"), ("sora=at", "fish=OBJ"), ("tilu-na", "eat-PST")]
    rows = [f"1.000\t2.500\tMiku soraat tiluna.\t{word}\t{gloss}" for word, gloss in pairs]
    [sentence], _ = read(file("\n".join(["Begin Time\tEnd Time\ttx\tword\tgloss", *rows])))
    assert (sentence.words, sentence.glosses) == (WORDS, GLOSSES)
    assert sentence.comments["sent_timecode"] == "1000, 2500"
