"""The starter set, the user's additions to it, and when arcs join the user's categories."""

from pathlib import Path

import pytest
import spacy
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)
from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.formats.source import Source
from spacy_weakccg.training.data import TrainingData
from spacy_weakccg.training.inputs import PARSER, TAGGER, Inputs
from spacy_weakccg.training.reader import Reader
from spacy_weakccg.training.starter import starter_dictionary, starter_files, starter_folder
from spacy_weakccg.training.tasks import ComponentSpec, Method, Tagging, decide
from spacy_weakccg.workflow.train import plan_pipeline


def conllu(*rows):
    lines = (
        "{}\t{}\t_\t{}\t_\t_\t{}\t{}\t_\t_\n".format(i, *row.split())
        for i, row in enumerate(rows, 1)
    )
    return "".join(lines) + "\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    contents = {
        "mine.conllu": conllu("Thank VERB 0 root", "you PRON 1 iobj", ". PUNCT 1 punct")
        + 5 * conllu("Glorp VERB 0 root", "the DET 3 det", "wug NOUN 1 obj:odd"),
        "pos.tsv": "dog\tVERB\nwug\tNOUN\n",
        "penn.tsv": "dog\tNN\n",
        "raw.txt": "The wug sleeps. It snores.\n",
    }
    for name, content in contents.items():
        Path(name).write_text(content)


def run(arguments):
    result = CliRunner().invoke(app, f"weakccg {arguments}", catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


def tasks(**paths):
    inputs = Inputs(starter=True, **{option: Path(name) for option, name in paths.items()})
    return plan_pipeline(inputs, Reader())[1].tasks


@pytest.mark.parametrize(
    ("weighs_arcs", "upos", "expected"),
    [(True, True, Method.JOINT), (True, False, Method.GIVEN), (False, True, Method.GIVEN)],
)
def test_arcs_need_upos_and_an_induction_that_offers_them(weighs_arcs, upos, expected):
    data = TrainingData([Sentence(["dogs", "nap"])], {"dogs": ["NP"], "nap": [r"S\NP"]})
    spec = ComponentSpec(PARSER, ccg=True, induces=True, weighs_arcs=weighs_arcs)
    assert decide(spec, data, Tagging(tags=True, upos=upos)).method is expected


def test_the_users_words_and_trees_replace_only_the_same_ones():
    plain = tasks()[TAGGER].data
    mine = tasks(pos_dict="pos.tsv", trees="mine.conllu", raw="raw.txt")[TAGGER].data
    assert list(mine.dictionary["dog"]) == ["VERB"] and list(mine.dictionary["cat"]) == ["NOUN"]
    assert len(mine.raw) == len(plain.raw) + 2
    assert len({s.source for s in mine.annotated}) == len(plain.annotated) + 5
    assert {s.deps[1] for s in mine.annotated if s.words == ["Thank", "you", "."]} == {"iobj"}


def test_other_tags_and_languages_are_refused():
    with pytest.raises(WeakCCGError, match="cannot be mixed with NN"):
        tasks(pos_dict="penn.tsv")
    with pytest.raises(WeakCCGError, match="cannot help with 'de'"):
        plan_pipeline(Inputs(starter=True), Reader(), lang="de")


def test_check_takes_one_word_list_and_counts_the_starters_words():
    output = run("check --starter --pos-dict pos.tsv")
    assert "weak_tagger: tags from the starter set and pos.tsv" in output
    assert "weighed with arcs from parts of speech" in output
    assert output.count("trees.conllu: CoNLL-U") == 1


def test_corrections_are_learned_and_the_starter_set_is_not_forgotten():
    output = run("train out --starter --trees mine.conllu")
    assert "dependencies from the starter set and mine.conllu" in output
    assert "set aside" not in output
    nlp = spacy.load("out")
    assert nlp("Glorp the wug")[2].dep_ == "obj:odd"
    assert [t.dep_ for t in nlp("My aunt sold it")] == ["nmod:poss", "nsubj", "ROOT", "obj"]


def test_the_dictionaries_list_the_same_words():
    tags, categories = (Reader().word_list(Source(starter_dictionary(c))) for c in (False, True))
    assert tags.counts().keys() == categories.counts().keys()


def test_the_trees_have_spacys_tokens_and_none_is_for_evaluation():
    path, tokenizer = starter_files(ccg=True).trees[0].path, spacy.blank("en").tokenizer
    lines = path.read_text(encoding="utf-8").splitlines()
    texts = [line.removeprefix("# text = ") for line in lines if line.startswith("# text")]
    trees = [tree.words for tree in Reader().trees(Source(path))]
    assert trees == [[token.text for token in tokenizer(text)] for text in texts]
    held_out = Reader().trees(Source(starter_folder() / "eval.conllu"))
    assert not [tree.words for tree in held_out if tree.words in trees]


def test_the_plan_names_the_starter_set_and_not_where_it_is_installed():
    text = "\n".join(plan_pipeline(Inputs(), Reader())[1].lines())
    assert "the starter set's raw.txt" in text and "categories from the starter set" in text
    assert str(starter_folder()) not in text and "your own" not in text
