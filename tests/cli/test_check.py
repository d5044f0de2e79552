import re
from pathlib import Path

import pytest
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)

POS = "the\tDET\ndog\tNOUN\nsleeps\tVERB\n"
CCG = "the\tNP/N\ndog\tN\nsleeps\tS\\NP\n"


@pytest.fixture
def check(tmp_path, monkeypatch):
    """Write each option's content to a file of its name, and check them."""
    monkeypatch.chdir(tmp_path)

    def run(*flags, raw="The dog sleeps\nthe cat sleeps\n", **files):
        arguments = ["weakccg", "check", *(flags or ["--tokenized"])]
        for name, content in (files | {"raw": raw}).items():
            if content is not None:
                Path(name).write_text(content)
                arguments += [f"--{name.replace('_', '-')}", name]
        return CliRunner().invoke(app, arguments, catch_exceptions=False)

    return run


def test_sound_files_give_coverage_and_no_warning(check):
    result = check(pos_dict=POS, ccg_dict=CCG)
    assert result.exit_code == 0
    for expected in ("83.3%", "unlisted: cat (1)", "each reaches a root", "0 errors, 0 warnings"):
        assert expected in result.output


@pytest.mark.parametrize("slip", ["NUON", "noun", "NOUNS", "NON"])
def test_a_typo_is_a_warning_with_its_line(check, slip):
    result = check(pos_dict=f"{POS}cat\t{slip}\n")
    assert result.exit_code == 0
    assert f"pos_dict:4: 'cat' has '{slip}'; is that NOUN?" in result.output


def test_usual_names_are_shown_and_an_unknown_one_keeps_the_parser(check):
    result = check(pos_dict="the\tDT\ndog\tNN\ncat\tNNS\nsleeps\tZZ\n")
    assert result.exit_code == 0 and "is that" not in result.output
    for expected in ("NOUN: NN, NNS", "unknown tags: ZZ", "pos_dict:4: ZZ", "parser: induced"):
        assert expected in result.output


def test_tags_that_are_all_unknown_give_no_parser(check):
    output = check(pos_dict="the\tk1\ndog\tk2\n").output
    assert "and no parser" in output and "parser: induced" not in output


@pytest.mark.parametrize("name", ["map.tsv", "map.csv"])
def test_the_tag_map_is_written_to_edit_and_read_back(check, name):
    own = "the\tart\ndog\tcommon noun\nsleeps\tzz\ncat\tv. i.\n"
    plan = check("--write-tag-map", name, pos_dict=own).output.partition("\nTags")[2]
    assert plan.startswith(check("--tag-map", name, pos_dict=own).output.partition("\nTags")[2])
    edited = re.sub(r"(?m)^zz(.)$", r"zz\1AUX", Path(name).read_text("utf-8"))
    Path(name).write_text(edited, "utf-8")
    output = check("--tag-map", name, pos_dict=own).output
    assert "AUX: zz" in output and "NOUN: common noun" in output and "unknown" not in output
    assert check("--write-tag-map", name, pos_dict=own).exit_code == 1
    assert Path(name).read_text("utf-8") == edited


def test_marks_numbers_names_and_case_twins_do_not_count_against_coverage(check):
    output = check(raw="the dog sleeps , 12 %\nthe DOG Rex sleeps .\n", pos_dict=POS).output
    assert "covering 100.0%" in output


def test_missing_classes_are_named(check):
    output = check(pos_dict=f"{POS}it\tpron\nif\tSCONJ\n").output
    assert "has no adpositions, auxiliaries, adjectives, adverbs" in output


def test_columns_need_a_word_list(check):
    assert "describe --pos-dict" in check("--columns", "word,tag", ccg_dict=CCG).output


def test_every_malformed_category_is_an_error(check):
    result = check(ccg_dict=f"{CCG}a\t(NP/N\nb\tN//N\n", supertagged="dog|N\ndog|N/\n")
    assert result.exit_code == 1
    for place in ("ccg_dict:4", "ccg_dict:5", "supertagged:2"):
        assert f"error: {place}: " in result.output


def test_a_category_that_cannot_combine_is_named_with_the_cause(check):
    output = check(ccg_dict=f"{CCG}sees\t(S\\NP)/NPP\n").output
    assert "ccg_dict:4: (S\\NP)/NPP (of sees)" in output and "nothing gives the NPP" in output


def test_a_sentence_without_a_root_shows_its_fragments(check):
    result = check(raw="the dog sleeps the\nthe dog sleeps\n", ccg_dict=CCG)
    assert result.exit_code == 0
    assert "[the dog sleeps] S or NP or …  +  [the] NP/N  do not join" in result.output


def test_prose_is_split_as_training_splits_it(check):
    result = check("--lang=xx", raw="amin'ny tany", pos_dict="amin'\tADP\nny\tDET\ntany\tNOUN\n")
    assert "covering 100.0%" in result.output


def test_overriding_categories_need_not_form_a_grammar(check):
    result = check(pos_dict=f"{POS}cat\tNOUN\na\tDET\n", ccg_dict="the\tNP/N\n")
    assert "override" in result.output and "0 errors, 0 warnings" in result.output


def test_an_unusable_file_does_not_hide_the_others(check):
    result = check(raw="", pos_dict="word\ttag\ndog\t\n", ccg_dict="a\t(N\n")
    assert result.exit_code == 1 and "3 errors" in result.output


@pytest.mark.parametrize("files", [{}, {"raw": None, "pos_dict": POS}, {"pos_dict": "x\tX\n"}])
def test_what_training_would_refuse_is_an_error(check, files):
    assert check(**files).exit_code == 1
