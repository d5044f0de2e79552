"""One reading of each file, and one plan for `train`, `check`, `initialize` and `fit`."""

import builtins
import re
from collections import Counter
from pathlib import Path

import pytest
import spacy
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)
from spacy_weakccg.formats.dictionary import read_dictionary
from spacy_weakccg.pipeline.tagger import WeakTagger
from spacy_weakccg.training.inputs import Inputs
from spacy_weakccg.training.reader import Reader
from spacy_weakccg.training.run import _RUNS
from spacy_weakccg.universal.induction import Universal
from spacy_weakccg.universal.parser import UniversalParser
from spacy_weakccg.workflow.train import plan_pipeline

TAGS = {"the": "DET", "a": "DET", "dog": "NOUN", "cat": "NOUN", "sees": "VERB", "naps": "VERB"}
CATEGORIES = {"DET": "NP/N", "NOUN": "N", "VERB": r"(S\NP)/NP"}
TEXT = "the dog sees a cat"
BASE = "--raw raw.txt --tokenized --pos-dict pos.tsv"
INDUCED, OWN = "parser: induced from parts of speech", "parser: your own categories"


def tree(comments="", ccg_heads=False):
    rows = [comments] if comments else []
    for i, (word, head) in enumerate(zip(TEXT.split(), [2, 3, 0, 5, 3]), 1):
        misc = f"CCGHead={head}|" * ccg_heads + f"Supertag={CATEGORIES[TAGS[word]]}"
        rows.append(f"{i}\t{word}\t_\t{TAGS[word]}\t_\t_\t{head}\t_\t_\t{misc}")
    return "\n".join(rows) + "\n\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    contents = {
        "raw.txt": f"{TEXT}\na cat naps\n",
        "pos.tsv": "".join(f"{word}\t{tag}\n" for word, tag in TAGS.items()),
        "ccg.tsv": "".join(f"{word}\t{CATEGORIES[tag]}\n" for word, tag in TAGS.items()),
        "few.tsv": "dog\tN\n",
        "tagged.txt": "a|DET dog|NOUN naps|VERB\n",
        "brackets.txt": "( a dog ) naps\n",
        "fst.tsv": "dog\tdog+N\n",
        "ours.conllu": tree("# confidence = 0.5\n# fallback = false", ccg_heads=True),
        "own.conllu": tree(),
        "tagger.cfg": '[nlp]\npipeline = ["weak_tagger"]\n',
    }
    for name, content in contents.items():
        Path(name).write_text(content)


@pytest.fixture
def opened(monkeypatch):
    counts, original = Counter(), builtins.open

    def counting(path, *args, **kwargs):
        counts[str(path)] += 1
        return original(path, *args, **kwargs)

    monkeypatch.setattr(builtins, "open", counting)
    return counts


def run(arguments):
    result = CliRunner().invoke(app, f"weakccg {arguments}", catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


def plan_in(output):
    return re.search(r"(?m)^Files\n((?:  .*|Components|Ignored)\n)+", output)[0]


@pytest.mark.parametrize("command", ["train out", "check"])
def test_each_file_is_opened_once(opened, command):
    options = "--tagged tagged.txt --brackets brackets.txt --trees ours.conllu --fst fst.tsv"
    run(f"{command} {BASE} {options} --ccg-dict ccg.tsv --external-dict pos.tsv")
    names = [word for word in f"{BASE} {options} ccg.tsv".split() if "." in word]
    assert {name: opened[name] for name in names} == dict.fromkeys(names, 1)


def test_initialize_reads_once_and_induces_once(opened, blank, monkeypatch):
    nlp, calls = blank(lang="xx"), Counter()

    def count(owner, name):
        method = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a, **k: calls.update([name]) or method(*a, **k))

    count(Universal, "with_supertags")
    count(UniversalParser, "analyse")
    count(WeakTagger, "_annotate")
    blocks = {name: {"raw": "raw.txt", "trees": "ours.conllu"} for name in nlp.pipe_names}
    blocks["weak_tagger"]["dictionary"] = "pos.tsv"
    nlp.config["initialize"]["components"] = blocks
    nlp.initialize()
    assert [opened[name] for name in ("raw.txt", "ours.conllu", "pos.tsv")] == [1, 1, 1]
    assert calls == {"with_supertags": 1, "analyse": 1, "_annotate": 1}
    assert all(pipe.is_trained for _, pipe in nlp.pipeline)
    assert nlp not in _RUNS


def test_a_repeated_option_keeps_every_file(blank):
    Path("more.txt").write_text("Zebras nap.")
    Path("big.tsv").write_text("naps\tnap\tNOUN\ncats\tcat\tNOUN\n")
    Path("fixes.tsv").write_text("naps\tVERB\n")
    options = {"raw": ["raw.txt", "more.txt"], "columns": "word,lemma,tag"}
    inputs = Inputs(pos_dict=["big.tsv", "fixes.tsv"], **options)
    nlp, plan = plan_pipeline(inputs, Reader())
    data = plan.tasks["weak_tagger"].data
    assert data.dictionary == {"cats": {"NOUN": 1}, "naps": {"VERB": 1}}
    assert data.lemmas == {("cats", "NOUN"): "cat", ("naps", "VERB"): "nap"}
    assert len(data.raw) > 1 and data.raw[-1].words[0] == "Zebras"

    block = nlp.config["initialize"]["components"]["weak_tagger"]
    other = blank("weak_tagger", lang="xx")
    other.config["initialize"]["components"] = {"weak_tagger": block}
    other.initialize()
    assert [(token.tag_, token.lemma_) for token in other("naps")] == [("VERB", "nap")]
    said = run("check --raw raw.txt --raw more.txt --pos-dict pos.tsv --pos-dict fixes.tsv")
    assert "raw.txt: prose" in said and "tags from pos.tsv and fixes.tsv" in said


def test_fit_learns_the_lemmas_of_a_dictionary(blank):
    Path("big.tsv").write_text("word\tlemma\ttag\nwent\tgo\tVERB\ncats\tcat\tNOUN\n")
    nlp = blank("weak_tagger", lang="xx")
    nlp.get_pipe("weak_tagger").fit(["cats went"], read_dictionary("big.tsv"))
    assert [token.lemma_ for token in nlp("cats went")] == ["cat", "go"]


def test_the_plan_names_a_setting_that_has_no_effect():
    block = "[components]\n[components.weak_ccg_parser]\n[components.weak_ccg_parser.forests]\n"
    Path("own.cfg").write_text(block + '@weakccg_parsing = "Forests.v1"\nmax_length = 9\n')
    said = run(f"check {BASE} --config own.cfg")
    assert re.findall(r"the setting (\S+),", said) == ["weak_ccg_parser.forests"]
    assert "the setting" not in run(f"check {BASE} --config own.cfg --ccg-dict ccg.tsv")


def test_another_text_is_induced_afresh(blank):
    nlp = blank(lang="xx")
    nlp.get_pipe("weak_tagger").fit([TEXT], {word: [tag] for word, tag in TAGS.items()})
    nlp.get_pipe("weak_supertagger").fit([TEXT] * 2)
    parser = nlp.get_pipe("weak_ccg_parser").fit(["a cat naps"] * 2)
    assert set(parser.expanded_dictionary()) == {"a", "cat", "naps"}


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (BASE, INDUCED),
        (f"{BASE} --ccg-dict few.tsv", "few.tsv overrides"),
        (f"{BASE} --ccg-dict ccg.tsv", f"{OWN} from ccg.tsv"),
        (f"{BASE} --trees ours.conllu", "the categories in 1 tree of ours.conllu"),
        (f"{BASE} --trees own.conllu", f"{OWN} from own.conllu"),
        (f"{BASE} --supertagged ours.conllu", f"{OWN} from ours.conllu"),
        (f"{BASE} --brackets brackets.txt --config tagger.cfg", "brackets.txt, which no comp"),
        ("--raw raw.txt --pos-dict pos.tsv", "raw.txt: prose, 2 paragraphs"),
    ],
)
def test_check_prints_the_plan_that_train_runs(options, expected):
    checked, trained = run(f"check {options}"), run(f"train out {options}")
    assert expected in checked and plan_in(checked) == plan_in(trained)
    for name, pipe in spacy.load("out").pipeline:
        if name == "weak_ccg_parser":
            assert pipe.trained.reads_pos == (INDUCED in checked)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (tree("# supertags = predicted"), INDUCED),
        (tree("# confidence = 0.1\n# fallback = false"), INDUCED),
        (tree(ccg_heads=True), INDUCED),
        (tree().replace("Supertag=N\n", "Supertag=AP\n"), INDUCED),
        (tree("# supertags = mine\n# confidence = 1\n# fallback = false", ccg_heads=True), OWN),
        (tree("# confidence = high"), OWN),
    ],
)
def test_a_parsers_categories_are_told_from_a_persons(text, expected):
    Path("trees.conllu").write_text(text)
    assert expected in run(f"check {BASE} --trees trees.conllu")


def test_an_untouched_sentence_does_not_count_among_the_ignored_categories():
    untouched = tree("# status = untouched").replace("Supertag=N\n", "Supertag=NP\n")
    Path("trees.conllu").write_text(untouched + tree())
    assert "the categories in" not in run(f"check {BASE} --trees trees.conllu")
    Path("trees.conllu").write_text(untouched + tree() + tree(ccg_heads=True))
    assert "the categories in 1 tree of" in run(f"check {BASE} --trees trees.conllu")


@pytest.mark.parametrize("suffix", ["conllu", "jsonl", "spacy", "auto"])
def test_our_output_in_any_format_leaves_induction_on(suffix):
    Path("pos.tsv").write_text(Path("pos.tsv").read_text() + "is\tAUX\n")
    Path("raw.txt").write_text(f"{TEXT}\nthe cat is a dog\n")
    run(f"train out {BASE}")
    run(f"parse out raw.txt --tokenized --output parsed.{suffix}")
    assert INDUCED in run(f"check {BASE} --trees parsed.{suffix}")


def test_fit_learns_the_heads_of_corrected_docs(blank):
    nlp = blank("weak_tagger", "weak_ccg_parser", lang="xx")
    nlp.get_pipe("weak_tagger").fit([TEXT], {word: [tag] for word, tag in TAGS.items()})
    parser = nlp.get_pipe("weak_ccg_parser").fit([TEXT])
    doc = nlp(TEXT)
    assert doc[4].head.i == 2
    doc[3].head = doc[2]
    assert parser.fit([TEXT], trees=[doc] * 20).trained.reads_pos
    assert nlp(TEXT)[3].head.i == 2


def test_far_less_data_draws_a_warning_first_and_keeps_the_old_pipeline(starter):
    starter.to_disk("out")
    output = run("train out --trees ours.conllu")
    assert output.index("Warning: out learned from") < output.index("Training weak_tagger")
    assert spacy.load("out.previous").lang == "en" and spacy.load("out").lang == "xx"
    assert "Warning" not in run("train out --trees ours.conllu")


@pytest.mark.parametrize("again", ["", "--config tagger.cfg", "to_disk"])
def test_an_edited_dictionary_is_never_lost(again):
    run(f"train out {BASE}")
    run(f"train out {BASE}")
    folder = Path("out/weak_ccg_parser")
    assert {path.name for path in folder.iterdir()} == {"model", "dictionary.tsv"}
    for edit in ("first", "second"):
        (folder / "dictionary.tsv").write_text(edit)
        spacy.load("out").to_disk("out") if again == "to_disk" else run(f"train out {BASE} {again}")
        run(f"train out {BASE}")
    assert {path.read_text() for path in folder.glob("*.edited*")} == {"first", "second"}
