"""Imports run down the table in docs/architecture.md."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import spacy_weakccg

PACKAGE = Path(spacy_weakccg.__file__).parent
PAGE = (Path(__file__).parents[1] / "docs" / "architecture.md").read_text()
LAYERS = re.findall(r"(?m)^\| `(\w+)(?:/|\.py)` \|", PAGE)


def imported_layers(path):
    """Those of imports inside functions too."""
    parts = path.relative_to(PACKAGE).parts
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom) and node.level == len(parts):
            yield from [node.module.split(".")[0]] if node.module else (a.name for a in node.names)


def test_no_import_runs_upwards():
    modules = [path for path in PACKAGE.rglob("*.py") if path != PACKAGE / "__init__.py"]
    layer_of = {path: Path(path.relative_to(PACKAGE).parts[0]).stem for path in modules}
    assert set(layer_of.values()) == set(LAYERS)
    upwards = [
        (str(path.relative_to(PACKAGE)), other)
        for path, layer in layer_of.items()
        for other in imported_layers(path)
        if LAYERS.index(other) < LAYERS.index(layer)
    ]
    assert not upwards


def test_the_default_path_imports_no_paper_nothing_old_and_no_pytorch(tmp_path):
    tutorial = Path(__file__).parents[1] / "assets" / "tutorial"
    script = f"""
import sys
sys.modules["torch"] = None  # importing it now fails; thinc would import it wherever it can
import spacy, spacy_weakccg.cli
from spacy.cli import app
options = ["--raw", "text.txt", "--pos-dict", "dictionary.tsv", "--lang", "xx"]
model = {str(tmp_path / "model")!r}
for command in (["train", model, *options], ["parse", model, "text.txt"]):
    app(["weakccg", *command], standalone_mode=False)
assert spacy.load(model)("Petani itu menanam jagung.")[:]._.ccg
print(*sys.modules, file=sys.stderr)
"""
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=tutorial, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    folders = {name.split(".")[1] for name in run.stderr.split() if "spacy_weakccg." in name}
    assert "universal" in folders and not folders & {"papers", "compat"}
    assert not {"transformers", "tokenizers", "huggingface_hub"} & set(run.stderr.split())
