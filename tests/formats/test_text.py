import gzip
import unicodedata

import pytest

from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.text import Line, read_lines, write_lines

TEXT = "café\n\nthé\n"


def texts(path, encoding=None):
    return [line.text for line in read_lines(path, encoding)]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(
    "content",
    [
        *(TEXT.encode(name) for name in ["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
        ("\ufeff" + TEXT).encode("utf-16-be"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.rstrip().encode(),
        unicodedata.normalize("NFD", TEXT).encode(),
        "café\n\n".encode("utf-8-sig") + "thé\n".encode("utf-8-sig"),
    ],
)
def test_every_way_of_saving_gives_the_same_lines(file, pack, content):
    assert texts(file(pack(content))) == ["café", "", "thé"]


def test_a_code_page_is_refused_at_its_line_until_it_is_named(file):
    path = file(("plain\n" * 5000 + "café\n").encode("cp1252"))
    with pytest.raises(InputError, match=r":5001: character 4 .*`encoding`"):
        texts(path)
    assert texts(path, "cp1252")[-1] == "café"


def test_a_byte_order_mark_outranks_the_encoding(file):
    assert texts(file("café".encode("utf-16")), "cp1252") == ["café"]


@pytest.mark.parametrize(
    ("content", "encoding", "message"),
    [
        (TEXT.encode("utf-16-le"), None, ":1: .*utf-16-le"),
        (TEXT.encode("utf-16")[:-1], None, ":3: .*not valid UTF-16"),
        (TEXT.encode("utf-16-le"), "utf-16", "another `encoding`"),
        (gzip.compress(TEXT.encode(), mtime=0)[:-9], None, "gzip data is damaged"),
        (TEXT, "klingon", "no text encoding"),
        (TEXT, "hex", "no text encoding"),
    ],
)
def test_undecodable_files(file, content, encoding, message):
    with pytest.raises(InputError, match=message):
        texts(file(content), encoding)


def test_paths_that_cannot_be_used(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        texts(tmp_path / "missing")
    with pytest.raises(InputError, match="folder"):
        texts(tmp_path)
    with pytest.raises(InputError, match="cannot write"):
        write_lines(tmp_path / "missing" / "file", [])


def test_a_gz_name_is_written_compressed(tmp_path):
    write_lines(tmp_path / "out.gz", ["café"])
    assert gzip.decompress((tmp_path / "out.gz").read_bytes()) == "café\n".encode()


def test_a_no_break_space_joins_digits_only():
    assert Line("", 1, " a\xa0b\t3\xa0000 ").tokens() == ["a", "b", "3\xa0000"]
