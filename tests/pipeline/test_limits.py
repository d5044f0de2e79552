import json
from pathlib import Path

import pytest
import spacy
from spacy.tokens import Doc

from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.grammar.category import parse_category
from spacy_weakccg.grammar.rules import RuleSet
from spacy_weakccg.lexicon.evidence import Evidence, check_tag_limits
from spacy_weakccg.parsing import grammar
from spacy_weakccg.parsing.search import Search
from spacy_weakccg.parsing.training import Forests
from spacy_weakccg.training.inputs import Inputs
from spacy_weakccg.training.reader import Reader
from spacy_weakccg.workflow.config import blank_pipeline
from spacy_weakccg.workflow.train import plan_pipeline


def test_a_sentence_of_100_000_tokens_has_one_derivation(toy):
    nlp, words = toy(), ["the", "dog", "sees", "a", "cat"] * 20_000
    doc = nlp(Doc(nlp.vocab, words=words, sent_starts=[True] + [False] * (len(words) - 1)))
    (sentence,) = doc.sents
    assert [leaf.word for leaf in sentence._.ccg.leaves()] == words


@pytest.mark.parametrize("size", [0, 2.5, 10**9])
def test_absurd_sizes_are_refused(size):
    for make in (
        lambda: Search(widths=[10, size]),
        lambda: Search(candidates=[size, 10]),
        lambda: Forests(width=size),
        lambda: Forests(candidates=size),
    ):
        with pytest.raises(WeakCCGError, match="1 to 1,000"):
            make()


def test_a_large_tag_set_is_allowed_if_some_tags_are_common():
    uses = [f"t{rank}" for rank in range(1, 5001) for _ in range(max(1, 5000 // rank))]
    check_tag_limits(uses)
    with pytest.raises(WeakCCGError, match="nearly all are rare"):
        check_tag_limits(set(uses))


def test_over_2000_tags_need_a_token_each(tmp_path):
    dictionary = {f"w{i}": [f"t{min(i, 2000)}"] for i in range(2100)}
    assert len(Evidence.of([["w1"] * 2001], dictionary).tags) == 2001
    with pytest.raises(WeakCCGError, match="2,001 tags for a text of 2,000 tokens"):
        Evidence.of([["w1"] * 2000], dictionary)

    (raw := tmp_path / "raw.txt").write_text("w1 w2")
    (words := tmp_path / "words.json").write_text(json.dumps(dictionary))
    with pytest.raises(WeakCCGError, match="2,001 tags for a text of 2 tokens"):
        plan_pipeline(Inputs(raw=raw, tokenized=True, pos_dict=words), Reader())

    del dictionary["w0"]
    assert len(Evidence.of([["w1"]], dictionary).tags) == 2000


@pytest.mark.parametrize("length", [0, 101])
def test_forests_max_length_is_refused_in_training_but_not_in_loading(toy, tmp_path, length):
    with pytest.raises(WeakCCGError, match=r"forests\.max_length .* 1 to 100"):
        toy("weak_ccg_parser", forests={"max_length": length})

    nlp = toy("weak_ccg_parser")
    nlp.get_pipe_config("weak_ccg_parser")["forests"]["max_length"] = length
    nlp.to_disk(tmp_path)
    assert spacy.load(tmp_path)("a cat sleeps .")[1].dep_ == "nsubj"
    with pytest.raises(WeakCCGError, match=r"forests\.max_length"):
        blank_pipeline(["weak_ccg_parser"], "xx", tmp_path / "config.cfg")


def test_too_many_best_trees_are_refused(toy):
    nlp = toy()
    with pytest.raises(WeakCCGError, match="1 to 1,000"):
        nlp.get_pipe("weak_ccg_parser").nbest(nlp("a cat sleeps ."), 10**9)


def test_free_composition_has_a_limit(monkeypatch):
    monkeypatch.setattr(grammar, "MAX_PAIRS", 1)
    categories = [parse_category(text) for text in ("NP/N", "N/N", "N")]
    assert grammar.Grammar.compile(categories, RuleSet()).productions
    with pytest.raises(WeakCCGError, match="needed"):
        grammar.Grammar.compile(categories, RuleSet(composition="all"))


def test_a_megabyte_token_is_tagged_if_it_is_already_split(blank):
    nlp, word = blank("weak_tagger", lang="xx"), "a-" * 500_000
    nlp.get_pipe("weak_tagger").fit([["a", word]], {"a": ["X"]})
    assert nlp(Doc(nlp.vocab, words=[word]))[0].tag_ == "X"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"raw": ["(" * 10**6]}, "without a space"),
        ({"dictionary": {"a": [f"w{i}" for i in range(300)]}}, "first column"),
        ({"dictionary": {f"w{i}": [f"t{i}"] for i in range(5001)}}, "limit is 5,000"),
        ({"dictionary": {f"w{i}": [f"t{i}"] for i in range(5000)}}, "1,000 have 1,000 of 5,000"),
        ({"raw": Path("text.txt")}, "initialize"),
        ({"raw": None}, "raw must be a list"),
        ({"raw": [3]}, "sentence of raw"),
        ({"raw": [["a", 3]]}, "Each word"),
        ({"raw": ["a \ud800"]}, "valid Unicode"),
        ({"dictionary": "words.tsv"}, "a mapping"),
        ({"dictionary": {"a": None}}, "Each value"),
        ({"dictionary": {"a": {"X": -1}}}, "Each count"),
        ({"tagged": ["a|X"]}, "annotated sentence"),
        ({"tagged": [["an"]]}, "pair of word and tag"),
        ({"seed": "one"}, "seed"),
    ],
)
def test_fit_explains_what_it_cannot_use(blank, arguments, message):
    tagger = blank("weak_tagger", lang="xx").get_pipe("weak_tagger")
    with pytest.raises(WeakCCGError, match=message):
        tagger.fit(**{"raw": [["a"]], "dictionary": {"a": ["X"]}} | arguments)
