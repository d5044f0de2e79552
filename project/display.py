"""Draw a pipeline's analysis of the first sentences of a file, as a displaCy page."""

from argparse import ArgumentParser
from collections.abc import Iterable
from html import escape
from itertools import islice
from pathlib import Path
from typing import Any

import spacy
from spacy import displacy
from spacy.tokens import Doc, Token

from spacy_weakccg.cli.app import reporting
from spacy_weakccg.formats.corpus import read_sentences
from spacy_weakccg.pipeline.corpus import bare_doc

#: Pixels for each character of the text under a word, which displaCy does not measure.
_CHARACTER_WIDTH = 8


def page(docs: Iterable[Doc]) -> str:
    """Each word has its tag and its supertag below it."""
    figures = "\n".join(f"<figure>{_figure(doc)}</figure>" for doc in docs)
    return f'<!DOCTYPE html>\n<meta charset="utf-8">\n<title>Parses</title>\n{figures}\n'


def _figure(doc: Doc) -> str:
    longest = max(max(len(token), len(_tags(token))) for token in doc)
    distance = max(150, _CHARACTER_WIDTH * longest)
    options = {"distance": distance, "offset_x": distance // 2, "compact": True}
    return displacy.render(_parse(doc), manual=True, jupyter=False, options=options)


def _tags(token: Token) -> str:
    return f"{token.tag_} {token._.supertag}".strip()


def _parse(doc: Doc) -> dict[str, Any]:
    """displaCy escapes the words, but neither the tags nor the labels."""
    words = [{"text": token.text, "tag": escape(_tags(token))} for token in doc]
    arcs = [
        {
            "start": min(token.i, token.head.i),
            "end": max(token.i, token.head.i),
            "label": escape(token.dep_),
            "dir": "left" if token.i < token.head.i else "right",
        }
        for token in doc
        if token.head.i != token.i
    ]
    return {"words": words, "arcs": arcs}


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("sentences", type=Path)
    parser.add_argument("output", type=Path, help="the HTML file to write")
    parser.add_argument("--limit", type=int, default=25, help="how many sentences to draw")
    args = parser.parse_args()
    with reporting():
        nlp = spacy.load(args.model)
        sentences = islice(read_sentences(args.sentences), args.limit)
        drawn = page(nlp.pipe(bare_doc(sentence, nlp.vocab) for sentence in sentences))
        args.output.parent.mkdir(parents=True, exist_ok=True)
        args.output.write_text(drawn, encoding="utf-8")
        print(f"Open {args.output} in a browser")
