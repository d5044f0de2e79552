"""JSON Lines: a record a line, with prose as `text` or a sentence as `words` and its layers."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from ...annotation.layers import LABEL, PLAIN
from ...annotation.sentence import Sentence
from ...grammar.derivation import Derivation
from ..json_values import parse_values, string
from ..text import Line, quote
from .auto import format_auto, parse_auto
from .conllu import find_cycle
from .layers import layer, supertag
from .passage import Passage

_LAYERS = ("spaces", "tags", "upos", "xpos", "supertags", "heads", "deps", "ccg_heads")
_FIELDS = (*_LAYERS, *(kind.field for kind in PLAIN if kind.field not in _LAYERS))


def parse_records(lines: Iterable[Line]) -> Iterator[Sentence | str]:
    """Sentences, and strings of prose that a tokeniser has yet to split."""
    filled = (line for line in lines if line.text.strip())
    for first in filled:
        # An array, or a record that is laid out on several lines, has to be read whole.
        is_laid_out = first.text.strip() == "{" or first.text.lstrip().startswith("[")
        for line, record in parse_values(list(chain([first], filled if is_laid_out else ()))):
            yield _passage(record, line)


def parse_jsonl(lines: Iterable[Line]) -> Iterator[Sentence]:
    """With no tokeniser at hand, each line of a `text` is a sentence of tokens between spaces."""
    for passage in parse_records(lines):
        if isinstance(passage, Sentence):
            yield passage
        else:
            yield from (Sentence(words) for row in passage.splitlines() if (words := row.split()))


def format_jsonl(sentence: Sentence, notes: dict[str, Any] | None = None) -> str:
    """A sentence's layers and any `notes` as one line, without the line end."""
    record: dict[str, Any] = {"text": sentence.text, "words": sentence.words}
    record |= {name: values for name in _FIELDS if (values := getattr(sentence, name))}
    others = {name: getattr(sentence, name) for name in ("fused", "misc", "comments", "id")}
    record |= {name: value for name, value in others.items() if value}
    if sentence.derivation:
        record["derivation"] = format_auto(sentence.derivation).strip()
    return json.dumps(record | (notes or {}), ensure_ascii=False)


def _passage(record: Any, line: Line) -> Sentence | str:
    fields = {k.strip().lower(): v for k, v in record.items()} if isinstance(record, dict) else {}
    if (words := fields.get("words") or fields.get("tokens")) is not None and words != []:
        return _sentence(words, fields, line)
    if "text" not in fields:
        raise line.error('the record has no text; write {"text": "..."} or {"words": ["...", ...]}')
    text = string(fields["text"], "'text'", line)
    comments = _named(fields.get("comments"), "'comments'", line)
    return Passage(text, _id(fields, line), line.number, comments)


def _id(fields: dict[str, Any], line: Line) -> str | None:
    id = fields.get("id")
    return string(str(id), "'id'", line) or None if type(id) in (str, int) else None


def _named(values: Any, what: str, line: Line) -> dict[str, str]:
    """Another program's key of the same name, which holds no object, is ignored like any other."""
    if not isinstance(values, dict):
        return {}
    texts = (v if type(v) is str else json.dumps(v, ensure_ascii=False) for v in values.values())
    return {string(name, what, line): string(text, what, line) for name, text in zip(values, texts)}


def _fused(tokens: Any, size: int, line: Line) -> list[tuple[int, int, str]]:
    found: list[tuple[int, int, str]] = []
    for token in tokens if isinstance(tokens, list) else [tokens]:
        match token:
            case [int(start), int(end), str(form)] if form.strip() and (
                (found[-1][1] if found else 0) <= start < end - 1 < size
            ):
                found.append((start, end, string(form, "'fused'", line)))
            case _:
                raise line.error(
                    "'fused' needs the multiword tokens in order, each with two or more words of "
                    'its own, as in [[0, 2, "del"]]'
                )
    return found


def _sentence(tokens: Any, fields: dict[str, Any], line: Line) -> Sentence:
    if not isinstance(tokens, list):
        raise line.error('the words are not a list; write ["...", ...], or call prose "text"')
    # Prodigy has an object for each token.
    texts = (token.get("text") if isinstance(token, dict) else token for token in tokens)
    words = [string(text, "a word", line) for text in texts]
    if not all(word.strip() for word in words):
        raise line.error("a word is empty or white space; leave it out of each layer")

    def values(name: str, kind: type) -> list[Any] | None:
        if (found := fields.get(name)) is None:
            return None
        if not isinstance(found, list) or len(found) != len(words):
            raise line.error(f"'{name}' needs a list with a value or null for each of the words")
        if wrong := [v for v in found if v is not None and type(v) is not kind]:
            raise line.error(f"'{name}' holds {quote(json.dumps(wrong[0]))}; use {kind.__name__}")
        return layer(string(v, f"'{name}'", line) or None if type(v) is str else v for v in found)

    upos, spaces = values("upos", str) or values("pos", str), values("spaces", bool)
    tags = values("tags", str)
    plain: dict[str, Any] = {kind.field: values(kind.field, str) for kind in (LABEL, *PLAIN)}
    for tag in plain["supertags"] or ():
        supertag(tag, line)
    misc = values("misc", dict) if isinstance(fields.get("misc"), list) else None
    return Sentence(
        words,
        spaces=spaces and [space is not False for space in spaces],
        tags=tags or upos,
        upos=upos if tags else None,
        heads=_checked(values("heads", int), line),
        ccg_heads=_checked(values("ccg_heads", int), line),
        derivation=_derivation(fields.get("derivation"), words, line),
        source=line.source,
        id=_id(fields, line),
        xpos=values("xpos", str),
        fused=_fused(fields.get("fused") or [], len(words), line),
        misc=misc and [_named(own, "'misc'", line) for own in misc],
        comments=_named(fields.get("comments"), "'comments'", line),
        **plain,
    )


def _checked(heads: list[int | None] | None, line: Line) -> list[int | None] | None:
    known = [head for head in heads or () if head is not None]
    if heads and (min(known) < 0 or max(known) >= len(heads) or find_cycle(heads)):
        raise line.error(
            "the heads leave the sentence or run in a cycle; count from 0, and make the root its "
            "own head"
        )
    return heads


def _derivation(value: Any, words: list[str], line: Line) -> Derivation | None:
    if value is None:
        return None
    rows = string(value, "'derivation'", line).split("\n")
    trees = list(parse_auto(line._replace(text=row) for row in rows))
    if [tree.words for tree in trees] != [words]:
        raise line.error("the derivation has other words than the sentence; mend or remove it")
    return trees[0].derivation
