"""What any release has saved still opens. `saved/make.py` writes the archives."""

import shutil
from pathlib import Path

import pytest
import spacy

from spacy_weakccg.documents.docbin import read_docs
from spacy_weakccg.pipeline.storage import FORMAT

KINDS = ["default", "induced", "memm", "contexts", "seeded"]
#: The format from which there is a sample of each later kind.
SINCE = dict.fromkeys(["ngrams", "reranked", "recall", "layers"], 3) | {"glossed": 4}


@pytest.fixture(scope="module", params=range(1, FORMAT + 1))
def saved(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved") / f"format-{request.param}"
    shutil.unpack_archive(Path(__file__).parent / "saved" / f"format-{request.param}.zip", folder)
    return folder


def annotation(doc):
    tokens = [(t.tag_, t.pos_, t.head.i, t.dep_, t._.supertag, t._.ccg_head) for t in doc]
    tokens += [(token.lemma_, str(token.morph)) for token in doc]
    return tokens, doc[:]._.ccg, [token._.second_tag for token in doc]


@pytest.mark.parametrize("kind", [*KINDS, *SINCE])
def test_an_old_pipeline_predicts_what_it_did(saved, kind):
    if int(saved.name.rpartition("-")[2]) < SINCE.get(kind, 1):
        pytest.skip("this format had no such pipeline")
    nlp = spacy.load(saved / kind)
    for old in read_docs(saved / f"{kind}.spacy", nlp.vocab):
        new = nlp(old.text)
        assert annotation(new) == annotation(old)
        confidences = [[token._.arc_confidence for token in doc] for doc in (new, old)]
        assert confidences[0] == pytest.approx(confidences[1], abs=0.01)
        assert new[:]._.ccg_confidence == pytest.approx(old[:]._.ccg_confidence, abs=0.01)
        for a, b in zip(new, old):
            assert a._.supertag
            best = [max(token._.supertag_probs.values(), default=0) for token in (a, b)]
            assert best[0] == pytest.approx(best[1], abs=0.01)


def test_an_old_doc_has_every_extension(saved):
    doc, _ = read_docs(saved / "default.spacy", spacy.blank("xx").vocab)
    assert [t._.supertag for t in doc] == ["NP/N", "N", r"(S[dcl]\NP)/NP", "NP/N", "N", "."]
    assert [t._.ccg_head for t in doc] == doc[:]._.ccg.heads() == [2, 0, 2, 2, 3, 2]
    assert doc[1]._.supertag_probs["N"] == 1 and doc[:]._.ccg_confidence == 0.304
    assert {dep.argument for dep in doc[:]._.ccg_deps if dep.predicate == 2} == {1, 4}
