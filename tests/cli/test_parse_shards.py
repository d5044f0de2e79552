import json
import os
import socket
import sys

import dask
import psutil
import pytest
from distributed import LocalCluster
from typer.testing import CliRunner

from spacy_weakccg.batch import cluster
from spacy_weakccg.cli import app

#: Each worker runs this as it starts. It notes every load of the model, and the first worker to
#: have part of long.txt on disk is killed there and then.
SABOTAGE = """
import os, signal
from pathlib import Path
from spacy_weakccg.batch import stream as parse, shard_job
from spacy_weakccg.documents import sentences

notes = Path({notes!r})

def noted_load(model):
    with (notes / "loads").open("a") as file:
        print(os.getpid(), file=file)
    return load_pipeline(model)

def fatal_docs(nlp, source, options):
    for number, doc in enumerate(unannotated(nlp, source, options)):
        if Path(source).name == "long.txt" and number == 150 and not (notes / "killed").exists():
            sizes = [path.stat().st_size for path in notes.glob("out/.long-*/new")]
            (notes / "killed").write_text(str(max(sizes)))
            os.kill(os.getpid(), signal.SIGKILL)
        yield doc

if sentences.BATCH_TOKENS != 50:  # Dask runs the script twice
    unannotated, load_pipeline = parse._unannotated, shard_job.load_pipeline
    sentences.BATCH_TOKENS, parse._unannotated, shard_job.load_pipeline = 50, fatal_docs, noted_load
"""


@pytest.fixture(autouse=True)
def project(toy, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    toy().to_disk("model")
    for name, text in {
        "a/news.txt": "the dog sees a cat.",
        "b/news.txt": "a cat sleeps. the fox sings.",
        "b/empty.txt": "",
        "long.txt": "the old bird likes a dog.\n\n" * 200,
        ".hidden": "not text\0",
    }.items():
        (path := tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


def run(*args, inputs=("in",), output="out"):
    return CliRunner().invoke(app, ["parse", "model", *inputs, "--output-dir", output, *args])


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_each_shard_is_what_its_input_gives_alone(tmp_path):
    assert run(inputs=["in", "in/a/news.txt"]).exit_code == 0
    receipts = list(tmp_path.glob("out/.receipts/*"))
    assert len(receipts) == len(list(tmp_path.glob("out/*.conllu"))) == 4
    for receipt in receipts:
        alone = CliRunner().invoke(
            app, ["parse", "model", json.loads(receipt.read_text())["source"]]
        )
        shard = (tmp_path / "out" / f"{receipt.stem}.conllu").read_bytes()
        assert (
            shard.replace(f"sent_id = {receipt.stem}-".encode(), b"sent_id = ")
            == alone.stdout_bytes
        )


@pytest.mark.parametrize("format", ["conllu", "jsonl"])
def test_an_id_that_two_inputs_give_is_kept_with_a_warning(tmp_path, format):
    def parse(name, id):
        (tmp_path / "in/a" / name).write_text(f"# sent_id = {id}\n1\tdog" + "\t_" * 8)
        return run("-f", format, inputs=["in/a"]).output

    assert "repeat" not in parse("x.conllu", "v1") + parse("y.conllu", "v2")
    assert "z.conllu both give 'v1'" in parse("z.conllu", "v1")
    assert sum("v1" in path.read_text() for path in tmp_path.glob(f"out/*.{format}")) == 2


def test_a_rerun_does_only_what_is_missing(tmp_path):
    output = tmp_path / "in" / "out"
    run(output="in/out")
    before = contents(output)
    _, kept, deleted, truncated = sorted(output.glob("*.conllu"))
    inode = kept.stat().st_ino
    deleted.unlink()
    truncated.write_text("# sent_id")
    (killed := output / f".{kept.name}-abcdefgh").mkdir()
    for name in ("lock", "new"):
        (killed / name).touch()
    assert "Files to parse: 2. Already done: 2." in run(output="in/out").output
    assert contents(output) == before and kept.stat().st_ino == inode
    assert "Files to parse: 0. Already done: 4." in run(output="in/out").output


def test_stale_shards_are_redone(toy, tmp_path):
    run()
    (tmp_path / "in/a/news.txt").write_text("the cat sees a dog.")
    os.utime("in/a/news.txt", (1, 1))
    assert "changed: 1" in run().output
    assert "changed: 4" in run("-f", "jsonl").output
    toy("weak_tagger").to_disk("model")
    assert "changed: 4" in run("-f", "jsonl").output
    run("-f", "jsonl", output="fresh")
    assert contents(tmp_path / "out") == contents(tmp_path / "fresh")
    assert "may be out of date: 3" in run(inputs=["in/a"]).output


def test_a_bad_file_loses_its_shard_and_the_others_finish(tmp_path):
    run(inputs=["in/long.txt"])
    (tmp_path / "in/long.txt").write_bytes("the dog sleeps.\nthe café sleeps.".encode("cp1252") * 9)
    result = run()
    assert result.exit_code == 1 and "long.txt:2: character 8" in result.output
    shards = sorted(path.name.partition("-")[0] for path in tmp_path.glob("out/*.conllu"))
    assert shards == ["empty", "news", "news"]


def test_mistakes_get_a_message_and_leave_the_shards(tmp_path, monkeypatch):
    run()
    before = contents(tmp_path / "out")
    (tmp_path / "bare").mkdir()
    monkeypatch.setitem(sys.modules, "distributed", None)
    for result, message in [
        (run("--workers", "2"), "pip install 'spacy-weakccg[dask]'"),
        (run("--workers", "2", "--scheduler", "tcp://127.0.0.1"), "not both"),
        (run("-o", "file"), "not both"),
        (run("--encoding", "utf-9"), "no text encoding 'utf-9'"),
        (run(inputs=[]), "name files or folders"),
        (run(inputs=["none"]), "no such file"),
        (run(inputs=["bare"]), "no files in this folder"),
        (run(inputs=["out"]), "in the output folder"),
        (run(output="in/long.txt"), "this is a file"),
        (CliRunner().invoke(app, ["parse", "model", "in", "--scheduler", "x"]), "--output-dir"),
    ]:
        assert result.exit_code == 1 and message in result.output
    assert contents(tmp_path / "out") == before


def test_a_scheduler_that_does_not_answer():
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        deaf.bind(("127.0.0.1", 0))
        result = run("--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert result.exit_code == 1 and "Cannot reach a Dask scheduler" in result.output


def test_local_workers_survive_a_kill_and_stay_on_this_machine(tmp_path, monkeypatch):
    hosts, run_on = set(), cluster.run_on

    def watched(client, *args):
        for process in [psutil.Process(), *psutil.Process().children()]:
            hosts.update(c.laddr.ip for c in process.net_connections() if c.status == "LISTEN")
        return run_on(client, *args)

    monkeypatch.setattr(cluster, "run_on", watched)
    (script := tmp_path / "sabotage.py").write_text(SABOTAGE.format(notes=str(tmp_path)))
    with dask.config.set({"distributed.worker.preload": [str(script)]}):
        result = run("--workers", "2")
    assert result.exit_code == 0, result.output
    assert int((tmp_path / "killed").read_text()) > 0
    loads = (tmp_path / "loads").read_text().split()
    assert len(loads) == len(set(loads)) >= 2
    assert hosts == {"127.0.0.1"}
    run(output="alone")
    assert contents(tmp_path / "out") == contents(tmp_path / "alone")


def test_a_given_scheduler_serves_one_model_after_another(toy, tmp_path):
    (tmp_path / "in/bad.txt").write_text("the dog\nsleeps\0")
    with LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as given:
        for components in [(), ("weak_tagger",)]:
            toy(*components).to_disk("model")
            result = run("-f", "docbin", "--scheduler", given.scheduler_address)
            assert result.exit_code == 1 and "bad.txt:2: " in result.output
            run("-f", "docbin", output="alone")
            assert contents(tmp_path / "out") == contents(tmp_path / "alone")
