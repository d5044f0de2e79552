"""Train the universal parser's weights."""

from argparse import ArgumentParser
from pathlib import Path

import numpy as np

from spacy_weakccg.cli.app import reporting
from spacy_weakccg.core.progress import logger, section
from spacy_weakccg.induction.universal.shipped import save_network

from ..assets import verify_folder
from .parser import train_parser
from .sources import FAMILIES, FOLDER, load_source, treebanks

EPOCHS = 24


def main() -> None:
    parser = ArgumentParser(prog="python -m project.universal", description=__doc__)
    add = parser.add_argument
    add("output", type=Path, help="the folder for parser.npz")
    add("--data", type=Path, default=Path("assets"), help="the folder that holds ud-sources/")
    add("--cache", type=Path, default=Path("corpus/universal"), help="for the tagged sources")
    add("--without", nargs="*", choices=FAMILIES, default=[], help="families to leave out")
    add("--epochs", type=int, default=EPOCHS)
    add("--seed", type=int, default=0)
    args = parser.parse_args()
    with reporting():
        verify_folder(FOLDER, args.data)
        left_out = {language for family in args.without for language in FAMILIES[family]}
        sources = []
        for language, file in treebanks(args.data).items():
            if language not in left_out:
                with section(f"Reading {language}"):
                    sources.append(load_source(language, file, args.cache))
        network = train_parser(sources, args.epochs, np.random.default_rng(args.seed))
        save_network(network, args.output / "parser.npz")
        logger.info(f"Wrote {args.output / 'parser.npz'}")


if __name__ == "__main__":
    main()
