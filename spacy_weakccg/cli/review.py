"""`spacy weakccg review`."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..errors import WeakCCGError
from . import options
from .app import command


@command
def review(
    trees: Annotated[
        Path | None,
        Argument(help="The CoNLL-U file to correct, or to start. By default, the project's."),
    ] = None,
    model: Annotated[
        Path | None, Option(help="The pipeline to parse with, which retraining replaces.")
    ] = None,
    lang: options.Lang = None,
    raw: options.Raw = None,
    tokenized: options.Tokenized = False,
    pos_dict: options.PosDict = None,
    ccg_dict: options.CcgDict = None,
    tagged: options.Tagged = None,
    supertagged: options.Supertagged = None,
    brackets: options.Brackets = None,
    tag_map: options.TagMap = None,
    fst: options.Fst = None,
    external_dict: options.ExternalDict = None,
    encoding: options.Encoding = None,
    config: options.Config = None,
    starter: options.Starter = False,
    columns: options.Columns = None,
    dict_lang: options.DictLang = None,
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
    from ..training.inputs import Inputs

    inputs = Inputs(
        raw=raw,
        tokenized=tokenized,
        pos_dict=pos_dict,
        ccg_dict=ccg_dict,
        tagged=tagged,
        supertagged=supertagged,
        brackets=brackets,
        tag_map=tag_map,
        fst=fst,
        external_dict=external_dict,
        encoding=encoding,
        starter=starter,
        columns=columns,
        dict_lang=dict_lang,
    )
    setup = find_setup(trees, model, inputs, lang, config)

    def announce(address: str) -> None:
        logger.info(f"Every change is saved to {setup.trees} at once. Stop with Ctrl-C.")
        print(address, flush=True)
        if not no_browser:  # one in the terminal would not return
            Thread(target=webbrowser.open, args=[address], daemon=True).start()

    with listen(port) as listener:
        serve(Review(setup), listener, announce)
