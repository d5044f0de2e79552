"""A real encoder, from the hub."""

import json
import pickle

import numpy as np
import pytest

from spacy_weakccg.encoders import Encoder, files, memory
from spacy_weakccg.errors import WeakCCGError

transformers = pytest.importorskip("transformers")
torch = pytest.importorskip("torch")
hub = pytest.importorskip("huggingface_hub")

NAME = "FacebookAI/xlm-roberta-base"
TEXT = [s.split() for s in ["Hi", "Die hond blaf .", "Die kat slaap .", "", "Сабака гучна брэша ."]]


@pytest.fixture(scope="module")
def encoder():
    """It neither fills the cache nor finds these sentences there, so every call encodes."""
    return Encoder.load(NAME, remember=False)


@pytest.fixture
def copy(encoder, tmp_path):
    """A user's folder, whose files a test may replace."""
    (folder := tmp_path / "copy").mkdir()
    for path in files.find(NAME).iterdir():
        (folder / path.name).symlink_to(path.resolve())
    return folder


def test_vectors_are_those_of_the_whole_model(encoder):
    words = ["Die", "onwaarskynlikste", "hond", "."]
    folder = files.find(NAME)
    tokenizer = transformers.AutoTokenizer.from_pretrained(folder)
    pieces = tokenizer(words, is_split_into_words=True, return_tensors="pt")
    with torch.inference_mode():
        model = transformers.AutoModel.from_pretrained(folder)
        states = model(**pieces, output_hidden_states=True).hidden_states
    mean, owners = (states[6] + states[8])[0].numpy() / 2, np.array(pieces.word_ids())
    expected = [mean[owners == word].mean(axis=0) for word in range(4)]
    np.testing.assert_allclose(encoder.vectors([words]), expected, rtol=2e-3, atol=2e-3)
    assert encoder.pieces(words).tolist() == [(owners == word).sum() for word in range(4)]


def test_vectors_do_not_depend_on_the_batch(encoder):
    together = encoder.vectors(TEXT)
    assert (together.shape, together.dtype) == ((13, 768), np.float16)
    alone = np.concatenate([encoder.vectors([words]) for words in TEXT])
    # Whether they agree to the last bit is up to the machine's BLAS.
    np.testing.assert_allclose(together, alone, rtol=1e-3, atol=1e-4)
    assert encoder.vectors([]).shape == (0, 768)


def test_any_string_is_a_word(encoder):
    words = ["", "\u200b", " ", "<pad>", "</s>", "\ud800", "two words"]
    vectors = encoder.vectors([words])
    assert len(vectors) == 7 and np.isfinite(vectors).all() and vectors.any(axis=1).all()
    assert encoder.pieces(words).min() == 1


def test_a_long_sentence_is_read_in_windows(encoder):
    words = ("the dog of my friend saw a cat in town " * 53).split()
    assert encoder.pieces(words).sum() == len(words) == 530
    vectors = encoder.vectors([words]).astype(np.float32)
    vectors -= vectors.mean(axis=0)
    kinds = vectors[:400].reshape(40, 10, -1).mean(axis=0)
    kinds /= np.linalg.norm(kinds, axis=1, keepdims=True)
    # A slip of one piece where the windows meet would give each word its neighbour's vector.
    assert ((vectors[400:] @ kinds.T).argmax(axis=1) == np.arange(130) % 10).mean() > 0.9


def test_the_cache_spares_the_model_and_only_training_fills_it(encoder, tmp_path, monkeypatch):
    monkeypatch.setenv("WEAKCCG_CACHE", str(tmp_path))
    Encoder.load(NAME, remember=False).vectors(TEXT[:1])
    assert not list(tmp_path.iterdir())
    training = Encoder.load(NAME)
    first = training.vectors(TEXT)
    again = pickle.loads(pickle.dumps(training))
    monkeypatch.setattr(Encoder, "_encode", None)
    assert np.array_equal(again.vectors([TEXT[2], TEXT[0]]), first[[5, 6, 7, 8, 0]])


def test_a_folder_is_the_same_encoder(encoder, copy):
    own = Encoder.load(copy)
    assert (own.name, own.fingerprint) == (str(copy), encoder.fingerprint)


def test_a_pickle_is_never_loaded(copy):
    (copy / "model.safetensors").rename(copy / "pytorch_model.bin")
    with pytest.raises(WeakCCGError, match=r"lacks model\.safetensors"):
        Encoder.load(copy)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"auto_map": {"AutoModel": "own.Model"}}, "code of its own, which is never run"),
        ({"is_encoder_decoder": True}, "not like BERT"),
        ({"num_hidden_layers": 21}, r"weights lack encoder\.layer\.12"),
    ],
)
def test_other_models_are_refused(copy, change, message):
    config = json.loads((path := copy / "config.json").read_text())
    path.unlink()
    path.write_text(json.dumps(config | change))
    with pytest.raises(WeakCCGError, match=message):
        Encoder.load(copy).vectors([["dog"]])


def test_once_fetched_it_needs_no_network(encoder, monkeypatch):
    monkeypatch.setattr(hub, "snapshot_download", None)
    assert Encoder.load(NAME).fingerprint == encoder.fingerprint


def test_no_network(monkeypatch):
    monkeypatch.setattr(hub.constants, "HF_HUB_OFFLINE", True)
    with pytest.raises(WeakCCGError, match=r"'some/encoder'.*Check the name and the network"):
        Encoder.load("some/encoder")


def test_an_unknown_name(monkeypatch):
    class NotFound(hub.errors.RepositoryNotFoundError):
        __init__ = Exception.__init__

    def refuse(name, **options):
        raise NotFound

    monkeypatch.setattr(hub, "snapshot_download", refuse)
    with pytest.raises(WeakCCGError, match="no public model of that name"):
        Encoder.load("some/encoder")
    with pytest.raises(WeakCCGError, match="neither a folder nor a name"):
        Encoder.load("./no/such/folder")


def test_too_little_memory(encoder, monkeypatch):
    monkeypatch.setattr(memory, "free_bytes", lambda: 200_000_000)
    with pytest.raises(WeakCCGError, match=r"about 0\.7 GB of memory, and 0\.2 GB is free"):
        Encoder.load(NAME).vectors([["unseen"]])
