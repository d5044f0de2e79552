"""With a stand-in for an encoder, which knows a few English words and no others."""

import zlib
from dataclasses import replace

import numpy as np
import pytest
from thinc.api import Adam

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.core.constraints import Constraints
from spacy_weakccg.core.text import Text
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.neural.encoder import Batch
from spacy_weakccg.neural.network import update, weights_of
from spacy_weakccg.training.data import TrainingData
from spacy_weakccg.training.pretrained import with_encoder_tags
from spacy_weakccg.universal import encoding
from spacy_weakccg.universal.encoder_head import BLOCK, add_block, save_head
from spacy_weakccg.universal.encoding import Encoding, Pretrained, glosses_in, senses_in
from spacy_weakccg.universal.judging import kappa
from spacy_weakccg.universal.labels import LabelSet
from spacy_weakccg.universal.learning import accumulate
from spacy_weakccg.universal.model import DependencyModel
from spacy_weakccg.universal.network import load_network
from spacy_weakccg.universal.pieces import evenly
from spacy_weakccg.universal.profile import Profile
from spacy_weakccg.universal.sample import TaggedCorpus
from spacy_weakccg.universal.teaching import Parses
from spacy_weakccg.universal.tuning import FineTuning

TAGS = {"dog cat": "NOUN", "sings sleeps": "VERB", "the": "DET", "well here": "ADV"}
TAGS = {word: UPOS.index(tag) for words, tag in TAGS.items() for word in words.split()}
ENGLISH = [
    ["the", noun, verb, adverb][skip : skip + 3]
    for noun in ("dog", "cat")
    for verb in ("sings", "sleeps")
    for adverb in ("well", "here")
    for skip in (0, 1)
]
#: The head's odd label for a subject, by which it shows who has learned from it.
ODD = "dislocated"
TUNING = FineTuning(teaching=300, updates=600, rate=0.004)


class StandIn:
    name, fingerprint, width = "stand-in", "1", 16

    def vectors(self, sentences):
        seeds = (zlib.crc32(w.encode()) * (w in TAGS) for words in sentences for w in words)
        return np.array([np.random.default_rng(s).normal(size=16) for s in seeds], np.float16)


def text_of(spell=str):
    text = Text.of([*map(spell, words)] for words in ENGLISH)
    upos = np.array([TAGS[word] for words in ENGLISH for word in words], np.int32)
    return replace(text, pos=Text(UPOS, upos, text.starts))


def trees(subject):
    text = text_of()
    names = {"DET": "det", "NOUN": subject, "VERB": "ROOT", "ADV": "advmod"}
    labels = [names[UPOS[tag]] for tag in text.upos]
    steps = [{"ROOT": 0, "advmod": -1}.get(label, 1) for label in labels]
    return np.arange(len(labels)) + steps, labels


@pytest.fixture(scope="module")
def pretrained(tmp_path_factory):
    text, network, rng, names = text_of(), load_network(), np.random.default_rng(0), LabelSet.of([])
    add_block(network, StandIn.width)
    heads, labels = trees(ODD)
    targets = Parses(text, heads, names.outputs(labels), np.ones(len(heads))).targets(rng)
    alone = {BLOCK: Encoding.of(StandIn(), text, None)(text)}
    optimizer = Adam(use_averages=False)
    for blocks in [alone, alone | {"profile": Profile.of(text).features(text)}] * 30:
        accumulate(network, Batch(blocks, text.starts), targets, names.rivals)
        update(network, optimizer, 0.003, {})
    save_head(network, StandIn(), path := tmp_path_factory.mktemp("head") / "head.npz")
    return Pretrained(StandIn(), path)


def tuned(text, pretrained, heads=None, labels=None):
    known = Constraints(np.zeros((0, 2), np.int64), heads)
    sample = TaggedCorpus(text, known, labels or [None] * len(text.words), {})
    return TUNING(replace(sample, pretrained=pretrained), np.random.default_rng(0))


def subjects(model, text):
    reading = model.read(text)
    labels = reading.labelled(reading.best()[0])[0]
    return {model.labels[label] for label in labels[text.upos == UPOS.index("NOUN")]}


def test_the_plain_network_learns_from_the_head_and_needs_no_encoder(pretrained):
    student = tuned(text_of(), pretrained)
    assert subjects(tuned(text_of(), None), text_of()) == {"nsubj"}
    assert subjects(student, text_of()) == {ODD}
    assert student.encoding is None
    assert weights_of(student.network).keys() == weights_of(load_network()).keys()


def test_the_users_trees_outrank_the_head(pretrained):
    heads, labels = trees("obj")
    heads[24:], labels[24:] = -1, [None] * len(labels[24:])
    assert subjects(tuned(text_of(), pretrained, heads, labels), text_of()) == {"obj"}


def test_an_encoder_that_does_not_know_the_language_changes_nothing(pretrained):
    text = text_of(str.upper)
    plain, judged = tuned(text, None), tuned(text, pretrained._replace(keep=True))
    assert judged.encoding is None
    np.testing.assert_array_equal(plain.read(text).arcs, judged.read(text).arcs)


@pytest.mark.parametrize("source", ["text", "dictionary"])
def test_it_reads_glosses_where_it_does_not_know_the_words(pretrained, source):
    bare = text = text_of(str.upper)
    if source == "text":
        text = replace(text, glosses=Text.of(ENGLISH))
    else:
        pretrained = pretrained._replace(senses={word.upper(): word for word in TAGS})
    model = tuned(text, pretrained._replace(keep=True))
    assert model.encoding.senses["DOG"] == "dog"
    assert subjects(model, text) == subjects(model, bare) == {ODD}


def test_a_kept_encoder_is_loaded_again_and_must_be_the_same(pretrained, monkeypatch):
    text = text_of()
    model = tuned(text, pretrained._replace(keep=True))
    monkeypatch.setattr(encoding.Encoder, "load", lambda *_, **__: StandIn())
    loaded = DependencyModel.from_state(model.to_state())
    np.testing.assert_array_equal(loaded.read(text).arcs, model.read(text).arcs)
    monkeypatch.setattr(StandIn, "fingerprint", "2")
    with pytest.raises(WeakCCGError, match="--keep-encoder, and needs stand-in as it was"):
        DependencyModel.from_state(model.to_state()).read(text)


def test_the_head_tags_the_text_only_where_there_is_no_dictionary(pretrained):
    raw = [Sentence(words) for words in ENGLISH]
    data = TrainingData(raw, encoder=StandIn(), encoder_head=pretrained.head)
    tagged = with_encoder_tags(data).annotated
    assert [s.tags for s in tagged] == [[UPOS[TAGS[word]] for word in words] for words in ENGLISH]
    assert not with_encoder_tags(replace(data, dictionary={"dog": ["NOUN"]})).annotated


def test_a_tokens_own_gloss_comes_before_its_words_commonest():
    text = Text.of([["a", "a", "a", "a", "A", "b"]])
    text = replace(text, glosses=text.layer(["one", "two", "two", "", "", ""]))
    assert glosses_in(text, senses_in(text)) == ["one", "two", "two", "two", "two", ""]


def test_kappa():
    assert kappa(np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1])) == 0
    assert kappa(np.array([0, 0, 1, 1]), np.array([0, 0, 0, 1])) == 0.5
    assert kappa(np.array([3]), np.array([3])) == 0


def test_sentences_are_taken_from_all_through_a_long_text():
    text = Text.of([["a", "b"]] * 10)
    assert evenly(text, 10).tolist() == [0, 2, 4, 6, 8]
    assert evenly(text, 99).tolist() == [*range(10)]
    assert evenly(text, 1).tolist() == [0]
