"""A treebank's text as its writers wrote it."""

from collections.abc import Sequence
from pathlib import Path

from spacy_weakccg.formats.text import blocks, read_lines

SENTENCES_A_PARAGRAPH = 5


def written(path: Path) -> list[str]:
    """The `# text` of each sentence of a CoNLL-U file."""
    texts = []
    for block in blocks(read_lines(path)):
        comments = [line.text[1:].partition("=") for line in block if line.text.startswith("#")]
        found = [text.strip() for name, _, text in comments if name.strip() == "text"]
        if not found and len(comments) < len(block):
            raise block[0].error("this sentence has no `# text`")
        texts += found[:1]
    return texts


def in_paragraphs(texts: Sequence[str], gap: str = " ") -> list[str]:
    size = SENTENCES_A_PARAGRAPH
    return [gap.join(texts[i : i + size]) for i in range(0, len(texts), size)]
