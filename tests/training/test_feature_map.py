import pytest

from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.dictionary import read_word_list
from spacy_weakccg.training.data import TrainingData
from spacy_weakccg.training.feature_map import read_feature_map, symbol_lines
from spacy_weakccg.training.morphology import analyses_in
from spacy_weakccg.training.tag_map import known_upos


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


def test_a_field_dictionarys_tags_tell_features(tmp_path):
    tags = {"tilu": "vi/vt", "sora": "?", "wani": "n.masc:pn", "lune": "nom f.", "ko": "cl7"}
    (path := tmp_path / "db.sfm").write_text(
        "".join(f"\\lx {word}\n\\ps {tag}\n\n" for word, tag in tags.items())
    )
    listed = read_word_list(path, None)
    own = {"cl7": "NounClass=Bantu7"}
    data = TrainingData([], listed.counts(), entries=listed.entries, feature_map=own)
    upos = known_upos(sorted(set(data.tag_uses(ccg=False))), {})
    assert {word: tuple(analysis[1:3]) for word, analysis in analyses_in(data, upos)} == {
        "tilu": ("VERB", ""),
        "wani": ("PROPN", "Gender=Masc"),
        "lune": ("NOUN", "Gender=Fem"),
        "ko": ("", "NounClass=Bantu7"),
    }
