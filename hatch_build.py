"""Adds `top_level.txt` to the wheel. `spacy package` lists only those plugins that have one."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PACKAGE = "spacy_weakccg"


class TopLevel(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = TemporaryDirectory()
        file = Path(self.scratch.name, "top_level.txt")
        file.write_text(f"{PACKAGE}\n")
        folder = f"{PACKAGE}-{self.metadata.version}.dist-info"
        build_data["force_include"][str(file)] = f"{folder}/{file.name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
