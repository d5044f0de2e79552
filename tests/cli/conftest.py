import pytest


@pytest.fixture(autouse=True)
def no_lines_of_progress(monkeypatch):
    """What a command prints must not depend on how busy the machine is."""
    monkeypatch.setenv("WEAKCCG_PROGRESS", "0")
