"""Score a trained pipeline on annotated sentences, with their own tokens and boundaries."""

from argparse import ArgumentParser
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import spacy
import srsly
from spacy.language import Language
from spacy.training import Example

from spacy_weakccg.cli.app import reporting
from spacy_weakccg.formats.corpus import read_sentences
from spacy_weakccg.pipeline.corpus import example
from spacy_weakccg.pipeline.evaluation import error_analysis
from spacy_weakccg.pipeline.sequence import SequenceComponent
from spacy_weakccg.sentence import Sentence

from .markdown import percent, table

HEADINGS = {
    "tag_acc": "Tags",
    "supertag_acc": "Supertags",
    "ccg_uas": "CCG UAS",
    "dep_uas": "UAS",
    "dep_las": "LAS",
    "conll_las": "CoNLL LAS",
    "fallback": "Fallback",
}


def predict(nlp: Language, gold: Iterable[Sentence]) -> list[Example]:
    examples = [example(sentence, nlp.vocab) for sentence in gold]
    for scored, doc in zip(examples, nlp.pipe([scored.predicted for scored in examples])):
        scored.predicted = doc
    return examples


def scores(nlp: Language, examples: list[Example]) -> dict[str, float]:
    """The components' own scores, and the share of sentences that the parser had to glue."""
    found = {}
    for _, component in nlp.pipeline:
        if hasattr(component, "score"):
            found.update(component.score(examples))
    if trees := [tree for scored in examples if (tree := scored.predicted[:]._.ccg)]:
        found["fallback"] = sum(tree.is_fallback for tree in trees) / len(trees)
    return {name: found[name] for name in HEADINGS if found.get(name) is not None}


def evaluate(nlp: Language, gold: Iterable[Sentence]) -> dict[str, float]:
    return scores(nlp, predict(nlp, gold))


def cells(scores: dict[str, float]) -> dict[str, str]:
    """The scores as a row of a table."""
    return {heading: percent(scores.get(name)) for name, heading in HEADINGS.items()}


def describe(name: str, analysis: dict[str, Any]) -> str:
    """A component's error analysis as Markdown."""
    dictionary = analysis["dictionary"]
    accuracy = [
        {"Words": words, "Tokens": f"{count:,}", "Accuracy": percent(analysis["accuracy"][words])}
        for words, count in analysis["tokens"].items()
    ]
    confusions = [
        {
            "Errors": str(confusion["count"]),
            "Gold": confusion["gold"],
            "Predicted": confusion["predicted"] or "",
            "Commonest words": " ".join(confusion["words"]),
        }
        for confusion in analysis["confusions"]
    ]
    parts = [f"## {name}", table(accuracy), table(confusions)]
    if dictionary["precision"] is not None:
        precision, recall = percent(dictionary["precision"]), percent(dictionary["recall"])
        parts.append(f"The dictionary's precision is {precision}, and its recall {recall}.")
    missing = [
        {"Listed word": entry["word"], "Missing tag": entry["tag"], "Tokens": str(entry["count"])}
        for entry in dictionary["missing"]
    ]
    return "\n\n".join(filter(None, [*parts, table(missing)]))


def main(model: Path, gold: Path, output: Path) -> None:
    nlp = spacy.load(model)
    examples = predict(nlp, read_sentences(gold))
    found = scores(nlp, examples)
    analyses = {
        name: analysis
        for name, component in nlp.pipeline
        if isinstance(component, SequenceComponent)
        and (analysis := error_analysis(component, examples))["tokens"]["all"]
    }
    output.parent.mkdir(parents=True, exist_ok=True)
    srsly.write_json(output, {**found, "analysis": analyses})
    sections = [describe(name, analysis) for name, analysis in analyses.items()]
    print(table([cells(found)]), *sections, f"Wrote the scores to {output}", sep="\n\n")


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("gold", type=Path)
    parser.add_argument("output", type=Path, help="the JSON file to write")
    with reporting():
        main(**vars(parser.parse_args()))
