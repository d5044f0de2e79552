"""The result of `pipeline.evaluation.report`, for a terminal or as a page."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from spacy.training import Example

from ..drawing.derivation_svg import derivation_picture
from ..drawing.derivation_text import aligned
from ..drawing.script import escape
from .arcs import marked_picture
from .page import figure, figures, heading, page, plain

_MEANINGS = {
    "tag_acc": "Tags",
    "tag_listed_acc": "Tags of listed words",
    "tag_unlisted_acc": "Tags of unlisted words",
    "pos_acc": "UPOS tags",
    "lemma_acc": "Lemmas",
    "morph_acc": "Features, all of a word's",
    "supertag_acc": "Supertags",
    "supertag_listed_acc": "Supertags of listed words",
    "supertag_unlisted_acc": "Supertags of unlisted words",
    "ccg_uas": "CCG heads",
    "dep_uas": "Heads (UAS)",
    "dep_las": "Heads and labels (LAS)",
    "conll_las": "LAS with punctuation",
    "fallback": "Sentences with a fallback tree",
}
_RAW_MEANINGS = {
    "tokens_f": "Tokens",
    "words_f": "Words",
    "sents_f": "Sentences",
    "upos_f": "UPOS tags",
    "lemmas_f": "Lemmas",
    "ufeats_f": "Features, all of a word's (UFeats)",
    "features_f": "Single features",
    "uas_f": "Heads (UAS)",
    "las_f": "Heads and labels (LAS)",
    "mlas_f": "Content words' arcs, tags and features (MLAS)",
    "blex_f": "Content words' arcs and lemmas (BLEX)",
}
_SHARES = {"precision": "Precision", "recall": "Recall", "f": "F1"}
_NUMERIC = {
    "%",
    "Tokens",
    "Accuracy",
    "Errors",
    "In gold",
    "Given",
    "Right head",
    *_SHARES.values(),
}
_KEY = (
    "<p>A broken arc with × has the wrong head, and the gold arc hangs below the words. "
    "A <s>wrong label</s> on the right head is struck out, and the gold label follows it. "
    "As in LAS, punctuation and the subtypes of labels are not judged.</p>"
)


class _Table(NamedTuple):
    title: str
    headings: Sequence[str]
    #: A list in a cell holds words, which keep their order whichever way they run.
    rows: Sequence[Sequence[str | list[str]]]

    @property
    def numeric(self) -> list[bool]:
        return [name in _NUMERIC for name in self.headings]


def report_text(report: dict[str, Any]) -> str:
    return "\n\n".join(map(_text_table, _tables(report)))


def report_page(report: dict[str, Any], samples: Sequence[Example], title: str) -> str:
    parts = [*map(_html_table, _tables(report))]
    if samples := [example for example in samples if plain(example.reference[:])]:
        key = [_KEY] if "dep_las" in report else []
        parts += ["<h2>Sample parses</h2>", *key, *map(_sample, samples)]
    return page(title, parts)


def _tables(report: dict[str, Any]) -> Iterator[_Table]:
    title = f"Scores (sentences: {report['sentences']:,}, tokens: {report['tokens']:,})"
    yield _score_table(title, _MEANINGS, report)
    if raw := report.get("raw"):
        yield _score_table("Scores from raw text (F1, with punctuation)", _RAW_MEANINGS, raw)
    for name, analysis in report["analysis"].items():
        yield from (table for table in _analysis_tables(name, analysis) if table.rows)
    if labels := report.get("labels"):
        yield from (table for table in _label_tables(labels) if table.rows)


def _score_table(title: str, meanings: dict[str, str], scores: dict[str, Any]) -> _Table:
    rows = [
        (text, name, _percent(scores[name])) for name, text in meanings.items() if name in scores
    ]
    return _Table(title, ("Score", "Key", "%"), rows)


def _analysis_tables(name: str, analysis: dict[str, Any]) -> Iterator[_Table]:
    accuracy = [
        (words, f"{count:,}", _percent(analysis["accuracy"][words]))
        for words, count in analysis["tokens"].items()
    ]
    yield _Table(f"{name}: accuracy", ("Words", "Tokens", "Accuracy"), accuracy)
    errors = [
        (f"{error['count']:,}", error["gold"], error["predicted"] or "-", error["words"])
        for error in analysis["confusions"]
    ]
    yield _Table(f"{name}: confusions", ("Errors", "Gold", "Predicted", "Commonest words"), errors)
    dictionary = analysis["dictionary"]
    quality = [
        ("Precision", "Entries that the gold file bears out", _percent(dictionary["precision"])),
        ("Recall", "Gold pairs of word and tag that are entries", _percent(dictionary["recall"])),
    ]
    yield _Table(f"{name}: dictionary", ("Score", "Share of", "%"), quality)
    missing = [(gap["word"], gap["tag"], f"{gap['count']:,}") for gap in dictionary["missing"]]
    yield _Table(f"{name}: tags that listed words lack", ("Word", "Tag", "Tokens"), missing)


def _label_tables(labels: dict[str, Any]) -> Iterator[_Table]:
    scores = [
        (label, f"{row['gold']:,}", f"{row['predicted']:,}", *(_percent(row[s]) for s in _SHARES))
        for label, row in labels["scores"].items()
    ]
    headings = ("Label", "In gold", "Given", *_SHARES.values())
    yield _Table("Labels: scores (head and label both right)", headings, scores)
    errors = [
        (f"{e['count']:,}", e["gold"], e["predicted"] or "-", f"{e['right_head']:,}", e["words"])
        for e in labels["confusions"]
    ]
    headings = ("Errors", "Gold", "Predicted", "Right head", "Commonest words")
    yield _Table("Labels: confusions", headings, errors)


def _percent(share: float | None) -> str:
    return "-" if share is None else f"{100 * share:.1f}"


def _text_table(table: _Table) -> str:
    rows = [[" ".join(_words(cell)) for cell in row] for row in (table.headings, *table.rows)]
    lines = aligned(rows, table.numeric).split("\n")
    return "\n".join([table.title, *(f"  {line}" for line in lines)])


def _html_table(table: _Table) -> str:
    def row(tag: str, cells: Iterable[str | list[str]]) -> str:
        parts = []
        for cell, is_number in zip(cells, table.numeric):
            content = " ".join(f"<bdi>{escape(word)}</bdi>" for word in _words(cell))
            opening = f'{tag} class="number"' if is_number else tag
            parts.append(f"<{opening}>{content}</{tag}>")
        return f"<tr>{''.join(parts)}</tr>"

    rows = [row("th", table.headings), *(row("td", cells) for cells in table.rows)]
    return "\n".join([f"<h2>{escape(table.title)}</h2>", "<table>", *rows, "</table>"])


def _words(cell: str | list[str]) -> list[str]:
    return [cell] if isinstance(cell, str) else cell


def _sample(example: Example) -> str:
    predicted, gold = example.predicted[:], example.reference[:]
    folded = ["<details><summary>Gold</summary>", *figures(gold), "</details>"]
    drawn = [marked_picture(example)]
    if tree := predicted._.ccg:
        drawn.append(derivation_picture(tree))
    return "\n".join([heading(gold), *(figure(predicted, picture) for picture in drawn), *folded])
