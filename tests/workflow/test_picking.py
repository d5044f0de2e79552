from statistics import fmean

import pytest

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.batch.blocks import UNSURE
from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.corpora.block import Block
from spacy_weakccg.formats.corpora.conllu import format_conllu
from spacy_weakccg.formats.corpora.status import UNTOUCHED, reviewed, status_of
from spacy_weakccg.formats.source import Source
from spacy_weakccg.workflow import picking
from spacy_weakccg.workflow.picking import ORDERS, highlight, pick_sentences

LINES = ["the dog sees a cat .", "a cat .", "the old bird sings .", "a cat sleeps ."]


@pytest.fixture
def pick(toy, tmp_path):
    nlp, raw = toy(), tmp_path / "raw.txt"

    def pick(lines, present=(), n=10, order="text", tokenized=True, **options):
        raw.write_bytes("\n".join(lines).encode(errors="surrogateescape"))
        return pick_sentences(
            nlp, (Source(raw, tokenized=tokenized),), present, n, order, **options
        )

    return pick


def block(text):
    return Block.of(format_conllu(Sentence(text.split())))


def texts(blocks):
    return [block.text for block in blocks]


@pytest.mark.parametrize("order", ORDERS)
def test_rounds_give_each_sentence_once_and_teach_nothing(pick, order):
    first = pick(LINES * 2, n=3, order=order)
    both = first + pick(LINES * 2, first, order=order)
    assert len(first) == 3 and sorted(texts(both)) == sorted(LINES)
    assert {block.id: block.text for block in both} == dict(zip("1234", LINES))
    assert {status_of(block) for block in both} == {UNTOUCHED}
    assert not reviewed(block.sentence() for block in both)


@pytest.mark.parametrize("run", [1, 5000])
@pytest.mark.parametrize(
    ("present", "left"),
    [
        (["thedog se es a cat."], [1, 2, 3]),  # though it ends with all of the second
        (["a cat ."], [0, 2, 3]),
        (["the old", "bird sings ."], [0, 1, 3]),
        (["a cat . the old bird sings . a cat sleeps ."], [0]),
        (["a cat . the old", "bird sings . a cat"], [0, 3]),
    ],
)
def test_presence_outlasts_splitting_and_joining(pick, monkeypatch, run, present, left):
    monkeypatch.setattr(picking, "_RUN", run)
    assert texts(pick(LINES, list(map(block, present)))) == [LINES[i] for i in left]


def test_text_order_stops_reading(pick):
    lines = [f"the dog sees {number} ." for number in range(1500)] + ["\udcff"]
    assert texts(pick(lines, [block(lines[0])], n=2)) == lines[1:3]
    with pytest.raises(InputError, match="1501"):
        pick(lines, order="random")


def test_a_seed_gives_one_random_choice(pick):
    lines = [f"the dog sees {number} ." for number in range(50)]
    one, again, other = (texts(pick(lines, order="random", seed=seed)) for seed in (0, 0, 1))
    assert one == again != other and one != lines[:10]


def test_the_least_sure_come_first(starter, tmp_path):
    (raw := tmp_path / "raw.txt").write_text("I like tea. Of of the blick and so. We ran home.")
    means = [fmean(b.confidences) for b in pick_sentences(starter, (Source(raw),), [], 3, "unsure")]
    assert means == sorted(means) and means[0] < means[-1]


def test_ids_follow_the_source_and_differ_from_those_present(pick):
    (taken := block("a bird")).put("sent_id", "GEN_1:1")
    verses = ["\\id GEN", "\\c 1", "\\v 1 a cat sleeps. the bird sings.", "\\v 2 the dog sings."]
    ids = [block.id for block in pick(verses, [taken], tokenized=False)]
    assert ids == ["GEN_1:1-3", "GEN_1:1-2", "GEN_1:2"]


def test_unsure_arcs_are_highlighted():
    parsed = block("a cat sleeps")
    parsed.confidences = [UNSURE / 2, 1.0, 0.0]
    highlight(parsed)
    assert "# highlight deprels = 1 3\n" in str(parsed)
    parsed.confidences = [1.0] * 3
    highlight(parsed)
    assert "highlight" not in str(parsed)
