"""JSON and JSON Lines as values that know their line."""

import json
import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from .text import Line, is_unicode, quote

#: How a file of objects starts, and one of rows. A `{` or `[` that is a word goes on otherwise.
OBJECTS = re.compile(r'\s*(?:\[\s*)?\{\s*"(?:[^"\\\t]|\\.)*"\s*:')
ROWS = re.compile(r'\s*(?:\[\s*)?\[[ \n]*"(?:[^"\\\t]|\\.)+" *,')

_BETWEEN = re.compile(r"[\s,]*")


class Pairs(list[tuple[str, Any]]):
    """A JSON object that keeps every value of a repeated key."""


def parse_values(lines: list[Line], *, pairs: bool = False) -> Iterator[tuple[Line, Any]]:
    """Each top-level value, or each item of an array that is the whole text."""
    text = "\n".join(line.text for line in lines)
    decoder = json.JSONDecoder(object_pairs_hook=Pairs if pairs else None)
    array = re.match(r"\s*\[(?=\s*[\[{\]])", text)
    start = _skip(text, array.end() if array else 0)
    index = text.count("\n", 0, start)
    try:
        if array:
            decoder.decode(text)  # checks what stands between the items
            text = text.rstrip().removesuffix("]")
        while start < len(text):
            value, end = decoder.raw_decode(text, start)
            yield lines[index], value
            following = _skip(text, end)
            index, start = index + text.count("\n", start, following), following
    except json.JSONDecodeError as error:
        cause = f"this is not JSON ({error.msg.removesuffix(' at')} at character {error.colno})"
        raise lines[error.lineno - 1].error(f"{cause}; check its quotes and commas") from None
    except ValueError:  # Python converts no integer of over 4,300 digits
        line = next((li for li in lines[index:] if re.search(r"\d{640}", li.text)), lines[index])
        raise line.error("a number has too many digits; shorten it, or put it in quotes") from None
    except RecursionError:
        raise lines[index].error("the JSON is nested too deeply; flatten it") from None


def string(value: object, what: str, line: Line) -> str:
    """Text in NFC, which JSON's escapes can have hidden from the reader of lines."""
    if not isinstance(value, str):
        shown = quote(json.dumps(value))
        raise line.error(f"{what} is {shown}; write it as a string, in double quotes")
    if not is_unicode(value):
        raise line.error(f"{what} holds half of a character; mend its \\u escape")
    if "\0" in value:  # no text file could hold it
        raise line.error(f"{what} holds \\u0000, which is not text; remove it")
    return unicodedata.normalize("NFC", value)


def _skip(text: str, start: int) -> int:
    match = _BETWEEN.match(text, start)
    return match.end() if match else start
