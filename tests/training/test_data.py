import numpy as np
import pytest
import spacy
from spacy.tokens import Doc

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.documents.sentences import as_sentences
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.formats.source import Source
from spacy_weakccg.grammar.derivation import from_steps
from spacy_weakccg.training.data import TrainingData, constraints_of
from spacy_weakccg.training.gathering import gather
from spacy_weakccg.training.inputs import Files
from spacy_weakccg.training.reader import Reader
from spacy_weakccg.training.tasks import ComponentSpec

PARSER = ComponentSpec("parser", ccg=True, induces=False)
STEPS = "\t NP/N\t N\t> NP\t S\\NP\t< S"


def test_pairs_give_tags_or_categories():
    pairs = [[("a", "N"), ("b", None)]]
    assert list(as_sentences(pairs, ccg=False)) == [Sentence(["a", "b"], tags=["N", None])]
    assert list(as_sentences(pairs, ccg=True)) == [Sentence(["a", "b"], supertags=["N", None])]


def test_a_doc_gives_its_sentences_without_white_space():
    words, deps = ["a", "\n", "b", "c"], ["nsubj", "dep", "ROOT", "ROOT"]
    doc = Doc(spacy.blank("xx").vocab, words=words, heads=[2, 0, 2, 3], deps=deps)
    found = [(sentence.words, sentence.heads) for sentence in as_sentences([doc], ccg=True)]
    assert found == [(["a", "b"], [1, 1]), (["c"], [0])]


@pytest.mark.parametrize(
    ("layers", "message"),
    [
        ({"tags": ["N"]}, "each layer"),
        ({"brackets": [(1, 3)]}, "a bracket"),
        ({"heads": [2, None]}, "a head"),
        ({"heads": [1, 0]}, "cycle"),
    ],
)
def test_a_sentence_made_by_hand_is_checked(layers, message):
    with pytest.raises(WeakCCGError, match=f"a b: .*{message}"):
        list(as_sentences([Sentence(["a", "b"], **layers)], ccg=True))


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (
            lambda path: gather(
                spacy.blank("xx"), {PARSER: Files(tagged=(Source(path),))}, Reader()
            ),
            "a|N\nb|N/",
            "file:2: 'N/' is not",
        ),
        (lambda path: Reader().tagged(Source(path), ccg=True), "a b", "no word has a category"),
        (lambda path: Reader().trees(Source(path)), "1\ta" + "\t_" * 8, "no word has a head"),
    ],
)
def test_a_useless_file_is_refused(tmp_path, read, text, message):
    (tmp_path / "file").write_text(text)
    with pytest.raises(WeakCCGError, match=message):
        read(tmp_path / "file")


def test_constraints_count_from_the_start_of_the_text():
    sentences = [
        Sentence(["a", "b", "c"], brackets=[(0, 1), (1, 3)]),
        Sentence(["a", "b"], heads=[1, None]),
        Sentence.of_derivation(from_steps("1" + STEPS, "abc")),
    ]
    data = TrainingData([Sentence(w) for w in [["a", "b"]]], {"a": ["N"]}, sentences, {}, {}, {})
    constraints = data.evidence(ccg=True).constraints
    assert constraints.brackets.tolist() == [[3, 5], [7, 9], [7, 10]]
    assert constraints.heads.tolist() == [-1] * 5 + [6] + [-1] * 4


def test_a_fallback_constrains_nothing():
    starts = np.array([0, 3])
    sentence = Sentence.of_derivation(from_steps("0" + STEPS, "abc"))
    assert not constraints_of([sentence], starts).apply_to(starts).any()


def test_two_roots_get_a_warning_with_the_line(tmp_path, caplog):
    rows = (f"{number}\tword\t_\tX\t_\t_\t0\troot\t_\t_\n" for number in (1, 2))
    (tmp_path / "file").write_text("# text = word word\n" + "".join(rows))
    Reader().trees(Source(tmp_path / "file"))
    assert "file:2: this sentence has more than one root" in caplog.text
