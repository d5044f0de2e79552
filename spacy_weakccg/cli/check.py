"""`spacy weakccg check`."""

import sys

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
) -> None:
    """Print the plan that train would run, and what is wrong or thin in its files."""
    from ..drawing.script import encodable, visible
    from ..training.inputs import Inputs
    from ..workflow.check import check_inputs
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
    )
    plan, findings = check_inputs(inputs, lang=lang, config=config)
    for line in [*([*plan.lines(), ""] if plan else []), *format_findings(findings)]:
        print(encodable(visible(line), sys.stdout.encoding))
    if any(finding.level is Level.ERROR for finding in findings):
        raise SystemExit(1)
