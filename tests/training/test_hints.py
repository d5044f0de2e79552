import pytest
import spacy

from spacy_weakccg.errors import InputError, WeakCCGError
from spacy_weakccg.formats.dictionary import read_dictionary, read_word_list
from spacy_weakccg.formats.sheet import write_sheet
from spacy_weakccg.lexicon.hints import Hint, Hints
from spacy_weakccg.lexicon.word_order import head_sides
from spacy_weakccg.pipeline.predecessors import hints_before
from spacy_weakccg.training.inputs import PARSER, TAGGER, Inputs
from spacy_weakccg.training.reader import Reader
from spacy_weakccg.workflow.check import check_inputs
from spacy_weakccg.workflow.train import plan_pipeline

HEADER = ["word", "tag", "relation", "head relation", "features", "head side", "gloss"]
ROWS = [
    ["=at", "", "case", "obj", "", "left"],
    ["ma", "PRON", "nsubj nmod:poss"],
    ["-ni", "NOUN", "obl", "", "Case=Loc Number=Sing"],
    ["", "", "", "obj", "", "", "ACC"],
    ["", "VERB", "root"],
    ["SOV, postpositions"],
]
TEXT = "Ma sorat na. Ma kewni bo. Sor bo. Ma kewat kome. Sor leni na."


@pytest.fixture
def files(tmp_path):
    words = "sor\tn\nkew\tn\nna\tv\nbo\tv\nkome\tv\nma\tn\nan\tpro\n"
    (tmp_path / "words.tsv").write_text(words)
    (tmp_path / "text.txt").write_text(TEXT)
    write_sheet(tmp_path / "hints.tsv", HEADER, ROWS)
    return tmp_path / "words.tsv", tmp_path / "hints.tsv", tmp_path / "text.txt"


@pytest.mark.parametrize("suffix", ["tsv", "csv", "xlsx"])
def test_every_kind_of_row_is_read(tmp_path, suffix):
    write_sheet(path := tmp_path / f"hints.{suffix}", HEADER, ROWS)
    listed = read_word_list(path, None)
    assert [hint[:-1] for hint in listed.hints.rows] == [
        ("=at", (), ("case",), ("obj",), (), "left"),
        ("ma", ("PRON",), ("nsubj", "nmod:poss"), (), (), ""),
        ("-ni", ("NOUN",), ("obl",), (), ("Case=Loc", "Number=Sing"), ""),
        ("gloss:ACC", (), (), ("obj",), (), ""),
        ("tag:VERB", (), ("ROOT",), (), (), ""),
    ]
    assert listed.hints.sides == {"nsubj": "right", "obj": "right", "case": "left"}
    assert [entry.word for entry in listed.entries] == ["ma"]
    assert "1 clitic, 1 word, 1 ending, 1 gloss, 1 tag; word order SOV" in listed.layout
    assert "skipped" not in listed.layout


def test_a_wrong_relation_is_refused_with_its_line_and_a_way_out(tmp_path):
    (path := tmp_path / "words.tsv").write_text("word\ttag\trelation\ndog\tNOUN\tsynonym\n")
    with pytest.raises(InputError, match=r"words.tsv:2: 'synonym' is no UD relation.*--columns"):
        read_dictionary(path)
    assert read_dictionary(path, columns="word,tag,_") == {"dog": {"NOUN": 1}}


def test_a_guess_counts_once_it_is_changed_or_marked(tmp_path):
    rows = [
        ["a", "ADP", "case", "", "ADP; case"],
        ["d", "NOUN", "", "", "NOUN"],
        ["b", "ADP", "mark", "", "ADP; case"],
        ["c", "ADP", "case", "x", "ADP; case"],
    ]
    header = ["word", "tag", "relation", "reviewed", "as guessed"]
    write_sheet(path := tmp_path / "h.tsv", header, rows)
    for columns in (None, "word,tag,relation,_,_"):
        listed = read_word_list(path, None, columns)
        assert [h.key for h in listed.hints.rows] == [e.word for e in listed.entries] == ["b", "c"]
        assert "skipped 2 guessed rows" in listed.layout


def test_the_more_particular_hint_wins_cell_by_cell():
    hints = Hints(
        (
            Hint("tag:NOUN", relations=("nsubj",), side="right"),
            Hint("-ni", relations=("obl",)),
            Hint("gloss:ACC", relations=("case",), head_relations=("obj",)),
        )
    )
    assert hints.of_word("kewni", tags=["NOUN"])[2:6] == (("obl",), (), (), "right")
    assert hints.of_word("sorat", "fish-ACC")[2:4] == (("obj",), ())
    assert hints.of_word("=at", "ACC")[2:4] == (("case",), ("obj",))
    assert Hints.from_json(hints.to_json()) == hints


def test_word_order():
    assert head_sides("noun before adjective") == head_sides("adjectives after nouns")
    assert head_sides("VSO") == {"nsubj": "left", "obj": "left"}
    assert head_sides("adjective after verb") == {}


def test_hints_reach_the_parser_and_keep_the_dictionarys_tags(files):
    words, hints, text = files
    inputs = Inputs(raw=text, pos_dict=[words, hints], word_order="adjective after noun")
    _, plan = plan_pipeline(inputs, Reader())
    tagger, parser = plan.tasks[TAGGER].data, plan.tasks[PARSER].data
    tags = {word: list(tagger.dictionary[word]) for word in ("ma", "kewni", "=at")}
    assert tags == {"ma": ["pro"], "kewni": ["n"], "=at": ["ADP"]}
    assert parser.raw[0].words == ["Ma", "sor", "=at", "na", "."]
    assert parser.hints.of_word("ma").tags == ("PRON",)
    assert parser.hints.sides["amod"] == "left"
    assert "word order SOV, postpositions, adjective after noun" in "\n".join(plan.lines())
    with pytest.raises(WeakCCGError, match="'SOX' is no word order"):
        plan_pipeline(Inputs(raw=text, pos_dict=words, word_order="SOX"), Reader())


def test_check_lists_idle_hints_and_those_that_trees_contradict(files, tmp_path):
    words, hints, text = files
    write_sheet(hints, HEADER, [["ma", "PRON", "obl"], ["-xyz", "", "obl"], ["sor", "", "obj"]])
    rows = [("Ma", "PRON", 3, "nsubj"), ("sor", "NOUN", 3, "obj"), ("na", "VERB", 0, "root")]
    tree = "".join(
        f"{i}\t{word}\t_\t{tag}\t_\t_\t{head}\t{label}\t_\t_\n"
        for i, (word, tag, head, label) in enumerate(rows, 1)
    )
    (trees := tmp_path / "trees.conllu").write_text(f"{tree}\n{tree.replace('na', 'bo')}\n")
    _, findings = check_inputs(Inputs(raw=text, pos_dict=[words, hints], trees=trees))
    said = {finding.message.split(" ")[1]: finding.details for finding in findings}
    assert said["word"] == [f"{hints}:3: -xyz"]
    assert said["trees"] == [f"{hints}:2: ma (relation obl), in 2 of 2 uses"]


def test_fit_takes_hints_and_a_saved_tagger_passes_them_on(files):
    words, hints, _ = files
    nlp = spacy.blank("xx")
    tagger = nlp.add_pipe(TAGGER).fit([TEXT], read_dictionary(words, hints=hints))
    nlp.add_pipe("weak_morphologizer").fit([TEXT], read_dictionary(words, hints=hints))
    doc = nlp("Ma kewni sorat na.")
    assert str(doc[1].morph) == "Case=Loc|Number=Sing"
    assert (doc[3].text, doc[3].lemma_) == ("at", "at")
    tagger.from_bytes(tagger.to_bytes())
    assert hints_before(nlp, PARSER).of_word("=at").head_relations == ("obj",)
