"""Speed and memory, each as a ratio to a peer or a baseline that runs beside the product."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from ...markdown import table
from . import growth, kernels, prediction, start, workers
from .measure import sharing_models

MEASURES = {
    "pipeline": prediction.pipelines,
    "raw": prediction.raw_text,
    "workers": workers.two_workers,
    "em": kernels.em_iteration,
    "chart": kernels.given_supertags,
    "threads": kernels.two_threads,
    "text": growth.more_text,
    "stream": growth.longer_stream,
    "start": start.start_up,
    "compile": start.compiling,
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--only", nargs="+", choices=MEASURES, default=list(MEASURES))
    parser.add_argument(
        "--models", type=Path, help="keep and reuse trained models here, until you empty it"
    )


def main(args: Namespace) -> None:
    with TemporaryDirectory() as scratch, sharing_models(args.models or Path(scratch)):
        rows = [row for name in args.only for row in MEASURES[name](args.data, args.split)]
    print(table([row.cells() for row in rows]))
