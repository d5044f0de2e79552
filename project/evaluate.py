"""Score a trained pipeline on annotated sentences, with their own tokens and boundaries."""

from argparse import ArgumentParser
from collections.abc import Iterable
from pathlib import Path

import spacy
import srsly
from spacy.language import Language

from spacy_weakccg.cli.app import reporting
from spacy_weakccg.formats.corpus import read_sentences
from spacy_weakccg.pipeline.corpus import example
from spacy_weakccg.sentence import Sentence

from .markdown import percent, table

HEADINGS = {
    "tag_acc": "Tags",
    "supertag_acc": "Supertags",
    "ccg_uas": "CCG UAS",
    "dep_uas": "UAS",
    "dep_las": "LAS",
    "fallback": "Fallback",
}


def evaluate(nlp: Language, gold: Iterable[Sentence]) -> dict[str, float]:
    """The components' own scores, and the share of sentences that the parser had to glue."""
    examples = [example(sentence, nlp.vocab) for sentence in gold]
    for scored, doc in zip(examples, nlp.pipe([scored.predicted for scored in examples])):
        scored.predicted = doc
    scores = {}
    for _, component in nlp.pipeline:
        if hasattr(component, "score"):
            scores.update(component.score(examples))
    if trees := [tree for scored in examples if (tree := scored.predicted[:]._.ccg)]:
        scores["fallback"] = sum(tree.is_fallback for tree in trees) / len(trees)
    return {name: scores[name] for name in HEADINGS if scores.get(name) is not None}


def cells(scores: dict[str, float]) -> dict[str, str]:
    """The scores as a row of a table."""
    return {heading: percent(scores.get(name)) for name, heading in HEADINGS.items()}


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("gold", type=Path)
    parser.add_argument("output", type=Path, help="the JSON file to write")
    args = parser.parse_args()
    with reporting():
        found = evaluate(spacy.load(args.model), read_sentences(args.gold))
        args.output.parent.mkdir(parents=True, exist_ok=True)
        srsly.write_json(args.output, found)
        print(f"{table([cells(found)])}\n\nWrote the scores to {args.output}")
