"""Files as lines of text, however they were compressed, encoded or ended."""

import codecs
import gzip
import io
import os
import re
import sys
import unicodedata
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby, islice
from pathlib import Path
from typing import Any, NamedTuple, cast

from ..errors import FilePath, InputError, WeakCCGError
from .output import open_output

#: The path that stands for standard input.
STDIN = "<stdin>"

#: A line is read so many characters at a time.
PART = 65_536
#: The most characters in a line that has to be held whole, as XML and JSON may be one line.
LONGEST_LINE = 100_000_000
#: The most lines between two blank ones, in a format that has a word a line.
LONGEST_BLOCK = 200_000
#: A gzip file is not held in memory if it unpacks to more than both these bytes and so many times
#: its size. Text packs to a third or so, and XML to a thirtieth.
ALWAYS_UNPACKED, MOST_PACKED = 32_000_000, 100

_SURROGATE = re.compile("[\ud800-\udfff]")
_GZIP_MAGIC = b"\x1f\x8b"
# UTF-32 comes first, as its little-endian mark starts with UTF-16's.
_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "UTF-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "UTF-16",
    (codecs.BOM_UTF8,): "UTF-8",
}
# A decoder works on blocks, so its own error cannot name a line. It leaves this character instead,
# a lone surrogate, which valid text never holds.
_UNDECODABLE = "\udcff"
_MARK_UNDECODABLE = "spacy_weakccg.mark"
codecs.register_error(_MARK_UNDECODABLE, lambda error: (_UNDECODABLE, error.end))  # type: ignore[attr-defined]
# A no-break space holds a number together, and a narrow one a Mongolian word and its suffix too.
_TOKEN = re.compile(r"(?:\S|(?<=\d)[\u00a0\u2007](?=\d)|(?<=\w)\u202f(?=\w))+")


class Loaded(str):
    """A path with its file's content. Any reader takes it, and opens nothing."""

    content: bytes

    @classmethod
    def of(cls, path: FilePath) -> "Loaded":
        loaded = cls(os.fspath(path))
        if isinstance(path, Loaded):
            loaded.content = path.content
            return loaded
        with _opened(path) as file:
            content = file.read()
            loaded.content = _unpacked(content, path) if content[:2] == _GZIP_MAGIC else content
        return loaded


class Line(NamedTuple):
    """A line without its line end, and where it came from."""

    path: FilePath
    number: int
    text: str

    @property
    def source(self) -> str:
        return f"{self.path}:{self.number}"

    def error(self, cause: str) -> InputError:
        return InputError(self.path, self.number, cause)

    def tokens(self) -> list[str]:
        """What stands between white space."""
        return _TOKEN.findall(self.text)

    def cells(self) -> list[str]:
        """What stands between tabs, without padding."""
        return [cell.strip() for cell in self.text.split("\t")]

    def check(self, value: str, check: Callable[[str], object]) -> None:
        """Call `check` on a value from this line, and blame the line if it objects."""
        try:
            check(value)
        except WeakCCGError as error:
            raise self.error(str(error)) from error


class Row(NamedTuple):
    """A line of a table."""

    line: Line
    cells: list[str]


def read_lines(path: FilePath, encoding: str | None = None) -> Iterator[Line]:
    """Stream a file's lines in NFC. A byte-order mark outranks `encoding`, by default UTF-8."""
    return whole_lines(read_parts(path, encoding))


def whole_lines(parts: Iterable[Line], longest: int = LONGEST_LINE) -> Iterator[Line]:
    """Join what `read_parts` gives. A line is refused once it has over `longest` characters."""
    for _, run in groupby(parts, lambda part: part.number):
        line = next(run)
        texts, size = [line.text], len(line.text)
        for part in run:  # noqa: B031 (the rest of it)
            texts.append(part.text)
            if (size := size + len(part.text)) > longest:
                raise line.error(f"this line has over {longest:,} characters; break it up")
        if len(texts) > 1:
            line = line._replace(text=unicodedata.normalize("NFC", "".join(texts)))
            texts.clear()
        yield line


def read_parts(path: FilePath, encoding: str | None = None) -> Iterator[Line]:
    """As `read_lines`, but a long line comes in parts that share its number, cut anywhere."""
    try:
        with open_bytes(path) as stream, _decoded(stream, path, encoding) as text:
            number, column = 1, 0
            while part := text.readline(PART):
                # Files joined with `cat` keep their marks, so any line may start with one.
                content = (part if column else part.lstrip("\ufeff")).rstrip("\n")
                line = Line(path, number, unicodedata.normalize("NFC", content))
                _require_text(line, text.encoding, column)
                yield line
                number, column = (number + 1, 0) if part[-1] == "\n" else (number, column + PART)
    except UnicodeError as error:
        cause = f"cannot decode the file ({error}); pass another `encoding` (--encoding)"
        raise InputError(path, None, cause) from error


@contextmanager
def open_bytes(path: FilePath) -> Iterator[io.BufferedReader | gzip.GzipFile]:
    """A file's content, unpacked if it is gzipped."""
    if isinstance(path, Loaded):
        yield io.BufferedReader(cast(Any, io.BytesIO(path.content)))
        return
    with _opened(path) as file:
        yield gzip.GzipFile(fileobj=file) if file.peek(2).startswith(_GZIP_MAGIC) else file


@contextmanager
def _opened(path: FilePath) -> Iterator[io.BufferedReader]:
    try:
        stdin = path == STDIN and io.BufferedReader(cast(Any, sys.stdin.buffer))
        with stdin or open(path, "rb") as file:
            yield file
    except FileNotFoundError:
        raise InputError(path, None, "there is no such file; check the path") from None
    except IsADirectoryError:
        raise InputError(path, None, "this is a folder; name a file in it") from None
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        cause = f"the gzip data is damaged ({error}); copy or compress the file again"
        raise InputError(path, None, cause) from error
    except OSError as error:
        cause = f"cannot read the file ({error.strerror}); check the path and its permissions"
        raise InputError(path, None, cause) from error


def _unpacked(packed: bytes, path: FilePath) -> bytes:
    most, content = max(ALWAYS_UNPACKED, MOST_PACKED * len(packed)), io.BytesIO()
    with gzip.GzipFile(fileobj=io.BytesIO(packed)) as file:
        while part := file.read(PART):
            content.write(part)
            if content.tell() > most:
                raise InputError(
                    path,
                    None,
                    f"this unpacks to over {MOST_PACKED} times its size, as no real text does, "
                    "and would have to be held in memory; if you mean it, unpack it first",
                )
    return content.getvalue()


def blocks(lines: Iterable[Line]) -> Iterator[list[Line]]:
    """The runs of lines between blank ones."""
    for filled, block in groupby(lines, lambda line: bool(line.text.strip())):
        if filled:
            run = list(islice(block, LONGEST_BLOCK + 1))
            if len(run) > LONGEST_BLOCK:
                raise run[0].error(
                    f"this sentence has over {LONGEST_BLOCK:,} lines; put a blank line after each "
                    "sentence"
                )
            yield run


def write_lines(path: FilePath, lines: Iterable[str]) -> None:
    """Write UTF-8 with Unix line ends, gzipped if the name ends in `.gz`."""
    with open_output(path) as file:
        file.writelines(f"{line}\n".encode() for line in lines)


def first_bytes(path: FilePath) -> bytes:
    """What a file starts with. Nothing for a pipe, which can be read only once."""
    if not (isinstance(path, Loaded) or os.path.isfile(path)):
        return b""
    with open_bytes(path) as file:
        return file.read(16)


def suffix_of(path: FilePath) -> str:
    """The suffix in lower case, apart from `.gz`."""
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


def is_unicode(text: str) -> bool:
    """A lone surrogate, which a wrong decoding leaves, can be neither hashed nor saved."""
    return not _SURROGATE.search(text)


def quote(value: str) -> str:
    """A value as a message shows it: short, and with the backslashes that the file has."""
    return f"'{value}'" if len(value) <= 40 else f"'{value[:37]}...'"


def _decoded(
    stream: io.BufferedReader | gzip.GzipFile, path: FilePath, encoding: str | None
) -> io.TextIOWrapper:
    start = stream.peek(4)
    marked = next((name for marks, name in _MARKS.items() if start.startswith(marks)), None)
    try:
        return io.TextIOWrapper(stream, marked or encoding or "UTF-8", _MARK_UNDECODABLE)
    except LookupError:
        cause = f"there is no text encoding '{encoding}'; pass one such as 'utf-8' or 'cp1252'"
        raise InputError(path, None, cause) from None


def _require_text(line: Line, encoding: str, column: int) -> None:
    if "\0" in line.text:
        raise line.error(
            "the file is not plain text; save it as UTF-8 text or, if it is UTF-16 without a "
            "byte-order mark, pass its `encoding`: --encoding utf-16-le or utf-16-be"
        )
    if _UNDECODABLE in line.text:
        place = column + line.text.index(_UNDECODABLE) + 1
        raise line.error(
            f"character {place} is not valid {encoding}, so the file "
            "may be in a legacy code page; save it as UTF-8, or pass its `encoding`, as in "
            "--encoding cp1252"
        )
