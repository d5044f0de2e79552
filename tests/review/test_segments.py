import contextlib

import conllu
import pytest

from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.formats.corpora.block import Block
from spacy_weakccg.review import cells, segments

TEXT = "Aeth iddo ddoe, medd hi."
LINES = """\
1 Aeth mynd VERB _ _ 0 root 0:root Gloss=went
2-3 iddo _ _ _ _ _ _ _ _
2 i i ADP _ _ 3 case 3:case _
3 fo ef PRON _ _ 1 obl 1:obl _
4 ddoe doe ADV _ _ 1 advmod 1:advmod|4.1:advmod SpaceAfter=No
4.1 aeth _ _ _ _ _ _ 1:conj _
5 , , PUNCT _ _ 6 punct 6:punct _
6 medd meddu VERB _ _ 1 parataxis 1:parataxis _
7 hi hi PRON _ _ 6 nsubj 6:nsubj SpaceAfter=No
8 . . PUNCT _ _ 1 punct 1:punct _"""


@pytest.fixture
def block():
    return Block.of(f"# sent_id = a\n# text = {TEXT}\n# en = He went\n" + LINES.replace(" ", "\t"))


def arcs(block):
    return " ".join(f"{row.form}>{row.head}" for row in block.words)


def test_a_split_word_leaves_the_other_arcs(block):
    segments.split_word(block, 4, ["dd", "oe"], fused=False)
    assert arcs(block) == "Aeth>0 i>3 fo>1 dd>1 oe>_ ,>7 medd>1 hi>7 .>1"
    assert block.sentence().text == TEXT and block.words[3].enhanced == "1:advmod|5.1:advmod"


def test_parts_that_do_not_spell_the_word_are_a_multiword_token(block):
    segments.split_word(block, 7, ["h", "hi"], fused=False)
    assert block.sentence().fused == [(1, 3, "iddo"), (6, 8, "hi")]
    segments.join_words(block, 8)
    segments.join_words(block, 2)
    assert arcs(block) == "Aeth>0 iddo>1 ddoe>1 ,>5 medd>1 hi>5 .>1"
    assert block.sentence().text == TEXT


def test_sentences_part_and_meet_again(block):
    first, second = segments.split_sentence(block, 6, {"a", "a-2"})
    assert (first.text, second.text, second.id) == ("Aeth iddo ddoe,", "medd hi.", "a-3")
    assert arcs(second) == "medd>_ hi>1 .>_"
    second.put("en", "she says")
    joined = segments.join_sentences(first, second)
    assert (joined.id, joined.text, joined.get("en")) == ("a", TEXT, "He went she says")
    assert arcs(joined) == "Aeth>0 i>3 fo>1 ddoe>1 ,>_ medd>_ hi>6 .>_"


def test_the_latest_head_wins_over_one_that_it_contradicts(block):
    cells.set_head(block, block.words[5], 7)
    assert arcs(block).endswith("medd>7 hi>_ .>1")
    cells.set_head(block, block.words[6], 0)
    assert arcs(block).startswith("Aeth>_") and block.words[6].label == "root"


def test_any_edits_leave_the_text_and_a_sound_partial_tree(block, rng):
    for _ in range(150):
        blocks = [block.copy()]
        for _ in range(15):
            place, kind = rng.integers(len(blocks)), rng.integers(6)
            own = blocks[place]
            number = int(rng.integers(len(own.words))) + 1
            form = own.words[number - 1].form
            with contextlib.suppress(WeakCCGError):
                if kind == 0:
                    segments.split_word(own, number, [form[:1], form[1:]], rng.random() < 0.5)
                elif kind == 1:
                    segments.join_words(own, number)
                elif kind == 2:
                    blocks[place : place + 1] = segments.split_sentence(own, number, ())
                elif kind == 3 and blocks[place + 1 :]:
                    blocks[place : place + 2] = [segments.join_sentences(own, blocks[place + 1])]
                else:
                    cells.set_head(own, own.words[number - 1], int(rng.integers(len(own.words))))
            sentences = [each.sentence() for each in blocks]  # which refuses a cycle
            assert [s.text for s in sentences] == [each.text for each in blocks]
            assert "".join(each.text for each in blocks).replace(" ", "") == TEXT.replace(" ", "")
            assert all([row.head for row in each.words].count("0") <= 1 for each in blocks)
        assert len(conllu.parse("".join(map(str, blocks)))) == len(blocks)
