"""Trees that have been through `spacy convert`."""

import pytest
from spacy.tokens import DocBin
from spacy.training.converters import conllu_to_docs

from spacy_weakccg.training.inputs import TAGGER, Inputs
from spacy_weakccg.training.reader import Reader
from spacy_weakccg.workflow.train import plan_pipeline

TREE = "1\tDogs\tdog\tNOUN\tNNS\t_\t2\tnsubj\t_\t_\n2\tbark\tbark\tVERB\tVBP\t_\t0\troot\t_\t_\n\n"


@pytest.mark.parametrize(
    ("entry", "starter", "tags"),
    [
        ("", False, ["NOUN", "VERB"]),
        ("", True, ["NOUN", "VERB"]),
        ("bark\tVERB\n", False, ["NOUN", "VERB"]),
        ("bark\tVBP\ncats\tNNS\n", False, ["NNS", "VBP"]),
    ],
)
def test_they_teach_what_the_conllu_does(tmp_path, entry, starter, tags):
    (conllu := tmp_path / "trees.conllu").write_text(TREE)
    DocBin(docs=conllu_to_docs(TREE, no_print=True)).to_disk(docbin := tmp_path / "trees.spacy")
    (words := tmp_path / "words.tsv").write_text(entry)
    for trees in (conllu, docbin):
        inputs = Inputs(trees=trees, pos_dict=words if entry else None, starter=starter)
        tasks = plan_pipeline(inputs, Reader())[1].tasks
        assert tasks[TAGGER].data.annotated[-1].tags == tags
        assert tasks["weak_ccg_parser"].data.annotated[-1].heads == [1, 1]
