"""Speed and memory, each as a ratio to a peer or a baseline that runs beside the product."""

from argparse import ArgumentParser, Namespace

from ...markdown import table
from . import growth, kernels, prediction, start

MEASURES = {
    "pipeline": prediction.pipelines,
    "em": kernels.em_iteration,
    "chart": kernels.given_supertags,
    "threads": kernels.two_threads,
    "text": growth.more_text,
    "stream": growth.longer_stream,
    "start": start.start_up,
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--only", nargs="+", choices=MEASURES, default=list(MEASURES))


def main(args: Namespace) -> None:
    rows = [row for name in args.only for row in MEASURES[name](args.data, args.split)]
    print(table([row.cells() for row in rows]))
