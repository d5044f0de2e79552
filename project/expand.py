"""Write out the expanded dictionary of each component that gives tags, in a trained pipeline."""

from argparse import ArgumentParser
from pathlib import Path

import spacy

from spacy_weakccg.cli.app import reporting
from spacy_weakccg.formats.dictionary import write_dictionary
from spacy_weakccg.pipeline.component import Component
from spacy_weakccg.training.inputs import MORPHOLOGIZER


def expand(model: Path, output: Path) -> None:
    output.mkdir(parents=True, exist_ok=True)
    for name, component in spacy.load(model).pipeline:
        if isinstance(component, Component) and component.kind != MORPHOLOGIZER:
            entries = component.expanded_dictionary()
            readable = {word: _rounded(tags) for word, tags in sorted(entries.items())}
            write_dictionary(output / f"{name}.tsv", readable)
            print(f"Wrote {len(entries):,} words to {output / name}.tsv")


def _rounded(tags: dict[str, float]) -> dict[str, float]:
    """The likeliest first, to three significant digits."""
    return {tag: float(f"{tags[tag]:.3g}") for tag in sorted(tags, key=lambda tag: -tags[tag])}


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("output", type=Path)
    with reporting():
        expand(**vars(parser.parse_args()))
