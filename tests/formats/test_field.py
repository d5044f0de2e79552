"""The corpora of field linguists, and tagged text in other notations than ours."""

import re
from pathlib import Path

import pytest
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)
from spacy_weakccg.batch.stream import Options, parse_file
from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.corpus import detect_format, read_passages, read_sentences
from spacy_weakccg.formats.source import Source
from spacy_weakccg.training.reader import Reader

FIELD = Path(__file__).parent / "field"
EAF, FLEX = ((FIELD / name).read_text("utf-8") for name in ("talk.eaf", "story.flextext"))
HOME, BREAD = "The man went home.", "He ate bread."
TIMES = "00:00:01.200\t00:00:03.100"


def passages(path):
    return [(item.id, getattr(item, "text", item)) for item in read_passages(path)]


def tagged(path):
    return [
        " ".join(f"{word}|{tag or '_'}" for word, tag in zip(s.words, s.tags or [""] * 99))
        for s in Reader().tagged(Source(path), ccg=False)
    ]


@pytest.mark.parametrize(
    ("name", "expected", "plan"),
    [
        (
            "verses.txt",
            {"GEN 1:1": HOME, "GEN 1:2": BREAD, "1": HOME, "2": BREAD}
            | {"3": "And he slept.", "4": "He woke."},
            "numbered verses",
        ),
        ("verses.usfm", {"TST 1:1": HOME, "TST 1:2": BREAD}, "USFM"),
        ("toolbox.txt", {"001": "the dog walks"}, "glosses from \\ge; translations from"),
        (
            "elan.txt",
            {
                "tx@A 00:00:01.200": "and then we went down to the river",
                "tx@B 00:00:03.400": "the big dog walks in the park",
            },
            "text from tx@A, tx@B",
        ),
        (
            "talk.eaf",
            {"tx@B 00:00:01.200": "you & who", "talk.002": "Dogs rewalk."},
            "an ELAN file (text from tx@A, tx@B; IDs from ref@A; words from word@A",
        ),
        ("story.flextext", {"Dog.1.1": "“Dogs walk home.”"}, "writing system 'qaa'"),
    ],
)
def test_the_text_alone_with_its_references(name, expected, plan, file):
    path = file((FIELD / name).read_bytes())  # the name says nothing
    assert passages(path) == list(expected.items())
    reader = Reader()
    read = ["".join(getattr(item, "words", item)) for item in reader.text(Source(path))]
    assert [text.replace(" ", "") for text in read] == [
        text.replace(" ", "") for text in expected.values()
    ]
    assert plan in reader.reports[0].description


def test_the_commands_take_them(tmp_path, monkeypatch):
    def run(line):
        result = CliRunner().invoke(app, f"weakccg {line}", catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.output

    monkeypatch.chdir(FIELD)
    model = tmp_path / "model"
    plan = run(f"train {model} --lang xx --raw verses.usfm --tagged talk.eaf")
    assert "USFM" in plan and "tags from ps@A" in plan
    assert "text from \\tx" in run(f"show {model} --input toolbox.txt")
    run(f"suggest --lang xx --raw verses.usfm --output {tmp_path / 'words.tsv'}")
    sheet = (tmp_path / "words.tsv").read_text("utf-8")
    assert "bread" in sheet and "rice" not in sheet
    assert "tag_acc" in run(f"evaluate {model} talk.eaf")


def test_parse_writes_references_as_sentence_ids(toy, tmp_path):
    parse_file(toy("weak_tagger"), FIELD / "verses.usfm", tmp_path / "out.conllu", Options())
    output = (tmp_path / "out.conllu").read_text()
    assert re.findall("# text = (.*)", output) == [HOME, BREAD]
    assert re.findall(r"# sent_id = TST.(.*)", output) == ["1:1", "1:2"]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            "\\id MAT x\n\\h Matthew\n\\ip Intro\n\\c 2\n\\s1 A \\nd head\\nd*\n\\r (Lk 1)\n\\p\n"
            '\\v 1-2 \\wj Go \\+w home|lemma="h"\\+w*\\wj*,\\x - \\xt Mk 1\\x* he'
            "\\f + \\ft a\nb\\f*\n"
            '\\s Cut\n\\q1 \\zaln-s |x="y"\\*said\\zaln-e\\*.\\v 3 \\va 4\\va* A~b \\fig c|d\\fig*',
            {"MAT 2:1-2": "Go home, he said.", "MAT 2:3": "A b"},
        ),
        ("1 Kings 2:9 A b\nc.\n1 Kings 2:10 D.\n", {"1 Kings 2:9": "A b c.", "1 Kings 2:10": "D."}),
        ("GEN\t1\t1\tA b.\nGEN\t1\t2\t\n", {"GEN 1:1": "A b."}),
        ("# language: x\n40001001\tA b .\n", {"40001001": "A b ."}),
        (
            "1 He had 2 sons. 2 Ma³ paid 3.50. 3 No.\n1 Yes.\n",
            {"1": "He had 2 sons.", "2": "Ma³ paid 3.50.", "3": "No.", "2:1": "Yes."},
        ),
        (
            "\\_sh v3.0 400 Text\n\\id dog\n\\ref 1\n\\t a b\nc\n\\g x\n\n\\t d.\n"
            "\\f y\n\\ref 2\n\\t e",
            {"dog.1": "a b c d.", "dog.2": "e"},
        ),
        (
            "\\lx a\n\\xv_Kar a b\n\\x_Eng no\n\\lx b\n\\xv_Kar a b\n\\xv_Kar b",
            {"a.1": "a b", "b.1": "b"},
        ),
        (
            f'"#file:///a.wav"\n\nref@A\tAnn\t{TIMES}\t007\ta.eaf\ntx@A\tAnn\t{TIMES}\ta b\ta.eaf\n'
            f"ft@A\tAnn\t{TIMES}\tno\ta.eaf\n",
            {"007": "a b"},
        ),
        ("Ann\t\t1200\t3100\t1900\ta b\nnotes\t\t0\t900\t900\tno\n", {"Ann 00:00:01.200": "a b"}),
        (
            f"Begin Time - hh:mm:ss.ms\tEnd Time - hh:mm:ss.ms\tft\ttx\tword\n{TIMES}\tno\ta b\ta\n"
            f"{TIMES}\tno\ta b\tb\n",
            {"tx 00:00:01.200": "a b"},
        ),
        (f"```\ntx\t{TIMES}\ta\n```\n", {"tx 00:00:01.200": "a"}),
        ('tx,00:01:01.2,00:01:03.1,"a, b"\n', {"tx 00:01:01.200": "a, b"}),
    ],
)
def test_other_layouts(content, expected, file):
    assert passages(file(content)) == list(expected.items())


@pytest.mark.parametrize("name", ["slash.txt", "vertical.txt"])
def test_tagged_text(name):
    assert tagged(FIELD / name) == [
        "The|DET dog|NOUN walks|VERB .|PUNCT",
        "The|DET dogs|NOUN walked|VERB .|PUNCT",
    ]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1\\/2/CD and/or a/b/NN 1/2/03 //SYM\n", ["1/2|CD and/or|_ a/b|NN 1/2/03|_ /|SYM"]),
        ("the/at dog/nn ./.\n", ["the|at dog|nn .|."]),
        ("a/D\nb/N\n\nc/N\n", ["a|D b|N", "c|N"]),
        (
            "<s>\nDogs\tdog\tNNS\n#\t#\tSYM\n</s>\n<s>\ngo\tgo\tVB\n</s>",
            ["Dogs|NNS #|SYM", "go|VB"],
        ),
        ("```txt\nN\ta\nV\tb\n\nN\tc\n```\n", ["a|N b|V", "c|N"]),
        ("POS,Word\nn,a\n,\nv,b\n", ["a|n", "b|v"]),
        ("1\ta\tn\n2\t.\tp\n1\ta\tn\n2\t.\tp\n", ["a|n .|p"] * 2),
        (
            "\\ref 1\n\\tx Dogs, rewalk\n\\mb dog -s re- walk\n\\ps n -sfx pfx- v\n\n"
            "\\tx zo home.\n\\mb *zo home\n\\ps *** n\n\\ref 2\n\\tx a b\n\\mb a b\n\\ps prop n v",
            ["Dogs|n ,|_ rewalk|v zo|_ home|n .|_", "a|_ b|_"],
        ),
        (EAF, ["you|_ &|_ who|_", "Dogs|n rewalk|v .|_"]),
        (FLEX, ["“|_ Dogs|noun walk|verb home|_ .”|_"]),
        (FLEX.replace('"pos"', '"gls"'), ["“|_ Dogs|n walk|_ home|_ .”|_"]),
    ],
)
def test_parts_of_speech(content, expected, file):
    assert tagged(file(content)) == expected


def test_the_plan_owns_up_to_tags_that_do_not_fit(file):
    reader = Reader()
    reader.tagged(Source(file("\\tx a\n\\ps n\n\\tx a b\n\\ps n\n")), ccg=False)
    assert re.search(
        r"tags from \\ps; 1 sentence whose tiers differ .*line 3", reader.reports[0].description
    )


@pytest.mark.parametrize(
    "prose",
    [
        "On 1/2/2020 he and/or she read http://a.org/B on TCP/IP.\n",
        "1/2/2020 3/4/2021\n",
        "and/or he/she\n",
        "http://a.org/B http://a.org/B\n",
        "At 10:30 we left.\nAt 11:45 we came.\n",
        "1 dog barks\n2 dogs bark\n3 dogs bark\n",
        "1990 Was dry.\n1991 Was wet.\n1992 Was cold.\n",
        "dogs bark\ncats sleep\ndogs sleep\ncats bark\n",
        "Yes, I\nNo, I\n",
        "We paid 1,200,300, then left.\n",
        "<s> we sleep </s>\n",
        "A path is C:\\v 1.\n\\n is a line end.\n",
    ],
)
def test_prose_is_taken_for_nothing_else(prose, file):
    assert detect_format(file(prose)) is None


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("\\c 1\n\\v 1 a\\f + b\n\\v 2 c\n", r":2: \\f is not closed"),
        ("\\c 1\n\\v 1 a\n\\gloss b\n", r":3: \\gloss is no marker"),
        ("\\c 1\n\\v 1 a\n\\v b\n", r":3: \\v has no number"),
        ("\\ref 1\n\\foo a\n\\bar b\n", r":1: no field .*\\foo, \\bar"),
        ("\\ref 1\n\\tx_a a\n\\tx_b b\n", r":3: either \\tx_a or \\tx_b"),
        (f"Mixtec\t{TIMES}\ta\nSpanish\t{TIMES}\tb\n", ":2: .*which tier.*Mixtec, Spanish"),
        (f"ft@A\t{TIMES}\ta\n", ":1: .*which tier"),
        (f"tx\t{TIMES}\ta\ntx\t{TIMES}\ta\nb\n", ":3: expected a tier"),
        (EAF.replace('REF="a1"', 'REF="a9"'), ":2: the annotation a9 is missing"),
        (EAF.replace("<ANN", '<!DOCTYPE a [<!ENTITY b "c">]>\n<ANN', 1), ":2: .*neither expanded"),
        (FLEX.replace("</words>", ""), "not well-formed"),
        ('<?xml version="1.0"?>\n<TEI><p>a</p></TEI>\n', r":1: this is XML \(<TEI>\)"),
        ("Title\na\tDET\nb\tNOUN\n\nc\tDET\n", ":1: expected a word"),
        ("a\tDET\nb\tNOUN\n\nc\td\tDET\ne\tX\nf\tX\ng\tX\n", ":4: expected a word"),
        (f"tx\t{TIMES}\ta\ntx\t{TIMES}\ta\tb\n", ":2: expected a tier"),
        ("dog\tNOUN\nthe\tDET\n", ":1: .*word list"),
        ("a\tDET\nb\tNOUN\n\nc\tDET\nd NOUN\n", ":5: expected a word in column 1"),
    ],
)
def test_unclear_input_is_refused(content, message, file):
    with pytest.raises(InputError, match=message):
        list(read_sentences(file(content)))
