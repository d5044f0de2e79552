"""`python -m spacy weakccg ...`. spaCy imports this for all its commands, so it loads no model."""

from spacy.cli import app as spacy_app

from . import evaluate, parse, show, train
from .app import app

__all__ = ["app", "evaluate", "parse", "show", "train"]

spacy_app.add_typer(app, name="weakccg")
