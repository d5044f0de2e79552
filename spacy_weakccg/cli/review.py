"""`spacy weakccg review`."""

from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ..errors import WeakCCGError
from . import options
from .app import command

if TYPE_CHECKING:
    from ..training.inputs import Inputs


@command
@options.with_inputs(without=("trees",))
def review(
    inputs: "Inputs",
    trees: Annotated[
        Path | None,
        Argument(help="The CoNLL-U file to correct, or to start. By default, the project's."),
    ] = None,
    model: Annotated[
        Path | None, Option(help="The pipeline to parse with, which retraining replaces.")
    ] = None,
    lang: options.Lang = None,
    config: options.Config = None,
    port: Annotated[
        int | None, Option(min=0, max=65535, help="By default 8765, or any that is free.")
    ] = None,
    no_browser: Annotated[
        bool, Option("--no-browser", help="Print the address, and do not open it.")
    ] = False,
) -> None:
    """Correct trees and tag words in the browser, and retrain on them."""
    if not (find_spec("flask") and find_spec("waitress")):
        raise WeakCCGError(
            'The page needs the `review` extra. In the clone, run: pip install ".[review]"'
        )
    import webbrowser
    from threading import Thread

    from ..core.progress import logger
    from ..review.review import Review
    from ..review.server import listen, serve
    from ..review.setup import find_setup

    setup = find_setup(trees, model, inputs, lang, config)

    def announce(address: str) -> None:
        logger.info(f"Every change is saved to {setup.trees} at once. Stop with Ctrl-C.")
        print(address, flush=True)
        if not no_browser:  # one in the terminal would not return
            Thread(target=webbrowser.open, args=[address], daemon=True).start()

    with listen(port) as listener:
        serve(Review(setup), listener, announce)
