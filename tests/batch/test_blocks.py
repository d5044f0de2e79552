"""`parse` on CoNLL-U, with and without --complete, and what training then takes from it."""

import conllu
import pytest
import spacy

from spacy_weakccg.batch.stream import Options, parse_files
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.formats.corpora import status
from spacy_weakccg.formats.corpora.block import Block, read_blocks
from spacy_weakccg.formats.source import Source
from spacy_weakccg.training.reader import Reader
from spacy_weakccg.training.tasks import as_taught

RICH = """\
# newdoc id = tale
# sent_id = tale-1
# text = thedog  sleeps.
# a remark
# text_cy = Mae'r ci'n cysgu.
1-2 thedog _ _ _ _ _ _ _ Note=fused
1 the THE X D Definite=Def 0 root 0:root Gloss=y
2 dog DOG X N Number=Sing 1 dep 1:dep Gloss=ci|Flag
3 sleeps SLEEP X V _ 1 dep 1:dep SpaceAfter=No
3.1 _ _ _ _ _ _ _ 1:dep _
4 . . X . _ 1 dep 1:dep _
"""
WORDS = "the old dog sees a cat ."


def tabbed(text):
    lines = (line if line[0] == "#" else line.replace(" ", "\t") for line in text.splitlines())
    return "\n".join(lines) + "\n\n"


def partial(cells, comments=""):
    """`cells` has `tag head label` for some of the words, by number."""
    rows = []
    for number, word in enumerate(WORDS.split(), 1):
        tag, head, label = cells.get(number, "_ _ _").split()
        rows.append(f"{number} {word} _ {tag} _ _ {head} {label} _ _")
    return comments + tabbed("\n".join(rows))


@pytest.fixture(scope="module")
def induced():
    nlp, text = spacy.blank("xx"), [WORDS.split(), ["a", "cat", "sleeps", "."]]
    tags = ["DET", "ADJ", "NOUN", "VERB", "DET", "NOUN", "PUNCT"]
    entries = {word: [tag] for word, tag in zip(text[0], tags)} | {"sleeps": ["VERB"]}
    nlp.add_pipe("weak_tagger").fit(text, entries)
    nlp.add_pipe("weak_ccg_parser").fit(text)
    return nlp


@pytest.fixture(params=["induced", "from a CCG dictionary"])
def nlp(request, induced, toy):
    return induced if request.param == "induced" else toy()


@pytest.fixture
def parse(tmp_path):
    def run(nlp, *texts, **options):
        for number, text in enumerate(texts):
            (tmp_path / f"{number}.conllu").write_text(text)
        sources = [tmp_path / f"{number}.conllu" for number in range(len(texts))]
        parse_files(nlp, sources, tmp_path / "out.conllu", Options(**options))
        return read_blocks(tmp_path / "out.conllu")

    return run


def test_all_but_the_tree_is_kept(induced, parse):
    (block,), source = parse(induced, tabbed(RICH)), Block.of(tabbed(RICH))
    assert block.comments[:5] == source.comments and block.rows[0] == source.rows[0]
    for old, new in zip(source.words, block.words, strict=True):
        assert (new.form, new.lemma, new.xpos, new.feats) == (
            old.form,
            old.lemma,
            old.xpos,
            old.feats,
        )
        assert new.misc.startswith(old.misc.strip("_")) and new.enhanced == "_"
    assert [(row.upos, row.head) for row in block.rows[1:]] == [
        *(("DET", "2"), ("NOUN", "3"), ("VERB", "0"), ("PUNCT", "3"))
    ]
    assert parse(induced, str(block)) == [block]
    assert conllu.parse(str(block))[0].metadata["text_cy"] == "Mae'r ci'n cysgu."


def test_ids_are_unique_across_inputs(induced, parse):
    blocks = parse(induced, tabbed(RICH), tabbed(RICH), partial({}), partial({}, "# sent_id = 3\n"))
    assert [block.id for block in blocks] == ["tale-1", "tale-1-2", "3", "3-2"]


def test_a_whole_tree_is_left_as_it_is(induced, parse):
    (block,) = parse(induced, tabbed(RICH), complete=True)
    for row in block.words:
        row.put("Supertag", None)
        row.put("CCGHead", None)
    assert block.rows == Block.of(tabbed(RICH)).rows


def test_given_cells_stay_though_arcs_cross(nlp, parse):
    cells = {1: "PRON 4 my:label", 2: "_ 6 _", 3: "_ 7 obl"}
    (block,) = parse(nlp, partial(cells), complete=True)
    first, second, third = block.words[:3]
    assert (first.upos, first.head, first.label) == ("PRON", "4", "my:label")
    assert (second.head, third.head, third.label) == ("6", "7", "obl")
    assert status.is_whole(block) and [row.head for row in block.words].count("0") == 1
    assert [row.get("Set") for row in block.words[:4]] == [
        *("UPOS,Head,Deprel", "Head", "Head,Deprel", None)
    ]


def test_the_rest_is_parsed_around_what_is_given(induced, parse):
    (free,) = parse(induced, partial({}), complete=True)
    assert [free.words[i].label for i in (2, 3, 5)] == ["nsubj", "root", "obj"]
    (block,) = parse(induced, partial({6: "_ 4 nsubj"}), complete=True)
    assert block.words[2].label != "nsubj"
    (block,) = parse(induced, partial({4: "_ _ acl"}), complete=True)
    assert block.words[3].head != "0"


def test_two_roots_are_refused_by_line(induced, parse):
    with pytest.raises(WeakCCGError, match=r"0.conllu:2: .* more than one root"):
        parse(induced, partial({1: "_ 0 _", 4: "_ _ root"}, "# x\n"), complete=True)


def test_only_a_persons_part_is_learned(induced, parse, tmp_path):
    def taught(*blocks):
        (tmp_path / "trees.conllu").write_text("".join(map(str, blocks)))
        return as_taught(Reader().trees(Source(tmp_path / "trees.conllu")))

    (parsed,) = parse(induced, partial({}))
    assert None not in taught(parsed)[0].heads  # with no status, the user vouches for the file
    status.mark_untouched(parsed)
    assert taught(parsed) == []
    edited, approved = parsed.copy(), parsed.copy()
    edited.words[1].label = "nmod"
    approved.put("status", "approved")
    assert [None in tree.heads for tree in taught(parsed, edited, approved)] == [False, False]
    (completed,) = parse(induced, partial({2: "_ 6 _"}, "# status = partial\n"), complete=True)
    assert [(tree.heads, tree.tags) for tree in taught(completed)] == [
        ([None, 5, *[None] * 5], None)
    ]
    assert taught(*parse(induced, str(approved))) == []  # parsing again undoes an approval
