"""A head's file, and its block of input."""

from types import SimpleNamespace

import numpy as np
import pytest

from spacy_weakccg.errors import InputError, WeakCCGError
from spacy_weakccg.neural.encoder import Batch
from spacy_weakccg.neural.network import weights_of
from spacy_weakccg.universal.encoder_head import (
    BLOCK,
    HEAD,
    Scaling,
    add_block,
    load_head,
    save_head,
)
from spacy_weakccg.universal.network import WEIGHTS, load_network
from spacy_weakccg.universal.profile import FEATURES

MINE = SimpleNamespace(name="me/mine", fingerprint="01")


@pytest.fixture
def saved(tmp_path):
    network = load_network()
    add_block(network, 8)
    save_head(network, MINE, tmp_path / "head")
    return tmp_path / "head"


def test_a_head_serves_any_copy_of_its_encoder(saved):
    network = load_head(SimpleNamespace(name="/a/folder", fingerprint="01"), saved)
    assert weights_of(network)[f"encoder.inputs.{BLOCK}.W"].shape == (128, 8)


@pytest.mark.parametrize(
    "name, other", [("you/yours", "you/yours"), ("me/mine", "another version of it")]
)
def test_a_head_refuses_another_encoder(saved, name, other):
    with pytest.raises(InputError, match=f"is for me/mine, and not for {other};.*--encoder {name}"):
        load_head(SimpleNamespace(name=name, fingerprint="02"), saved)


def test_the_shipped_head_names_its_encoder():
    with pytest.raises(WeakCCGError, match="shipped head is for FacebookAI/xlm-roberta-base"):
        load_head(MINE)


def test_other_files_are_not_taken_for_heads(saved):
    saved.write_bytes(saved.read_bytes()[:1000])
    for path in saved, saved.with_name("absent"), WEIGHTS:
        with pytest.raises(InputError, match="cannot read this as an encoder's head"):
            load_head(MINE, path)


def test_a_head_does_not_hold_its_makers_path(tmp_path):
    encoder = SimpleNamespace(name=str(tmp_path / "mine"), fingerprint="01")
    save_head(load_network(), encoder, tmp_path / "head.npz")
    with np.load(tmp_path / "head.npz") as state:
        assert state["name"] == "mine"


def test_the_shipped_head_reads_vectors_and_takes_zeros_for_none(rng):
    with np.load(HEAD) as state:
        network = load_head(SimpleNamespace(name="copy", fingerprint=state["fingerprint"]))
    profile, vectors = (rng.normal(size=(5, size)).astype("f4") for size in (FEATURES, 768))
    without, zeros, given = (
        network.predict(Batch({"profile": profile, **blocks}, np.array([0, 5])))
        for blocks in ({}, {BLOCK: 0 * vectors}, {BLOCK: vectors})
    )
    assert np.array_equal(without, zeros)
    assert not np.allclose(without, given, atol=0.1)


def test_scaling_takes_out_a_languages_mean_and_spread(rng):
    vectors = rng.normal([0, 5, -20], [1, 2, 3], (5000, 3)).astype(np.float16)
    block = Scaling.of(vectors).block(vectors)
    assert block.dtype == np.float32
    np.testing.assert_allclose([block.mean(axis=0), block.std(axis=0) - 1], 0, atol=0.02)
    assert not Scaling.of(vectors[:1]).block(vectors[:1]).any()
