r"""CCGbank's AUTO format: a header line, then a derivation on one line.

    ID=1 PARSER=GOLD NUMPARSE=1
    (<T S 1 2> (<L NP PRP PRP We NP>) (<L S\NP VBP VBP sleep S\NP>) )

The format names no rules, so they are inferred. Glue cannot be, and the header lists its nodes.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...annotation.sentence import Sentence
from ...grammar.category import Category, notation_of, parse_category, spell
from ...grammar.derivation import Derivation
from ...grammar.inference import as_conjunct, infer_rule
from ...grammar.rules import GLUE_LEFT, GLUE_RIGHT, head_child
from ..text import Line, quote
from .layers import OPEN, escape, known, layer, unescape

OPENING = re.compile(r"\s*\(<[TL]\s")

_STEP = re.compile(
    r"""\s*(?: \(<T \s+(?P<inner>\S+) \s+(?P<head>[01]) \s+(?P<size>[12]) \s*>
             | \(<L \s+(?P<leaf>\S+) \s+(?P<tag>\S+) \s+\S+ \s+(?P<word>\S+) \s+\S+?>\)
             | (?P<close>\)) | (?P<stray>\S+) )""",
    re.VERBOSE,
)
_GLUE = (GLUE_LEFT, GLUE_RIGHT)
_FALLBACK = "FALLBACK=1"
#: What parsers write on every leaf when they have no tags. Among others, POS is the possessive.
_PLACEHOLDERS = ({"POS"}, {"XX"})
_RESERVED = re.compile(r"\s|&(?=#)")


def parse_auto(lines: Iterable[Line]) -> Iterator[Sentence]:
    header = ""
    for line in lines:
        if line.text.lstrip().startswith("ID="):
            header = line.text
        elif line.text.strip():
            glued = "".join(re.findall(r"\bGLUE=(\S+)", header)).split(",")
            yield _sentence(line, glued, forced=_FALLBACK in header.split())
            header = ""


def format_auto(
    derivation: Derivation,
    number: int = 1,
    *,
    tags: Iterable[str | None] | None = None,
    confidence: float | None = None,
) -> str:
    """The two lines of a derivation, in CCGbank's notation."""
    remaining = iter(tags or ())
    stack: list[str] = []
    for node in derivation:
        label, first = spell(node.category), len(stack) - len(node.children)
        if node.children:
            categories = [child.category for child in node.children]
            head = head_child(node.rule, *categories) if len(categories) == 2 else 0
            stack[first:] = [f"(<T {label} {head} {len(categories)}> {' '.join(stack[first:])} )"]
        else:
            tag = escape(next(remaining, None) or OPEN, _RESERVED)
            stack.append(f"(<L {label} {tag} {tag} {escape(node.word, _RESERVED)} {label}>)")
    inner = (node for node in derivation if node.children)
    glued = [str(count) for count, node in enumerate(inner, 1) if node.rule in _GLUE]
    header = [f"ID={number} PARSER=WEAKCCG NUMPARSE=1"]
    header += [f"GLUE={','.join(glued)}"] if glued else []
    header += [_FALLBACK] if derivation.forced else []
    header += [] if confidence is None else [f"CONFIDENCE={confidence}"]
    return f"{' '.join(header)}\n{stack[0]}\n"


def _sentence(line: Line, glued: list[str], forced: bool) -> Sentence:
    """`glued` has the glue nodes, numbered from 1 in the order in which they close."""
    steps = list(_STEP.finditer(line.text))
    notation = notation_of(step["leaf"] for step in steps if step["leaf"])
    nodes: list[Derivation] = []
    opened: list[tuple[re.Match[str], int]] = []
    closed = 0
    for step in steps:
        if step["inner"]:
            opened.append((step, len(nodes)))
        elif step["leaf"]:
            word = unescape(step["word"], "&")
            nodes.append(Derivation(_category(step["leaf"], line), word=word, notation=notation))
        elif step["close"] and opened:
            (node, first), closed = opened.pop(), closed + 1
            category, children = _category(node["inner"], line), tuple(nodes[first:])
            if len(children) != int(node["size"]):
                raise line.error(
                    f"{quote(node[0].strip())} has {len(children)} children; check its brackets"
                )
            is_glue = str(closed) in glued and len(children) == 2
            category = category if is_glue else as_conjunct(category, children)
            rule = _GLUE[int(node["head"])] if is_glue else infer_rule(category, children)
            nodes[first:] = [Derivation(category, rule, children, notation=notation)]
        else:
            raise line.error(
                f"unexpected {quote(line.text[step.start() :].strip())}; a node is "
                "(<T category head children> ... ) or (<L category tag tag word category>)"
            )
    if opened or len(nodes) != 1:
        raise line.error("the brackets do not make one tree; write a whole derivation on each line")
    written = [unescape(step["tag"], "&") for step in steps if step["leaf"]]
    tags = None if set(written) in _PLACEHOLDERS else layer(map(known, written))
    return replace(Sentence.of_derivation(replace(nodes[0], forced=forced), line.source), tags=tags)


def _category(text: str, line: Line) -> Category:
    line.check(text, parse_category)
    return parse_category(text)
