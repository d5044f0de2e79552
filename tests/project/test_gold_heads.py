import pytest

from project.gold_heads import gold_heads


@pytest.mark.parametrize(
    ("sentence", "heads"),
    [
        (r"the|np/n old|n/n dog|n barks|s:dcl\np .|.", [3, 2, 0, 3, None]),
        (r"cats|n and|conj dogs|n play|s:dcl\np", [3, 0, 1, 3]),
        (r"we|np do|(s:dcl\np)/(s:b\np) n't|(s\np)\(s\np) go|s:b\np", [1, 1, 1, 1]),
        (r"dogs|n chased|s:pss\np bark|s:dcl\np", [2, 0, 2]),
        (r"is|(s:q/(s:adj\np))/np it|np red|s:adj\np ?|s:q\s:q", [0, 0, 0, None]),
        (r"go|s:b\np !|.", [0, None]),
        (r"we|np can|(s:dcl\np)/(s:b\np) go|s:b\np now|(s\np)\(s\np)", None),
        (r"we|np to|pp/np", None),
        (".|.", None),
    ],
)
def test_heads(sentence, heads):
    words, supertags = zip(*(token.split("|") for token in sentence.split()))
    assert gold_heads(words, supertags) == heads
