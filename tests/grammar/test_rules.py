from itertools import product

import pytest

from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.grammar.category import parse_category
from spacy_weakccg.grammar.rules import BINARY_RULES, LEFT, RIGHT, RuleSet, combine, head_child

#: Each rule's left child, right child and result.
SCHEMAS = {
    ">": r"A/B B A",
    "<": r"B A\B A",
    ">B": r"A/B B/C A/C",
    "<B": r"B\C A\B A\C",
    ">Bx": r"A/B B\C A\C",
    "<Bx": r"B/C A\B A/C",
    ">B2": r"A/B B/C\D A/C\D",
    "<B2": r"B\C/D A\B A\C/D",
    ">Bx2": r"A/B B\C/D A\C/D",
    "<Bx2": r"B/C/D A\B A/C/D",
    ">B3": r"A/B B/C/D/E A/C/D/E",
    "<B3": r"B\C/D/E A\B A\C/D/E",
    ">Bx3": r"A/B B\C/D/E A\C/D/E",
    "<Bx3": r"B/C/D/E A\B A/C/D/E",
    "lp": "LRB A A",
    "rp": "A . A",
    "conj": "conj A A[conj]",
    "comma": ", A A[conj]",
    "&": "A A[conj] A",
    "merge": "A A A",
}


def read(text):
    return map(parse_category, text.split())


@pytest.mark.parametrize("name", BINARY_RULES)
def test_each_rule_fits_its_own_schema_alone(name):
    left, right, result = read(SCHEMAS[name])
    also = {"lp": right} if name == "comma" else {}
    assert dict(combine(left, right)) == {name: result, **also}


@pytest.mark.parametrize(
    ("name", "step"),
    [
        ("<", r"S[dcl]\NP (S\NP)\(S\NP) S[dcl]\NP"),
        ("<Bx", r"(S[b]\NP)/NP (S\NP)\(S\NP) (S[b]\NP)/NP"),
        (">B", r"S[X]/(S[X]\NP) (S[dcl]\NP)/NP S[dcl]/NP"),
    ],
)
def test_modifiers_and_variables_pass_features_on(name, step):
    left, right, result = read(step)
    assert BINARY_RULES[name](left, right) == result


@pytest.mark.parametrize("pair", ["N NP/N", r"S\NP NP", "S[em]/S[dcl] S[b]", "NP N[conj]", ". ."])
def test_pairs_that_no_rule_joins(pair):
    assert not list(combine(*read(pair)))


def test_keys_never_hide_a_combination(categories):
    for left, right in product(categories[-80:], repeat=2):
        for name, _ in combine(left, right):
            rule = BINARY_RULES[name]
            assert rule.key(left, LEFT) == rule.key(right, RIGHT) is not None


@pytest.mark.parametrize(
    ("name", "pair", "side"),
    [
        (">", "NP/N N", LEFT),
        (">", "N/N N", RIGHT),
        ("<", r"NP S\NP", RIGHT),
        ("<", r"S S\S", LEFT),
        (">B", r"S[X]/(S[X]\NP) (S\NP)/NP", RIGHT),
        ("rp", "S .", LEFT),
        ("lp", ", S", RIGHT),
        ("conj", "conj NP", LEFT),
        ("&", "NP NP[conj]", LEFT),
    ],
)
def test_heads(name, pair, side):
    assert head_child(name, *read(pair)) == side


@pytest.mark.parametrize(
    ("unary", "step", "name"),
    [
        ("bare-noun", "N[num] NP", "lex"),
        ("reduced-relative", r"S[pss]\NP NP\NP", "lex"),
        ("raise-subject", r"NP S[X]/(S[X]\NP)", "T"),
        ("S[X] => NP[X]", "S[em] NP[em]", "lex"),
    ],
)
def test_unary_rules(unary, step, name):
    source, result = read(step)
    assert list(RuleSet(unary=[unary]).rewrite(source)) == [(name, result)]


def test_a_root_covers_features_and_either_slash():
    is_root = RuleSet(roots=["S", "S[b]|NP"]).is_root
    assert all(map(is_root, read(r"S[q] S[b]\NP S[b]/NP")))
    assert not any(map(is_root, read(r"NP S[dcl]\NP")))


@pytest.mark.parametrize("kind", ["binary", "unary"])
def test_an_unknown_rule_is_named(kind):
    with pytest.raises(WeakCCGError, match="'swap' is no rule"):
        RuleSet(**{kind: ["swap"]})
