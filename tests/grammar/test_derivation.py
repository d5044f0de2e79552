from spacy_weakccg.grammar.derivation import from_steps


def test_a_derivation_gives_brackets_spans_and_heads():
    steps = [" np/n", " n/n", " n", "> n", "> np", r" s\np", "< s"]
    tree = from_steps("\t".join(["1", *steps]), ["the", "old", "dog", "sleeps"])
    assert repr(tree) == r"(s (np (np/n the) (n (n/n old) (n dog))) (s\np sleeps))"
    assert [(i, j) for node, i, j in tree.spans() if node.children] == [(1, 3), (0, 3), (0, 4)]
    assert tree.heads() == [3, 2, 0, 3]
    assert not tree.is_fallback


def test_glue_takes_its_head_s_category_and_marks_a_fallback():
    tree = from_steps("\t".join(["1", *[" N", " S", "glue> "]]), ["well", "go"])
    assert (tree.label, tree.heads(), tree.is_fallback) == ("S", [1, 1], True)


def test_a_derivation_may_be_deeper_than_the_call_stack():
    tree = from_steps("1" + "\t N/N" * 3000 + "\t N" + "\t> N" * 3000, ["big"] * 3000 + ["dog"])
    assert tree.heads() == [3000] * 3001
