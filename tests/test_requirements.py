"""Whatever the package imports is declared, with a lower bound."""

import ast
import re
import sys
import tomllib
from pathlib import Path

import spacy_weakccg

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]


def imports(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module


def test_every_import_is_declared():
    names = ("dask", "encoder", "review", "xlsx")
    extras = [PROJECT["optional-dependencies"][name] for name in names]
    requirements = [each for group in [PROJECT["dependencies"], *extras] for each in group]
    assert all(">=" in requirement for requirement in requirements)
    declared = {name for each in requirements for name in re.findall(r"\w+", each.split(">=")[0])}
    modules = Path(spacy_weakccg.__file__).parent.rglob("*.py")
    imported = {name.split(".")[0] for path in modules for name in imports(path)}
    assert imported - sys.stdlib_module_names - {"spacy_weakccg"} <= declared
