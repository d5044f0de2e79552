"""`spacy weakccg check`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from . import options
from .app import command

if TYPE_CHECKING:
    from ..training.inputs import Inputs


@command
@options.with_inputs()
def check(
    inputs: "Inputs",
    lang: options.Lang = None,
    config: options.Config = None,
    write_tag_map: Annotated[
        Path | None, Option(help="A new file for the UPOS tag of each tag, to edit for --tag-map.")
    ] = None,
) -> None:
    """Print the plan that train would run, and what is wrong or thin in its files."""
    from ..core.progress import logger
    from ..drawing.script import encodable, visible
    from ..workflow import check as checking
    from ..workflow.checks.findings import Level, format_findings

    plan, findings = checking.check_inputs(inputs, lang=lang, config=config)
    for line in [*([*plan.lines(), ""] if plan else []), *format_findings(findings)]:
        print(encodable(visible(line), sys.stdout.encoding))
    if plan and write_tag_map:
        checking.write_tag_map(plan, write_tag_map)
        logger.info(f"Wrote {write_tag_map}. Edit it, and pass it as --tag-map.")
    if any(finding.level is Level.ERROR for finding in findings):
        raise SystemExit(1)
