"""`spacy weakccg check`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from . import options
from .app import command


@command
def check(
    lang: options.Lang = None,
    raw: options.Raw = None,
    tokenized: options.Tokenized = False,
    pos_dict: options.PosDict = None,
    ccg_dict: options.CcgDict = None,
    tagged: options.Tagged = None,
    supertagged: options.Supertagged = None,
    brackets: options.Brackets = None,
    trees: options.Trees = None,
    tag_map: options.TagMap = None,
    fst: options.Fst = None,
    external_dict: options.ExternalDict = None,
    encoding: options.Encoding = None,
    config: options.Config = None,
    starter: options.Starter = False,
    columns: options.Columns = None,
    dict_lang: options.DictLang = None,
    write_tag_map: Annotated[
        Path | None, Option(help="A new file for the UPOS tag of each tag, to edit for --tag-map.")
    ] = None,
) -> None:
    """Print the plan that train would run, and what is wrong or thin in its files."""
    from ..core.progress import logger
    from ..drawing.script import encodable, visible
    from ..training.inputs import Inputs
    from ..workflow import check as checking
    from ..workflow.checks.findings import Level, format_findings

    inputs = Inputs(
        raw=raw,
        tokenized=tokenized,
        pos_dict=pos_dict,
        ccg_dict=ccg_dict,
        tagged=tagged,
        supertagged=supertagged,
        brackets=brackets,
        trees=trees,
        tag_map=tag_map,
        fst=fst,
        external_dict=external_dict,
        encoding=encoding,
        starter=starter,
        columns=columns,
        dict_lang=dict_lang,
    )
    plan, findings = checking.check_inputs(inputs, lang=lang, config=config)
    for line in [*([*plan.lines(), ""] if plan else []), *format_findings(findings)]:
        print(encodable(visible(line), sys.stdout.encoding))
    if plan and write_tag_map:
        checking.write_tag_map(plan, write_tag_map)
        logger.info(f"Wrote {write_tag_map}. Edit it, and pass it as --tag-map.")
    if any(finding.level is Level.ERROR for finding in findings):
        raise SystemExit(1)
