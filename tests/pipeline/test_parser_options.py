"""What a user can ask of the parser and the supertagger beyond one tree."""

import pytest
from spacy.tokens import Doc

from spacy_weakccg.parsing.search import Search

PARSER = "weak_ccg_parser"
TEXT = "we eat rice with beans"
DICTIONARY = {
    **{word: ["NP"] for word in ("we", "rice", "beans")},
    "eat": [r"(S\NP)/NP"],
    "with": [r"(NP\NP)/NP", r"((S\NP)\(S\NP))/NP"],
    ",": [","],
}


def block(name, kind="parsing", **settings):
    return {f"@weakccg_{kind}": f"{name}.v1", **settings}


@pytest.fixture
def parser(blank):
    def make(**config):
        strict = block("WordPrior", "expanders", unlisted_tags=0.0)
        nlp = blank(PARSER, lang="xx", expansion=strict, **config)
        nlp.get_pipe(PARSER).fit([TEXT, "we eat , beans"], DICTIONARY)
        return nlp

    return make


def test_long_range_dependencies_have_doc_indices(starter):
    doc = starter("It rained. We like the  company which IBM bought.")
    found = [
        (doc[d.predicate].text, d.slot, doc[d.argument].text, d.long_range)
        for d in list(doc.sents)[1]._.ccg_deps
    ]
    assert {("bought", 2, "company", True), ("bought", 1, "IBM", False)} <= set(found)
    assert doc[4:6]._.ccg_deps == []


def test_a_glued_tree_has_dependencies_and_no_confidence(parser):
    sentence = parser()("we eat rice beans")[:]
    assert (sentence._.ccg.is_fallback, sentence._.ccg_confidence) == (True, 0)
    assert [(d.predicate, d.slot) for d in sentence._.ccg_deps] == [(1, 1), (1, 2)]


def test_spans_constrain_each_doc_of_a_batch(parser):
    nlp = parser()
    docs = [nlp.make_doc(TEXT), nlp.make_doc(" " + TEXT)]
    docs[0].spans["ccg_brackets"], docs[1].spans["ccg_brackets"] = [docs[0][1:3]], [docs[1][3:6]]
    assert [doc[-1].head.text for doc in nlp.pipe(docs)] == ["eat", "rice"]


def test_nbest_starts_with_the_parse_and_its_confidence(parser):
    nlp = parser()
    sentence = nlp(TEXT)[:]
    trees, probabilities = zip(*nlp.get_pipe(PARSER).nbest(sentence, 50))
    assert trees[0] == sentence._.ccg
    assert len(set(trees)) == len(trees) > 1
    assert list(probabilities) == sorted(probabilities, reverse=True)
    assert sum(probabilities) == pytest.approx(1)
    assert probabilities[0] == pytest.approx(sentence._.ccg_confidence, abs=0.01)
    assert nlp.get_pipe(PARSER).nbest(nlp("rice beans")) == []


@pytest.mark.parametrize(("roots", "is_fallback"), [(["S"], True), (["S", "S|NP"], False)])
def test_roots(parser, roots, is_fallback):
    nlp = parser(rules=block("RuleSet", roots=roots))
    assert nlp("eat rice")[:]._.ccg.is_fallback == is_fallback


def test_punctuation_bounds_phrases_where_that_leaves_a_parse(parser):
    nlp = parser(search=block("Search", punctuation=True))
    parse, text = nlp.get_pipe(PARSER), "we eat rice with beans ,"
    bounded = [tree for tree, _ in parse.nbest(nlp(text), 50)]
    assert {tree.rule for tree in bounded} == {"rp"}
    assert not nlp("we eat , beans")[:]._.ccg.is_fallback
    parse.search = Search()
    assert {tree.rule for tree, _ in parse.nbest(nlp(text), 50)} == {"rp", "<"}


def test_neighbours_replace_glue_by_modifiers(parser):
    nlp = parser(rules=block("RuleSet", modifiers=True))
    assert any("glue" in node.rule for node in nlp("we eat rice beans")[:]._.ccg)
    nlp.get_pipe(PARSER).search = Search(neighbours=True)
    tree = nlp("we eat rice beans")[:]._.ccg
    assert tree.is_fallback
    assert not any("glue" in node.rule for node in tree)


@pytest.mark.parametrize("chance", [0.0, 0.1])
def test_a_listed_word_takes_other_tags_only_by_leave(toy, component, chance):
    nlp = toy(component, expansion=block("WordPrior", "expanders", unlisted_tags=chance))
    expanded = nlp.get_pipe(component).expanded_dictionary()
    assert (max(len(expanded[word]) for word in ("dog", "old", "sees")) > 1) == (chance > 0)


@pytest.mark.parametrize("use_pos", [True, False])
def test_the_supertagger_reads_tags_if_asked_and_does_without(toy, use_pos):
    nlp = toy("weak_tagger")
    supertagger = nlp.add_pipe("weak_supertagger", config={"use_pos": use_pos})
    raw = [f"the {a} {b}" for a in ("dog", "cat", "fox") for b in ("sleeps", "sings")]
    supertagger.fit(raw, {"the": ["np/n"], "dog": ["n"], "cat": ["n"], "sleeps": [r"s\np"]})

    def probabilities(tags):
        doc = supertagger(Doc(nlp.vocab, words=["the", "zog", "sleeps"], tags=tags))
        assert [token._.supertag for token in (doc[0], doc[2])] == ["np/n", r"s\np"]
        return [token._.supertag_probs for token in doc]

    assert (probabilities(["DET", "NOUN", "VERB"]) != probabilities(None)) == use_pos
