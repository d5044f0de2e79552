import pytest


@pytest.fixture
def file(tmp_path):
    """Make a file of text or bytes."""

    def make(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return make


@pytest.fixture
def awkward_words():
    return [
        *["|", "||", "#", '"', '""', '"a"', "(", ",", ";", "_", "NA", "null", "<b>", "=1", "\\"],
        *["a|b", "a|b|c", "|a", "a|", "&#124;", "&", "3 000", "12", "café", "ئۇ", "word", "tag"],
    ]
