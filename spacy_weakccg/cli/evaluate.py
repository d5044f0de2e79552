"""`spacy weakccg evaluate`."""

import json
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..errors import InputError
from . import options
from .app import command


@command
def evaluate(
    model: options.Model,
    gold: Annotated[Path, Argument(help="An annotated corpus, in any format.")],
    json_file: Annotated[
        Path | None, Option("--json", help="A file to write the scores and the analysis to.")
    ] = None,
    html_file: Annotated[
        Path | None,
        Option("--html", help="A web page to write, with sample parses and their errors."),
    ] = None,
    most: Annotated[int, Option(min=0, help="How many confusions and missing tags to list.")] = 10,
    samples: Annotated[int, Option(min=0, help="How many parses the web page shows.")] = 10,
    encoding: options.Encoding = None,
    tier: options.Tier = None,
) -> None:
    """Score a pipeline on annotated sentences, from their own tokens and from their raw text."""
    from ..core.progress import logger
    from ..display.report import report_page, report_text
    from ..documents.corpus import read_corpus
    from ..drawing.script import encodable
    from ..formats.corpus import FIELD_FORMATS, detect_format, read_sentences
    from ..formats.text import Loaded, write_lines
    from ..pipeline.evaluation import predict, report
    from ..pipeline.loading import load_pipeline
    from ..pipeline.scorers import JUDGES
    from ..workflow.raw_scores import raw_scores

    def write(path: Path, content: str) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_lines(path, [content])
        logger.info(f"Wrote {path}")

    for path in (json_file, html_file):
        if path and path.resolve() == gold.resolve():
            raise InputError(path, None, "this is the gold file; write the report to another")
    nlp = load_pipeline(model)
    file = Loaded.of(gold)  # a pipe can be read only once
    format = detect_format(file, encoding, has_tags=True)
    if format in ("slash", "vertical", *FIELD_FORMATS):  # as prose, these would lose their tags
        sentences = list(read_sentences(file, format=format, encoding=encoding, tiers=tier or ()))
    else:
        sentences = list(read_corpus(file, nlp, encoding=encoding))
    examples = predict(nlp, sentences)
    found = report(nlp, examples, most=most)
    if not found.keys() & JUDGES.keys():
        cause = (
            f"there is no annotation that {', '.join(nlp.pipe_names) or 'the pipeline'} can be "
            "scored on; give a corpus with tags, categories or heads, such as word|TAG or CoNLL-U"
        )
        raise InputError(gold, None, cause)
    if any(s.spaces for s in sentences) or format == "conllu":
        found["raw"] = raw_scores(nlp, sentences)
    print(encodable(report_text(found), sys.stdout.encoding))
    if json_file:
        write(json_file, json.dumps(found, ensure_ascii=False, indent=2))
    if html_file:
        # Evenly spaced, as the first sentences of a corpus are often headings.
        shown = examples[:: max(1, len(examples) // max(1, samples))][:samples]
        write(html_file, report_page(found, shown, f"{model.resolve().name} on {gold.name}"))
