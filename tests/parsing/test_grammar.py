from itertools import product

from spacy_weakccg.grammar.category import parse_category
from spacy_weakccg.grammar.rules import RuleSet, combine
from spacy_weakccg.parsing.grammar import Grammar


def test_the_productions_are_all_that_the_rules_give():
    lexical = r"N NP/N N/N (S[dcl]\NP)/NP (S\NP)\(S\NP) (NP\NP)/NP conj ,"
    rules = RuleSet(binary=[">", "<", "lp", "rp", "conj", "&", "merge"], unary=["bare-noun"])
    grammar = Grammar.compile(map(parse_category, lexical.split()), rules)
    index = grammar.index
    binary = {
        (index[left], index[right], index[result], name)
        for left, right in product(index, repeat=2)
        for name, result in combine(left, right)
        if name in rules.binary
    }
    unary = (index[parse_category("N")], -1, index[parse_category("NP")], "lex")
    assert set(grammar.productions) == {*binary, unary}
