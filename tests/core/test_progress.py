import io
import math
import sys
from threading import Event

import pytest

from spacy_weakccg.cli.app import reporting
from spacy_weakccg.core import progress as module
from spacy_weakccg.core.progress import Heartbeat, logger, progress, section, step


class Clock:
    now = used = 0.0

    def work(self, seconds):
        self.now += seconds
        self.used += seconds


@pytest.fixture
def clock(monkeypatch):
    """Time passes, and the heartbeat looks at it, only when a test says so."""
    clock = Clock()
    monkeypatch.delenv("WEAKCCG_PROGRESS", raising=False)
    monkeypatch.setattr(module, "monotonic", lambda: clock.now)
    monkeypatch.setattr(module, "process_time", lambda: clock.used)
    monkeypatch.setattr(module, "_TICK", None)
    monkeypatch.setattr(module._Shared, "spoke", -math.inf)
    return clock


@pytest.mark.parametrize(
    ("items", "setting", "lines"),
    [
        (range(3), "", []),
        (range(10), "", ["EM: 4 of 10, 4 s", "EM: 8 of 10, 8 s"]),
        (iter(range(5)), "", ["EM: 4, 4 s"]),
        (range(10), "7", ["EM: 7 of 10, 7 s"]),
        (range(10), "0", []),
    ],
)
def test_a_long_loop_logs_a_line_every_few_seconds(
    clock, capsys, monkeypatch, items, setting, lines
):
    monkeypatch.setenv("WEAKCCG_PROGRESS", setting)
    with reporting():
        for _ in progress(items, "EM"):
            clock.work(1)
    assert capsys.readouterr().err.splitlines() == lines


def test_the_heartbeat_names_the_innermost_step_after_a_silence(clock, capsys):
    heartbeat = Heartbeat("Working")

    def work(seconds):
        for _ in range(seconds):
            clock.work(1)
            heartbeat.look()

    with reporting():
        work(7)
        with section("Training"):
            work(3)
            logger.info("Found")
            work(2)
            with step("Compiling"):
                work(2)
            work(4)
    expected = ["Working: 4 s", "Training", "  Found", "  Compiling: 2 s", "  Training: 11 s"]
    assert capsys.readouterr().err.splitlines() == expected


def test_waiting_is_reported_for_workers_but_not_for_input(clock, capsys):
    heartbeat = Heartbeat("Working")
    with reporting():
        clock.now += 60
        heartbeat.look()
        for description, total in [("Lines", None), ("Shards", 1)]:
            for _ in progress(iter("a"), description, total):
                clock.now += 60
                heartbeat.look()
    assert capsys.readouterr().err == "Shards: 0 of 1, 60 s\n"


def test_on_a_terminal_the_heartbeat_redraws_the_bar(clock, monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    heartbeat = Heartbeat("Working")
    with reporting():
        for _ in progress(range(1), "EM"):
            before = terminal.getvalue().count("EM")
            clock.work(5)
            heartbeat.look()
            assert terminal.getvalue().count("EM") == before + 1
    assert "\n" not in terminal.getvalue()


def test_a_command_runs_the_heartbeat(monkeypatch):
    looked = Event()
    monkeypatch.setattr(module, "_TICK", 0)
    monkeypatch.setattr(Heartbeat, "look", lambda self: looked.set())
    with reporting():
        assert looked.wait(60)
