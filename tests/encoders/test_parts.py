"""What needs none of the extra's libraries."""

import json
import logging
from concurrent.futures import ThreadPoolExecutor

import pytest

from spacy_weakccg.encoders import Encoder, cache, files, gloss_words
from spacy_weakccg.encoders.pieces import windows
from spacy_weakccg.errors import WeakCCGError


@pytest.fixture
def vectors(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path / "cache")
    return cache.VectorCache()


@pytest.mark.parametrize("most", [8, 30, 62])
def test_windows_keep_each_piece_once_with_context(most):
    for length in range(200):
        pieces, cut = range(length), list(windows(length, most))
        assert [i for window in cut for i in pieces[window.kept]] == list(pieces)
        for read, kept in cut:
            assert len(pieces[read]) == min(length, most)
            assert read.start <= max(0, kept.start - most // 8)
            assert read.stop >= min(length, kept.stop + most // 8)


def test_glosses_become_words():
    glosses = ["dog-PL=DEF", "go.out_of", ".", "--", None, ""]
    assert gloss_words(glosses) == ["dog PL DEF", "go out of", ".", "--", "", ""]


def test_the_cache_drops_its_oldest_sentences(vectors, monkeypatch):
    monkeypatch.setattr(cache, "MOST_BYTES", 300_000)
    keys = [bytes([i]) for i in range(100)]
    for start in range(0, 100, 10):
        vectors.put({key: key * 10_000 for key in keys[start : start + 10]})
    found = vectors.get(keys)
    assert 10 <= len(found) <= 30
    assert found == {key: key * 10_000 for key in keys[-len(found) :]}
    assert vectors.path.stat().st_size < 500_000


def test_writers_share_the_cache(vectors):
    rows = {bytes([i]): bytes([i, i]) for i in range(16)}
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda key: cache.VectorCache().put({key: rows[key]}), rows))
    assert vectors.get(rows) == rows


def test_a_damaged_cache_costs_one_warning(vectors, caplog):
    vectors.path.parent.mkdir()
    vectors.path.write_bytes(b"not a database" * 100)
    with caplog.at_level(logging.WARNING):
        vectors.put({b"key": b"data"})
        assert vectors.get([b"key"]) == {}
    assert [str(vectors.path) in message for message in caplog.messages] == [True]


def weights(folder, tensors):
    header, data = {"__metadata__": {"format": "pt"}}, b""
    for name, own in tensors.items():
        header[name] = {"data_offsets": [len(data), len(data := data + own)]}
    text = json.dumps(header).encode()
    (folder / "model.safetensors").write_bytes(len(text).to_bytes(8, "little") + text + data)
    return files.fingerprint(folder)


def test_a_fingerprint_survives_saving_again_but_not_training(tmp_path):
    first = weights(tmp_path, {"m.layer.0.w": b"ab", "m.layer.1.w": b"cd", "lm_head.w": b"ef"})
    assert first == weights(tmp_path, {"pooler.w": b"gh", "layer.1.w": b"cd", "layer.0.w": b"ab"})
    assert first != weights(tmp_path, {"layer.0.w": b"ab", "layer.1.w": b"cD"})


def test_weights_that_were_cut_short_are_found(tmp_path):
    weights(tmp_path, {"layer.0.w": b"abcd"})
    (path := tmp_path / "model.safetensors").write_bytes(path.read_bytes()[:-1])
    with pytest.raises(ValueError, match="cut short"):
        files.fingerprint(tmp_path)


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setattr(files, "find_spec", lambda name: None)
    with pytest.raises(WeakCCGError, match=r"pip install .*\[encoder\]"):
        Encoder.load("FacebookAI/xlm-roberta-base")
