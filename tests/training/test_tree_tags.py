from pathlib import Path

import pytest
from spacy.tokens import Doc

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.formats.corpora.conllu import format_conllu
from spacy_weakccg.formats.corpus import read_sentences
from spacy_weakccg.training.inputs import Inputs
from spacy_weakccg.training.reader import Reader
from spacy_weakccg.workflow.train import plan_pipeline

WORDS = ["The", "fox", "sees", "naps", "runs", "."]
UPOS = ["DET", "NOUN", "VERB", "VERB", "VERB", "PUNCT"]
#: The tag of "fox" is stale: its UPOS was corrected.
XPOS = ["art", "vi", None, "transitive verb", None, None]
LEMMAS = ["the", None, "see", "take a nap", "run", None]
TREE = Sentence(WORDS, tags=XPOS, upos=UPOS, heads=[1, 2, 2, 2, 2, 2], lemmas=LEMMAS)


def test_conllu_keeps_lemmas_and_has_no_space_in_a_tag(tmp_path):
    (tmp_path / "a.conllu").write_text(format_conllu(TREE))
    (tree,) = read_sentences(tmp_path / "a.conllu")
    assert (tree.lemmas, tree.tags, tree.xpos[3]) == (LEMMAS, UPOS, "transitive_verb")


def test_the_tagger_gets_its_own_tags_and_the_parser_upos(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    trees, words = Path("trees.conllu"), Path("words.tsv")
    trees.write_text(format_conllu(TREE))
    words.write_text("the\tart\ndog\tn\nsees\ttransitive verb\nnaps\tvi\n")
    _, plan = plan_pipeline(Inputs(pos_dict=words, trees=trees), Reader())
    tags = {name: task.data.annotated[0].tags for name, task in plan.tasks.items()}
    assert tags["weak_tagger"] == ["art", "n", "transitive verb", "transitive verb", None, None]
    assert tags["weak_ccg_parser"] == UPOS
    assert not plan.ignored


@pytest.mark.parametrize(
    ("argument", "dictionary", "tags"),
    [
        ("trees", {"cats": ["n"], "sleep": ["vi"]}, ["n", "vi"]),
        ("trees", {"cats": ["NOUN"], "sleep": ["VERB"]}, ["NOUN", "VERB"]),
        ("trees", {"cats": ["NNS"], "sleep": ["VBP"]}, ["NNS", "VBP"]),
        ("trees", None, ["NNS", "VBP"]),
        ("tagged", {"cats": ["NNS"], "sleeps": ["VBZ"]}, ["NNS", "VBP"]),
    ],
)
def test_fit_gives_trees_the_taggers_own_tags(blank, monkeypatch, argument, dictionary, tags):
    nlp, tasks = blank("weak_tagger", lang="xx"), []
    layers = {"tags": ["NNS", "VBP"], "pos": ["NOUN", "VERB"], "deps": ["nsubj", "ROOT"]}
    doc = Doc(nlp.vocab, ["dogs", "bark"], heads=[1, 1], **layers)
    tagger = nlp.get_pipe("weak_tagger")
    monkeypatch.setattr(tagger, "_learn", lambda task, seed: tasks.append(task))
    tagger.fit([["cats", "sleep"]], dictionary, **{argument: [doc]})
    assert [sentence.tags for sentence in tasks[0].data.annotated] == [tags]
