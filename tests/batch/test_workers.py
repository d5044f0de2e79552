import multiprocessing
import os
from contextlib import closing
from itertools import count, islice

import pytest

from spacy_weakccg.batch import workers
from spacy_weakccg.batch.stream import Options, parse_files
from spacy_weakccg.batch.workers import in_workers
from spacy_weakccg.documents import sentences
from spacy_weakccg.errors import InputError, WeakCCGError

TREE = "# sent_id = 3\n1\tdogs" + "\t_" * 8 + "\n\n"
forked = pytest.mark.skipif(
    multiprocessing.get_start_method() != "fork", reason="a new interpreter takes seconds"
)


def both_ways(nlp, folder, monkeypatch, options):
    monkeypatch.setattr(sentences, "BATCH_TOKENS", 10)
    (folder / "a.txt").write_text("The dog sees a cat. A cat sleeps.\n\nThe fox sings.\n\n" * 6)
    (folder / "b.conllu").write_text(TREE * 3)
    sources = [folder / "a.txt", folder / "b.conllu", folder / "a.txt"]
    for number in (1, 2):
        written = parse_files(nlp, sources, folder / "out", options, workers=number)
        yield written, (folder / "out").read_bytes()


@forked
@pytest.mark.parametrize("format", ["conllu", "auto", "boxer", "jsonl", "docbin"])
@pytest.mark.parametrize("complete", [False, True])
def test_workers_write_the_same_bytes(starter, tmp_path, monkeypatch, format, complete):
    one, two = both_ways(starter, tmp_path, monkeypatch, Options(format, complete=complete))
    assert one == two and one[0].sentences == 39


def test_spawned_workers_do_too(starter, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "multiprocessing", multiprocessing.get_context("spawn"))
    one, two = both_ways(starter, tmp_path, monkeypatch, Options())
    names = [line for line in two[1].splitlines() if line.startswith(b"# sent_id")]
    assert one == two and len(set(names)) == 39


@forked
def test_little_is_read_ahead_and_no_worker_is_left():
    numbers, before = count(), multiprocessing.active_children()
    with closing(in_workers(str, numbers, 2)) as results:
        assert list(islice(results, 50)) == [str(number) for number in range(50)]
    assert next(numbers) < 60 and multiprocessing.active_children() == before


@forked
@pytest.mark.parametrize("in_reading", [False, True])
def test_an_error_comes_after_all_that_was_before_it(in_reading):
    def checked(number):
        if number == 7:
            raise InputError("in.txt", 7, "bad")
        return number

    work, items = (int, map(checked, range(20))) if in_reading else (checked, range(20))
    found = []
    with pytest.raises(InputError, match=r"in\.txt:7: bad"):
        found.extend(in_workers(work, items, 2))
    assert found == list(range(7))


@forked
def test_a_dead_worker_is_reported():
    with pytest.raises(WeakCCGError, match=r"A worker died \(exit code 3\)"):
        list(in_workers(lambda number: os._exit(3) if number == 5 else number, range(20), 2))
