"""Run a benchmark suite and print its table."""

from argparse import ArgumentDefaultsHelpFormatter as WithDefaults
from argparse import ArgumentParser
from pathlib import Path

from spacy_weakccg.cli.app import reporting

from ..tasks import SPLITS
from . import (
    clark,
    cotraining,
    default,
    dictionaries,
    effort,
    field,
    graid,
    huang,
    parse,
    picking,
    pos,
    prose,
    pruning,
    review,
    scale,
    speed,
    suggest,
    supertag,
    trees,
    ud,
)

#: A suite is a module with a docstring, `add_arguments(parser)` and `main(args)`.
SUITES = {
    "cotraining": cotraining,
    "clark": clark,
    "default": default,
    "dictionaries": dictionaries,
    "effort": effort,
    "field": field,
    "graid": graid,
    "huang": huang,
    "parse": parse,
    "picking": picking,
    "pos": pos,
    "prose": prose,
    "pruning": pruning,
    "review": review,
    "scale": scale,
    "speed": speed,
    "suggest": suggest,
    "supertag": supertag,
    "trees": trees,
    "ud": ud,
}


def main() -> None:
    parser = ArgumentParser(prog="python -m project.benchmark", description=__doc__)
    suites = parser.add_subparsers(dest="suite", required=True)
    for name, suite in SUITES.items():
        summary = str(suite.__doc__).partition("\n")[0]
        options = suites.add_parser(
            name, help=summary, description=suite.__doc__, formatter_class=WithDefaults
        )
        options.add_argument("--data", type=Path, required=True, help="the folder of corpora")
        options.add_argument("--split", choices=SPLITS, default="dev", help="what to score on")
        suite.add_arguments(options)
    args = parser.parse_args()
    with reporting():
        SUITES[args.suite].main(args)


if __name__ == "__main__":
    main()
