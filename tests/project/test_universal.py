"""The parts of the script that trains the universal parser."""

import numpy as np
import pytest

from project.universal.encoding import encode
from project.universal.faults import Tagging, with_faults
from project.universal.head import head_epoch, train_head
from project.universal.optimiser import Soap
from project.universal.parser import Course
from project.universal.sources import Source, read_treebank
from spacy_weakccg.core.text import Text
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.neural.layers import DENSE, random_dense
from spacy_weakccg.neural.network import weights_of
from spacy_weakccg.universal.encoder_head import BLOCK


class Initials:
    """An encoder whose vector for a word is its first letter."""

    width = 26

    def pieces(self, words):
        return np.ones(len(words), int)

    def vectors(self, sentences):
        letters = [ord(word[0].lower()) - ord("a") for words in sentences for word in words]
        return np.eye(self.width, dtype=np.float16)[letters]


@pytest.fixture
def source(tmp_path):
    """A noun starts with n and a verb with v, and their glosses with s and p."""
    noun = "{}\tn{}\t_\tNOUN\t_\t_\t{}\tnsubj\t_\tGloss=someone\n"
    verb = "{}\tv{}\t_\tVERB\t_\t_\t0\troot\t_\tGloss=play-3SG\n"
    trees = [noun.format(1, i, 2) + verb.format(2, i) for i in range(20)]
    trees += [verb.format(1, i) + noun.format(2, i, 1) for i in range(20)]
    (tmp_path / "a.conllu").write_text("\n".join(trees) + "\n")
    trees, text = read_treebank(tmp_path / "a.conllu")
    beliefs = np.eye(len(UPOS), dtype=np.float32)[[text.upos] * 2]
    return Source("Toy", trees, text, beliefs, np.ones((2, len(text.vocabulary), len(UPOS)), bool))


def test_faults_lose_whole_classes_and_keep_entries_and_beliefs_in_step(rng):
    text = Text.of([[tag.lower() for tag in UPOS]] * 3)
    clean = Tagging(np.eye(len(UPOS), dtype=np.float32)[text.words], np.eye(len(UPOS), dtype=bool))
    lost = np.zeros(len(UPOS))
    for _ in range(100):
        beliefs, entries = with_faults(clean, text, rng)
        np.testing.assert_allclose(beliefs.sum(axis=1), 1, rtol=1e-5)
        assert np.array_equal(beliefs > 1e-6, entries[text.words])
        lost += ~entries.any(axis=0)
    assert lost[UPOS.index("AUX")] > 40 > 10 > lost[UPOS.index("NOUN")]
    assert np.array_equal(clean.entries, np.eye(len(UPOS)))


def test_the_optimiser_fits_a_regression_whose_inputs_are_correlated(rng):
    inputs = (rng.normal(size=(200, 6)) + 10 * rng.normal(size=(200, 1))).astype(np.float32)
    wanted = rng.normal(size=(3, 6)).astype(np.float32)
    layer, optimiser = DENSE("layer", **random_dense(3, 6, rng)), Soap(0.0)
    for step in range(400):
        outputs, backprop = layer.begin_update(inputs)
        backprop((outputs - inputs @ wanted.T) / len(inputs))
        optimiser.update(layer, 0.05 * (1 - step / 400))
    np.testing.assert_allclose(layer.get_param("W"), wanted, atol=0.02)


def test_a_larger_budget_encodes_the_same_sentences_first(source):
    few, many = (encode([source], Initials(), pieces) for pieces in (20, 40))
    assert [len(part.block) for part in few] == [20, 30]  # its words, and its glosses
    for small, large in zip(few, many):
        assert small.sentences.tolist() == large.sentences[: len(small.sentences)].tolist()


def test_a_head_sees_each_tokens_own_vector_and_sometimes_only_one_input(source, rng):
    lessons = head_epoch(Course.all_of([source]), encode([source], Initials(), 40), rng)
    assert {frozenset(lesson.blocks) for lesson in lessons} == {
        frozenset({BLOCK}),
        frozenset({BLOCK, "profile", "entry"}),
    }
    for blocks, _, targets in lessons:
        is_seen = blocks[BLOCK].max(axis=1) > 0
        letters = [chr(ord("a") + i) for i in blocks[BLOCK][is_seen].argmax(axis=1)]
        pairs = set(zip(letters, (UPOS[tag] for tag in targets.tags[is_seen])))
        assert pairs == {("n", "NOUN"), ("s", "NOUN"), ("v", "VERB"), ("p", "VERB")}


def test_training_a_head_leaves_its_block_without_a_bias(source, rng):
    weights = weights_of(train_head([source], Initials(), 40, 1, rng))
    assert weights[f"encoder.inputs.{BLOCK}.W"].any()
    assert not weights[f"encoder.inputs.{BLOCK}.b"].any()
