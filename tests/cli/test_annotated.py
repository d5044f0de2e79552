"""Training on brackets, trees and supertags, in a text whose attachments are all ambiguous."""

from pathlib import Path

import pytest
import spacy
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)
from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.formats.corpora.auto import format_auto
from spacy_weakccg.formats.corpora.boxer import format_boxer
from spacy_weakccg.formats.corpora.conllu import format_conllu
from spacy_weakccg.grammar.derivation import from_steps

TEXT = "we eat rice with beans"
WORDS = TEXT.split()
BASE = "--raw raw.txt --tokenized --ccg-dict ccg.tsv"
ON_NOUN, ON_VERB = r"(NP\NP)/NP", r"((S\NP)\(S\NP))/NP"
STEPS = {
    "rice": rf"1| NP| (S\NP)/NP| NP| {ON_NOUN}| NP|> NP\NP|< NP|> S\NP|< S",
    "eat": rf"1| NP| (S\NP)/NP| NP|> S\NP| {ON_VERB}| NP|> (S\NP)\(S\NP)|< S\NP|< S",
}
BRACKETS = {"rice": "we eat ( rice with beans )", "eat": "we ( eat rice ) with beans"}
STRICT = """
[nlp]
pipeline = ["weak_ccg_parser"]
[components]
[components.weak_ccg_parser]
[components.weak_ccg_parser.expansion]
@weakccg_expanders = "WordPrior.v1"
unlisted_tags = 0.0
"""
either_head = pytest.mark.parametrize("head", ["rice", "eat"])


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("raw.txt").write_text(f"{TEXT}\nwe eat beans\n")
    Path("ccg.tsv").write_text(
        f"we\tNP\nrice\tNP\nbeans\tNP\neat\t(S[dcl]\\NP)/NP\nwith\t{ON_NOUN}\t{ON_VERB}\n"
    )


def train(options, text):
    Path("given").write_text(text)
    return CliRunner().invoke(app, f"weakccg train out {options} given", catch_exceptions=False)


def learned_head(options, text):
    assert train(options, text * 50).exit_code == 0
    return spacy.load("out")(TEXT)[4].head.text


@either_head
def test_brackets_decide_an_attachment(head):
    assert learned_head(f"{BASE} --brackets", BRACKETS[head] + "\n") == head


@either_head
@pytest.mark.parametrize("known", [[1, 1, 1, 4], [None] * 4], ids=["whole", "partial"])
def test_dependency_trees_decide_an_attachment(head, known):
    tree = format_conllu(Sentence(WORDS, heads=[*known, WORDS.index(head)]))
    assert learned_head(f"{BASE} --trees", tree) == head


@pytest.mark.parametrize(("head", "write"), [("rice", format_auto), ("eat", format_boxer)])
def test_derivations_are_enough_to_train_on(head, write):
    derivation = from_steps(STEPS[head].replace("|", "\t"), WORDS)
    assert learned_head("--trees", write(derivation)) == head


@pytest.mark.parametrize(("head", "category"), [("rice", ON_NOUN), ("eat", ON_VERB)])
def test_supertags_decide_an_attachment(head, category):
    assert learned_head(f"{BASE} --supertagged", f"we eat rice with|{category} beans\n") == head


def test_brackets_that_allow_no_parse_are_listed(caplog):
    lines = f"{BRACKETS['eat']}\nwe eat ( rice with ) beans\n"
    Path("strict.cfg").write_text(STRICT)
    result = train(f"{BASE} --config strict.cfg --brackets", lines)
    assert result.exit_code == 0
    log = result.output + caplog.text
    assert "1 of 2 sentences allow no parse" in log
    assert "given:2" in log
    assert "given:1" not in log


@pytest.mark.parametrize(
    ("option", "text", "message"),
    [
        ("--brackets", "we eat\n( we eat\n", "given:2: the '('"),
        ("--trees", format_conllu(Sentence(WORDS[:2], heads=[1, 0])), "given:2: HEAD runs in a"),
    ],
)
def test_bad_annotation_names_its_line(option, text, message):
    result = train(f"{BASE} {option}", text)
    assert result.exit_code == 1
    assert message in result.output
