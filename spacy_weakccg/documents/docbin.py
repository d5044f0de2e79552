"""spaCy's DocBin, as a corpus."""

from collections.abc import Iterator

from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from ..errors import FilePath, InputError
from ..formats.text import open_bytes


def read_docs(path: FilePath, vocab: Vocab) -> Iterator[Doc]:
    with open_bytes(path) as file:
        data = file.read()
    try:
        # A DocBin does not record whether it holds extensions.
        yield from DocBin(store_user_data=True).from_bytes(data).get_docs(vocab)
    except Exception as error:  # zlib, msgpack and numpy each have errors of their own
        cause = "this is not a whole DocBin; copy it again, or write it with DocBin.to_disk"
        raise InputError(path, None, cause) from error
