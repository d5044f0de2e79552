import pytest

from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.dictionary import read_word_list
from spacy_weakccg.training.feature_map import read_feature_map, symbol_lines


def test_rows_are_read_whatever_the_encoding(tmp_path):
    text = "symbols\tfeatures\r\n# mine\r\nsg @NOUN\tGender=|(Case=Nom)\r\n\r\nm\t_\r\n"
    (path := tmp_path / "map.tsv").write_bytes(text.encode("utf-16"))
    assert read_feature_map(path) == {"@noun sg": "Gender=|(Case=Nom)", "m": "_"}


@pytest.mark.parametrize("row", ["pl", "pl\tplural", "pl @noun\t_", "SG\t_"])
def test_a_bad_row_is_named(tmp_path, row):
    (path := tmp_path / "map.tsv").write_text(f"sg\tNumber=Sing\n{row}\n")
    with pytest.raises(InputError, match=r"map\.tsv:2"):
        read_feature_map(path)


def test_unknown_symbols_are_counted_and_named(tmp_path):
    (path := tmp_path / "forms").write_text("go\tgoes\tV;PRS;LGSPEC1\ngo\twent\tV;PST;LGSPEC1\n")
    entries = read_word_list(path, None).entries
    [line] = symbol_lines(entries, {})
    assert line.startswith("1 symbol in no table") and line.endswith("LGSPEC1 (2)")
    assert not list(symbol_lines(entries, {"lgspec1": "_"}))
