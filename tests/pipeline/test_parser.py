import pytest
from spacy.tokens import Doc

#: Each word with its label and its head.
EVERYDAY = [
    "The/det/dog dog/nsubj/chased chased/ROOT/chased a/det/cat cat/obj/chased ./punct/chased",
    "She/nsubj/reading is/aux/reading reading/ROOT/reading a/det/book good/amod/book "
    "book/obj/reading ./punct/reading",
    "We/nsubj/went went/ROOT/went to/case/market the/det/market market/obl/went ./punct/went",
    "The/det/soup soup/nsubj/hot is/cop/hot very/advmod/hot hot/ROOT/hot ./punct/hot",
    "I/nsubj/want want/ROOT/want to/mark/buy buy/xcomp/want a/det/car car/obj/buy ./punct/want",
    "He/nsubj/bought bought/ROOT/bought bread/obj/bought and/cc/milk milk/conj/bread "
    "./punct/bought",
    "Do/aux/like you/nsubj/like like/ROOT/like coffee/obj/like ?/punct/like",
    "She/nsubj/said said/ROOT/said that/mark/left he/nsubj/left left/ccomp/said ./punct/said",
]


def words_of(parse):
    return " ".join(item.split("/")[0] for item in parse.split())


def assert_is_one_tree(sent):
    [root] = [token for token in sent if token.head == token]
    assert root.dep_ == "ROOT"
    assert sorted(root.subtree) == list(sent)
    words = [token for token in sent if not token.is_space]
    leaves = [(leaf.word, leaf.label) for leaf in sent._.ccg.leaves()]
    assert leaves == [(token.text, token._.supertag) for token in words]
    assert [words[head].i for head in sent._.ccg.heads()] == [token._.ccg_head for token in words]


@pytest.mark.parametrize("parse", EVERYDAY, ids=words_of)
def test_everyday_english(starter, parse):
    doc = starter(words_of(parse))
    assert [f"{token}/{token.dep_}/{token.head}" for token in doc] == parse.split()
    assert not doc[:]._.ccg.is_fallback


@pytest.mark.parametrize(
    ("text", "sentences"),
    [
        ("The dog barked. Did you hear it? I did not.", 3),
        ("  The dog \t barked .\n\nIt  ran.\n", 2),
        ("Blorf zanticle wug frobs 𐌰𐌱 snerkly", 1),
        ("the the of of", 1),
        ("?", 1),
    ],
    ids=["prose", "white space", "unknown words", "ungrammatical", "one mark"],
)
def test_each_sentence_gets_one_tree(starter, text, sentences):
    doc = starter(text)
    assert len(list(doc.sents)) == sentences
    assert all(token.tag_ and token.pos_ and token.dep_ for token in doc)
    for sent in doc.sents:
        assert_is_one_tree(sent)


def test_text_without_words(starter):
    assert not list(starter("").sents)
    [space] = starter(" \n ")
    assert (space.pos_, space.dep_, space.sent._.ccg) == ("SPACE", "ROOT", None)


def test_a_500_token_line_is_one_tree_marked_as_a_fallback(starter):
    [sent] = starter("the dog saw a cat and she smiled , but " * 50).sents
    assert len(sent) == 500
    assert_is_one_tree(sent)
    assert sent._.ccg.is_fallback
    assert sent._.ccg_confidence == 0


def test_sentence_boundaries_that_are_set_stay(starter):
    words = ["It", "rained", ".", "We", "left", "she", "stayed"]
    starts = [True, False, False, False, False, True, False]
    doc = starter(Doc(starter.vocab, words, sent_starts=starts.copy()))
    assert [token.is_sent_start for token in doc] == starts


@pytest.mark.parametrize(("heads", "expected"), [("ud", [2, 2, 3, 3]), ("ccg", [3, 2, 0, 3])])
def test_the_two_conventions_for_heads(toy, heads, expected):
    doc = toy("weak_ccg_parser", heads=heads)("the old dog sleeps")
    assert [token.head.i for token in doc] == expected
    assert [token._.ccg_head for token in doc] == [3, 2, 0, 3]


def test_only_a_whole_sentence_has_a_derivation(toy):
    doc = toy()("the dog sleeps")
    assert doc[:]._.ccg.label == "s:dcl"
    assert doc[:2]._.ccg is None
