import pytest

from spacy_weakccg.core.table import Table
from spacy_weakccg.core.text import Text
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.lexicon.evidence import Evidence
from spacy_weakccg.lexicon.open_classes import OpenClasses
from spacy_weakccg.papers.ravi.recall import Recall
from spacy_weakccg.pipeline import storage
from spacy_weakccg.tagging.tagger import Stages

DICTIONARY = {"the": "D", "run": ["N", "V"], "ends": "V"}


def tags_of(tagger, *sentences):
    best = tagger.probabilities(tagger.lexicon.read(Text.of(sentences))).best()
    return "".join(tagger.lexicon.tags[tag] for tag in best)


def test_the_training_text_keeps_its_tags_and_other_text_is_tagged_by_their_counts(rng):
    evidence = Evidence.of([["the", "run"]] * 9 + [["The", "run", "ends"]], DICTIONARY)
    beliefs = Table.from_rows({evidence.tags.index(tag): 1.0} for tag in "DN" * 9 + "DVV")
    tagger = Recall()(evidence, OpenClasses()(evidence, rng), beliefs, rng)
    stages = Stages(OpenClasses(), None, None, Recall())
    state = storage.unpack("kind", storage.pack("kind", stages.save(tagger)), "source")
    for model in (tagger, stages.load(state)):
        assert tags_of(model, ["The", "run", "ends"], ["ends", "the", "run"]) == "DVV" + "VDN"
        assert model.probabilities(Text.of([["the", "run", "ends"]])).weights.tolist() == [1, 1, 1]


def test_a_tagged_sentence_outranks_its_raw_twin(rng):
    evidence = Evidence.of([["run"]] * 3, DICTIONARY, [(["run"], ["V"])])
    assert tags_of(Stages(OpenClasses(), None, None, Recall()).fit(evidence, rng), ["run"]) == "V"


def test_it_needs_smoothing():
    with pytest.raises(WeakCCGError, match="smoothing above 0"):
        Recall(smoothing=0)
