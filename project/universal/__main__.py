"""Train the weights of the word prior and of the parser."""

from argparse import ArgumentParser
from pathlib import Path

import numpy as np

from spacy_weakccg.cli.app import reporting
from spacy_weakccg.core.progress import logger, section
from spacy_weakccg.neural.saving import save_network

from ..assets import verify_folder
from .parser import train_parser
from .sources import FAMILIES, FOLDER, load_source, treebanks
from .word_prior import train_word_prior

EPOCHS, UPDATES = 14, 12_000


def main() -> None:
    parser = ArgumentParser(prog="python -m project.universal", description=__doc__)
    add = parser.add_argument
    add("output", type=Path, help="the folder for the weights")
    add("--data", type=Path, default=Path("assets"), help="the folder that holds ud-sources/")
    add("--cache", type=Path, default=Path("corpus/universal"), help="for the tagged sources")
    add("--without", nargs="*", choices=FAMILIES, default=[], help="families to leave out")
    add("--only", choices=["word-prior", "parser"])
    add("--updates", type=int, default=UPDATES, help="of the word prior")
    add("--epochs", type=int, default=EPOCHS, help="of the parser")
    add("--seed", type=int, default=0)
    args = parser.parse_args()
    with reporting():
        verify_folder(FOLDER, args.data)
        left_out = {language for family in args.without for language in FAMILIES[family]}
        files = {name: file for name, file in treebanks(args.data).items() if name not in left_out}
        args.output.mkdir(parents=True, exist_ok=True)
        if args.only != "parser":
            rng = np.random.default_rng(args.seed)
            network = train_word_prior(list(files.values()), args.updates, rng)
            save_network(network, args.output / "word-prior.npz")
        if args.only != "word-prior":
            sources = []
            for language, file in files.items():
                with section(f"Reading {language}"):
                    sources.append(load_source(language, file, args.cache))
            network = train_parser(sources, args.epochs, np.random.default_rng(args.seed))
            save_network(network, args.output / "parser.npz")
        logger.info(f"Wrote the weights to {args.output}")


if __name__ == "__main__":
    main()
