import pytest


def test_the_best_tree_is_the_heaviest_derivation(sentence):
    exact = sentence.exact()
    best = max(exact.values())
    # Derivations that use the same rules in another order tie.
    heaviest = [sentence.steps(items) for items, w in exact.items() if w > best * (1 - 1e-6)]
    trees = sentence.decode(copies=2)
    assert trees.of(0).tolist() in heaviest
    assert trees.of(1).tolist() in heaviest
    assert trees.confidence == pytest.approx(best / sum(exact.values()), rel=1e-5)


def test_glue_joins_the_fewest_fragments_under_the_sentence(make_sentence):
    sentence = make_sentence(r"PP NP S\NP PP", unary=[])
    assert not len(sentence.decode().of(0))
    trees = sentence.decode(glue=True)
    rules = [sentence.grammar.rules[step] for step in trees.of(0) if step >= 0]
    assert rules == ["<", "glue>", "glue<"]
    assert trees.confidence[0] == 0
