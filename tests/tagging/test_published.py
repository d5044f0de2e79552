from pathlib import Path

import pytest
import spacy

from spacy_weakccg.core.table import Table
from spacy_weakccg.lexicon.evidence import Evidence
from spacy_weakccg.lexicon.open_classes import OpenClasses
from spacy_weakccg.papers.garrette import pair_weights
from spacy_weakccg.tagging.estimates import SmoothedCounts
from spacy_weakccg.tagging.hmm import EM, Start
from spacy_weakccg.tagging.priors import GrammarTransitions
from spacy_weakccg.training.inputs import Inputs
from spacy_weakccg.workflow.train import train_pipeline

PAPERS = Path(__file__).parents[2] / "configs/papers"
NAMES = ["[1-6]*", "integer-program*", "perceptron", "mira"]
CONFIGS = [path for name in NAMES for path in sorted(PAPERS.glob(f"supertagger-{name}.cfg"))]


@pytest.mark.parametrize("config", CONFIGS, ids=lambda path: path.stem)
def test_a_published_supertagger_trains_saves_and_loads(config, tmp_path):
    raw, words = tmp_path / "raw.txt", tmp_path / "words.tsv"
    raw.write_text("the dog sleeps\nthe cat sings\n" * 5)
    words.write_text("the\tNP/N\ndog\tN\ncat\tN\nsleeps\tS\\NP\nsings\tS\\NP\n")
    nlp = train_pipeline(Inputs(raw=raw, tokenized=True, ccg_dict=words), config=config)
    nlp.to_disk(tmp_path / "model")
    doc = spacy.load(tmp_path / "model")("the yak sings")
    assert [token._.supertag for token in doc] == ["NP/N", "N", r"S\NP"]


def test_categories_that_combine_share_a_fixed_mass(rng):
    evidence = Evidence.of([["a", "b"]], {"a": "S/N", "b": ["N", "PP", "S"]}, ccg=True)
    prior = GrammarTransitions(bigrams="uniform", mixture=0, concentration=1)
    means = prior(evidence, OpenClasses()(evidence, rng).lexicon)
    assert means[evidence.tags.index("S/N"), evidence.tags.index("N")] == pytest.approx(0.95)


def test_version_2_weighs_each_pair(rng):
    evidence = Evidence.of([["a", "b"]], {"a": "S/N", "b": ["N", "PP", "S"]}, ccg=True)
    prior = pair_weights.GrammarTransitions(bigrams="uniform", mixture=0, concentration=1)
    row = prior(evidence, OpenClasses()(evidence, rng).lexicon)[evidence.tags.index("S/N")]
    # N combines. PP, S, S/N and the sentence's end do not.
    assert row[evidence.tags.index("N")] == pytest.approx(0.95 / (0.95 + 4 * 0.05))
    assert row[evidence.tags.index("PP")] == pytest.approx(0.05 / (0.95 + 4 * 0.05))


@pytest.mark.parametrize(("best_start", "share"), [(False, 0.6), (True, 1.0)])
def test_em_starts_from_the_best_tags_or_from_all(best_start, share, rng):
    evidence = Evidence.of([["a"]], {"a": ["A", "B"]})
    learner = EM(iterations=0, smoothing=1e-9, estimate=SmoothedCounts(), best_start=best_start)
    start = Start(Table.from_rows([{0: 0.6, 1: 0.4}]))
    hmm, _ = learner(evidence, OpenClasses()(evidence, rng).lexicon, start, rng)
    assert hmm.transitions[-1, 0] == pytest.approx(share)


def test_smoothed_counts_leave_out_the_priors(rng):
    evidence = Evidence.of([["a", "b"]] * 2, {"a": "A", "b": "B"})
    learner = EM(smoothing=0.5, estimate=SmoothedCounts())
    hmm, _ = learner(evidence, OpenClasses()(evidence, rng).lexicon, Start(), rng)
    assert hmm.transitions[0] == pytest.approx([1 / 7, 5 / 7, 1 / 7])


def test_the_cutoff_drops_a_words_rare_tags(rng):
    evidence = Evidence.of([["a"]], {"a": {"A": 80, "B": 15, "C": 5}})
    assert OpenClasses(cutoff=0.1)(evidence, rng).lexicon.table.row(0) == {0: 0.5, 1: 0.5}
