import gc
import sys

import pytest

from spacy_weakccg.batch import stream as parse
from spacy_weakccg.batch.stream import Options, parse_file
from spacy_weakccg.documents import sentences

PARAGRAPHS = [
    'She said "we eat rice." "They do not," he said',
    '" Zorblat quuxed the frobs . "',
    "and",
    "The old man and the dog that he saw walked to Paris in 1999. Why? Nobody knows!",
    "of of the the , , " * 20,
]


@pytest.mark.parametrize("format", ["conllu", "jsonl", "docbin"])
def test_the_output_does_not_depend_on_the_batches(starter, tmp_path, monkeypatch, format):
    (source := tmp_path / "in.txt").write_text("\n\n".join(PARAGRAPHS * 2))
    outputs = set()
    for size in (1, 25, 10_000):
        monkeypatch.setattr(sentences, "BATCH_TOKENS", size)
        parse_file(starter, source, tmp_path / "out", Options(format))
        outputs.add((tmp_path / "out").read_bytes())
    assert len(outputs) == 1 and all(outputs)


def test_a_longer_stream_holds_no_more_objects(toy, tmp_path, monkeypatch):
    nlp, held, batches = toy(), [], parse._batches

    def watched(docs):
        for number, batch in enumerate(batches(docs)):
            if number in (3, 30):
                gc.collect()
                held.append(sys.getallocatedblocks())
            yield batch

    # Few words, so that spaCy's vocabulary stays as it is, but no sentence twice.
    words = ["the", "a", "dog", "cat", "sees", "sleeps", "old", "fox"]
    lines = (" ".join(words[int(digit)] for digit in f"{n:05o}") for n in range(3100))
    (source := tmp_path / "in.txt").write_text("\n".join(lines))
    monkeypatch.setattr(sentences, "BATCH_TOKENS", 500)
    monkeypatch.setattr(parse, "_batches", watched)
    parse_file(nlp, source, tmp_path / "out", Options(tokenized=True))
    assert held[1] - held[0] < 1000  # a leak of one object a sentence would be 2,700
