r"""Derivations as the Prolog terms of Boxer, the Parallel Meaning Bank and CCGweb.

ccg(1,
 ba(s,
  t(np, 'We', [lemma:'we']),
  t(s\np, 'sleep', []))).
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from ...annotation.sentence import Sentence
from ...grammar.category import BACKWARD, Category, Conjunct, Functor, parse_category, spell
from ...grammar.derivation import Derivation
from ...grammar.inference import OTHER, infer_rule
from ...grammar.rules import CHANGE, GLUE_LEFT, GLUE_RIGHT, RAISE
from ..text import Line, quote

OPENING = re.compile(r"\s*ccg\(\s*\d+\s*,")
#: What Prolog needs before a file's first term. The feature X is a variable there.
PREAMBLE = r""":- encoding(utf8).
:- op(601, xfx, (/)).
:- op(601, xfx, (\)).
:- multifile(ccg/2).
:- style_check(-singleton).

"""

#: The name of each rule's term. The last four are our own.
_NAMES = {
    **{">": "fa", "<": "ba", ">B": "fc", "<B": "bc", ">Bx": "fxc", "<Bx": "bxc"},
    **{">B2": "gfc", "<B2": "gbc", ">Bx2": "gfxc", "<Bx2": "gbxc"},
    **{">B3": "gfc", "<B3": "gbc", ">Bx3": "gfxc", "<Bx3": "gbxc"},
    **{"lp": "lp", "rp": "rp", "conj": "conj", "comma": "conj", "&": "ba"},
    **{CHANGE: "lx", RAISE: "lx"},
    **{"merge": "merge", OTHER: "other", GLUE_LEFT: "lglue", GLUE_RIGHT: "rglue"},
}
#: The rules that categories alone do not tell.
_STATED = {_NAMES[rule]: rule for rule in ("merge", OTHER, GLUE_LEFT, GLUE_RIGHT)}
_CHILDREN = {
    **dict.fromkeys([*_NAMES.values(), "ltc", "rtc", "fx", "bx", "gfx", "gbx"], 2),
    **dict.fromkeys(["ccg", "lx", "tr", "ftr", "btr"], 1),
    "t": 0,
}
_FALLBACK = "% fallback"
_MARKS = {"comma": ",", "period": ".", "semi": ";"}

_QUOTED = r"'(?:[^'\\]|\\.|'')*+'"
_TOKEN = re.compile(
    rf"""(?P<open>\w+)\( | (?P<close>\)(?:\s*\.)?) | (?P<quoted>{_QUOTED})
       | \[(?:{_QUOTED}|[^\]'])*+\] | , | %.* | :-.*
       | (?P<bare>\w++(?=\s*\))|[^\s,'][^,']*+(?=,)) | (?P<stray>\S+)""",
    re.VERBOSE,
)
_CONTROLS = {"n": "\n", "r": "\r", "t": "\t"}
_ESCAPES = {c: "\\" + e for e, c in (_CONTROLS | {"'": "'", "\\": "\\"}).items()}
#: Also the control characters, and those that some programs take for the end of a line.
_ESCAPED = re.compile(r"['\\\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff]")
_PLAIN_ATOM = re.compile(r"[a-z][a-z0-9_]*(?::(?:[a-z][a-z0-9_]*|X))?")
#: The operators of SWI-Prolog that are words.
_OPERATORS = {
    *("as", "discontiguous", "div", "divmod", "dynamic", "initialization", "is", "meta_predicate"),
    *("mod", "module_transparent", "multifile", "public", "rdiv", "rem", "table", "tdiv"),
    *("thread_initialization", "thread_local", "tnot", "volatile", "xor"),
}


@dataclass
class _Term:
    name: str
    line: Line
    values: list[str] = field(default_factory=list)
    children: list[Derivation] = field(default_factory=list)


def parse_boxer(lines: Iterable[Line]) -> Iterator[Sentence]:
    opened: list[_Term] = []
    forced = False
    for line in lines:
        forced |= line.text.strip() == _FALLBACK
        for token in _TOKEN.finditer(line.text):
            if not token.lastgroup:  # a comma, a comment, a directive or a word's attributes
                continue
            if token["open"] == "ccg" and opened:
                raise _unclosed(opened)
            if token["open"] in _CHILDREN and (opened or token["open"] == "ccg"):
                opened.append(_Term(token["open"], line))
            elif not opened or token["open"] or token["stray"]:
                raise line.error(
                    f"unexpected {quote(token[0])}; a derivation is ccg(1, NODE). and a node is "
                    "like fa(category, NODE, NODE) or t(category, 'word', [])"
                )
            elif token["close"]:
                term = opened.pop()
                if opened:
                    opened[-1].children.append(_node(term))
                else:
                    root, forced = replace(_children(term)[0], forced=forced), False
                    yield Sentence.of_derivation(root, term.line.source)
            else:
                opened[-1].values.append(token["quoted"] or "".join(token[0].split()))
    if opened:
        raise _unclosed(opened)


def format_boxer(derivation: Derivation, number: int = 1) -> str:
    """A term and the blank line after it, so that derivations can be concatenated.

    A file that Prolog is to load starts with `PREAMBLE`.
    """
    stack: list[str] = []
    for node in derivation:
        if not node.children:
            stack.append(f"t({_spell(node.category)}, {_quoted(node.word)}, [])")
            continue
        category, name, first = node.category, _NAMES[node.rule], -len(node.children)
        if isinstance(category, Conjunct):
            category = Functor(category.category, BACKWARD, category.category)
        shown = [category, node.children[-1].category] if name in ("lx", "conj") else [category]
        children = _indented(",\n".join(stack[first:]))
        stack[first:] = [f"{name}({', '.join(map(_spell, shown))},\n{children})"]
    comment = f"{_FALLBACK}\n" if derivation.forced else ""
    return f"{comment}ccg({number},\n{_indented(stack[0])}).\n\n"


def _indented(text: str) -> str:
    return " " + text.replace("\n", "\n ")


def _unclosed(opened: list[_Term]) -> Exception:
    return opened[0].line.error("this derivation is not closed; end it with ')' for each '('")


def _children(term: _Term) -> tuple[Derivation, ...]:
    if len(term.children) != (wanted := _CHILDREN[term.name]):
        raise term.line.error(
            f"{term.name}(...) takes {wanted} nodes, but has {len(term.children)}; "
            "check its brackets"
        )
    return tuple(term.children)


def _node(term: _Term) -> Derivation:
    children = _children(term)
    if len(term.values) < (1 if children else 2):
        missing = "word" if term.values else "category"
        raise term.line.error(f"{term.name}(...) has no {missing}; write t(category, 'word', [])")
    label = _MARKS.get(term.values[0]) or _unquoted(term.values[0])
    term.line.check(label, parse_category)
    category = parse_category(label)
    if not children:
        if not (word := _unquoted(term.values[1])).strip():
            raise term.line.error("the word is empty; write it between the quotes")
        return Derivation(category, word=word, notation="pmb")
    # Boxer writes a conjunct X[conj] as X\X, also where it only takes in punctuation.
    kept = children[0 if term.name in ("rp", "lglue") else -1].category
    passes_on = term.name in ("lp", "rp", "lglue", "rglue") and isinstance(kept, Conjunct)
    if isinstance(category, Functor) and (term.name == "conj" or passes_on):
        category = Conjunct(category.argument)
    rule = _STATED.get(term.name) or infer_rule(category, children)
    return Derivation(category, rule, children, notation="pmb")


def _spell(category: Category) -> str:
    label = spell(category, "pmb")
    # Any other category is one quoted atom, as Prolog would misread or refuse it.
    is_plain = label not in _MARKS and all(
        _PLAIN_ATOM.fullmatch(atom) and _OPERATORS.isdisjoint(atom.split(":"))
        for atom in re.findall(r"[^/\\()]+", label)
    )
    names = (name for name, mark in _MARKS.items() if mark == label)
    return next(names, label if is_plain else _quoted(label))


def _quoted(text: str) -> str:
    escaped = _ESCAPED.sub(lambda m: _ESCAPES.get(m[0]) or f"\\u{ord(m[0]):04x}", text)
    return f"'{escaped}'"


def _unquoted(value: str) -> str:
    if not value.startswith("'"):
        return value
    return re.sub(r"\\u(?![dD][89a-fA-F])([0-9a-fA-F]{4})|\\(.)|''", _character, value[1:-1])


def _character(escape: re.Match[str]) -> str:
    code, letter = escape.groups()
    return chr(int(code, 16)) if code else _CONTROLS.get(letter, letter or "'")
