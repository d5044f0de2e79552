"""Train the weights of the word prior and of the parser, or else a head for an encoder.

The sources' tags and the encoder's vectors are cached as they are made, so a run that was stopped
goes on from there.
"""

from argparse import ArgumentParser
from pathlib import Path

import numpy as np

from spacy_weakccg.cli.app import reporting
from spacy_weakccg.core.progress import logger, section
from spacy_weakccg.encoders import Encoder
from spacy_weakccg.neural.saving import save_network
from spacy_weakccg.universal.encoder_head import save_head

from ..assets import verify_folder
from .head import train_head
from .parser import train_parser
from .sources import FAMILIES, FOLDER, Source, load_source, treebanks
from .word_prior import train_word_prior

EPOCHS, UPDATES = 14, 12_000
HEAD_EPOCHS, PIECES = 5, 2000


def main() -> None:
    parser = ArgumentParser(prog="python -m project.universal", description=__doc__)
    add = parser.add_argument
    add("output", type=Path, help="the folder for the weights")
    add("--data", type=Path, default=Path("assets"), help="the folder that holds ud-sources/")
    add("--cache", type=Path, default=Path("corpus/universal"), help="for the tagged sources")
    add("--without", nargs="*", choices=FAMILIES, default=[], help="families to leave out")
    models = parser.add_mutually_exclusive_group()
    models.add_argument("--only", choices=["word-prior", "parser"])
    models.add_argument("--encoder", help="train only head.npz, for this encoder (name or folder)")
    add("--pieces", type=int, default=PIECES, help="how much of a source the encoder reads")
    add("--updates", type=int, default=UPDATES, help="of the word prior")
    add("--epochs", type=int, help=f"of the parser ({EPOCHS}) or the head ({HEAD_EPOCHS})")
    add("--seed", type=int, default=0)
    args = parser.parse_args()
    with reporting():
        verify_folder(FOLDER, args.data)
        left_out = {language for family in args.without for language in FAMILIES[family]}
        files = {name: file for name, file in treebanks(args.data).items() if name not in left_out}
        args.output.mkdir(parents=True, exist_ok=True)
        if args.encoder:
            encoder, rng = Encoder.load(args.encoder), np.random.default_rng(args.seed)
            sources, epochs = _sources(files, args.cache), args.epochs or HEAD_EPOCHS
            network = train_head(sources, encoder, args.pieces, epochs, rng)
            save_head(network, encoder, args.output / "head.npz")
        if not args.encoder and args.only != "parser":
            rng = np.random.default_rng(args.seed)
            network = train_word_prior(list(files.values()), args.updates, rng)
            save_network(network, args.output / "word-prior.npz")
        if not args.encoder and args.only != "word-prior":
            sources, epochs = _sources(files, args.cache), args.epochs or EPOCHS
            network = train_parser(sources, epochs, np.random.default_rng(args.seed))
            save_network(network, args.output / "parser.npz")
        logger.info(f"Wrote the weights to {args.output}")


def _sources(files: dict[str, Path], cache: Path) -> list[Source]:
    sources = []
    for language, file in files.items():
        with section(f"Reading {language}"):
            sources.append(load_source(language, file, cache))
    return sources


if __name__ == "__main__":
    main()
