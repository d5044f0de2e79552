"""`spacy weakccg train` in a process of its own, which leaves the page free meanwhile."""

import os
import subprocess
import sys
from collections.abc import Callable
from threading import Thread
from typing import Any

from ..errors import WeakCCGError
from .setup import Setup


class Retraining:
    def __init__(self, setup: Setup, when_done: Callable[[], None]) -> None:
        self.setup, self.when_done = setup, when_done
        self.running, self.log = False, list[str]()
        self.error: str | None = None
        self._process: subprocess.Popen[str] | None = None

    def view(self) -> dict[str, Any]:
        return {"running": self.running, "log": list(self.log), "error": self.error}

    def start(self) -> None:
        if self.running:
            return
        self._process = process = subprocess.Popen(
            [sys.executable, "-m", "spacy", "weakccg", "train", *self.setup.train_arguments()],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            env=os.environ | {"PYTHONIOENCODING": "utf-8"},
        )
        self.running, self.log, self.error = True, [], None
        Thread(target=self._follow, args=[process], daemon=True).start()

    def stop(self) -> None:
        if self._process:
            self._process.terminate()

    def _follow(self, process: subprocess.Popen[str]) -> None:
        try:
            with process:
                for line in process.stdout or ():
                    self.log.append(line.rstrip())
            if process.returncode:
                errors = [line for line in self.log if line.startswith("Error: ")]
                said = errors[-1].removeprefix("Error: ") if errors else "Training was stopped."
                raise WeakCCGError(said)
            self.when_done()
        except WeakCCGError as error:
            self.error = str(error)
        finally:
            self.running = False
