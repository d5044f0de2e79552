"""`python -m spacy weakccg ...`. spaCy imports this for all its commands, so it loads no model."""

from spacy.cli import app as spacy_app

from . import check, evaluate, init, parse, review, show, suggest, train
from .app import app

__all__ = ["app", "check", "evaluate", "init", "parse", "review", "show", "suggest", "train"]

spacy_app.add_typer(app, name="weakccg")
