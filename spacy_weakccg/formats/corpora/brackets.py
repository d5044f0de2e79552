r"""Partly bracketed sentences, one a line: `( the man ) ate ( spaghetti ( with cheese ) )`.

Brackets stand between spaces. The words `(` and `)` are written `\(` and `\)`.
"""

from collections.abc import Iterable, Iterator

from ...annotation.sentence import Sentence
from ..text import Line


def parse_brackets(lines: Iterable[Line]) -> Iterator[Sentence]:
    for line in lines:
        words: list[str] = []
        spans, opened = [], []
        for token in line.tokens():
            if token == "(":
                opened.append(len(words))
            elif token != ")":
                words.append(_word(token, line))
            elif not opened:
                raise line.error(
                    rf"the ')' after word {len(words)} closes nothing; the word is '\)'"
                )
            elif opened[-1] == len(words):
                raise line.error(f"the brackets after word {len(words)} are empty")
            else:
                spans.append((opened.pop(), len(words)))
        if opened:
            raise line.error(
                rf"the '(' before word {opened[-1] + 1} is not closed; the word is '\('"
            )
        if words:
            yield Sentence(words, brackets=sorted(spans), source=line.source)


def parse_bracketed(text: str) -> Sentence:
    """One sentence."""
    return next(parse_brackets([Line(f"'{text}'", 1, text)]), Sentence([]))


def format_brackets(sentence: Sentence) -> str:
    tokens = []
    for i, word in enumerate(sentence.words):
        tokens += ["("] * sum(start == i for start, _ in sentence.brackets)
        tokens.append("\\" + word if _needs_escape(word) else word)
        tokens += [")"] * sum(end == i + 1 for _, end in sentence.brackets)
    return " ".join(tokens)


def _needs_escape(word: str) -> bool:
    bare = word.lstrip("\\")
    return bare.startswith("(") or (bare.endswith(")") and "(" not in bare)


def _word(token: str, line: Line) -> str:
    if not _needs_escape(token):
        return token
    if not token.startswith("\\"):
        raise line.error(rf"put a space beside the bracket in '{token}', or write '\{token}'")
    return token[1:]
