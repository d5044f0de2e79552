"""Statements of word order, as the side on which the head of each relation lies."""

import re

LEFT, RIGHT = "left", "right"

#: Each dependent's relations, and the heads that a grammar names beside it.
_DEPENDENTS = {
    "subject": ("nsubj", "verb"),
    "object": ("obj", "verb"),
    "oblique": ("obl", "verb"),
    "adverb": ("advmod", "verb"),
    "auxiliary": ("aux", "verb"),
    "copula": ("cop", "predicate"),
    "subordinator": ("mark", "clause"),
    "adposition": ("case", "noun"),
    "adjective": ("amod", "noun"),
    "determiner": ("det", "noun"),
    "numeral": ("nummod", "noun"),
    "genitive": ("nmod", "noun"),
    "possessor": ("nmod", "noun"),
    "relative clause": ("acl", "noun"),
}
_ADPOSITIONS = {"preposition": RIGHT, "postposition": LEFT}
_CLAUSES = ("SOV", "SVO", "VSO", "VOS", "OVS", "OSV", "SV", "VS", "OV", "VO")
_PAIR = re.compile(r"(.+?)s? (before|after) (?:the |its )?(.+?)s?")
ADVICE = (
    "write an order such as SOV, prepositions, postpositions or adjective after noun; before or "
    "after its head may come: " + ", ".join(f"{d} ({h})" for d, (_, h) in _DEPENDENTS.items())
)


def head_sides(statement: str) -> dict[str, str]:
    """Nothing if the statement is not understood.

    >>> head_sides("SVO"), head_sides("adjective after noun")
    ({'nsubj': 'right', 'obj': 'left'}, {'amod': 'left'})
    """
    if (order := statement.strip().upper()) in _CLAUSES:
        places = {"nsubj": order.find("S"), "obj": order.find("O")}
        return {r: RIGHT if at < order.index("V") else LEFT for r, at in places.items() if at >= 0}
    words = " ".join(statement.lower().split()).replace("auxiliaries", "auxiliary")
    if side := _ADPOSITIONS.get(words.removesuffix("s")):
        return {"case": side}
    if match := _PAIR.fullmatch(words):
        first, place, second = match.groups()
        for dependent, head, right in ((first, second, "before"), (second, first, "after")):
            relation, usual = _DEPENDENTS.get(dependent, ("", ""))
            if relation and head in (usual, "head"):
                return {relation: RIGHT if place == right else LEFT}
    return {}
