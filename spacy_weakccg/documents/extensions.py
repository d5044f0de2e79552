"""The extension attributes.

Whatever is stored is a string or a number on a token, and says nothing of where the token is. So
it survives DocBin, `n_process`, `Doc.from_docs` and `Span.as_doc`. The rest are getters.
"""

from collections.abc import Iterable
from itertools import repeat
from typing import Any

from spacy.tokens import Span, Token

SUPERTAG = "supertag"
#: The tag of a factorial supertagger's other layer.
SECOND_TAG = "second_tag"
#: `category probability category probability ...`. As in the next two names, the digit is the
#: version of the format.
CANDIDATES = "weakccg1_candidates"
#: The same for the tagger's UPOS tags, where it is in doubt; otherwise empty.
POS_CANDIDATES = "weakccg1_pos"
#: 1 on a token whose supertag the parser was given, and did not choose.
OBEYED = "weakccg1_obeyed"
#: On the first word of a multiword token, how many words it has.
FUSED = "weakccg1_fused"
#: The word that a token stands for, where that is not its text: `fo` for the `ddo` of `iddo`.
WORD = "weakccg1_word"
#: Beside FUSED, the token as it is written, if that is not the text of its words.
WRITTEN = "weakccg1_written"
#: On a sentence's first word, its ID.
SENTENCE_ID = "weakccg1_id"
#: On a sentence's first word, the CoNLL-U that `parse` read it from.
CONLLU = "weakccg1_conllu"
ARC_CONFIDENCE = "arc_confidence"
#: How many tokens away the CCG head is.
HEAD_OFFSET = "weakccg1_head"
#: On a sentence's first word: its confidence, then its steps as `rule category`, children first,
#: each after a tab. A leaf has no rule, and glue has no category.
DERIVATION = "weakccg1_derivation"
#: Those that a component may leave to be worked out later; see `deferred`.
DEFERRED = frozenset(
    {POS_CANDIDATES, SUPERTAG, CANDIDATES, ARC_CONFIDENCE, HEAD_OFFSET, DERIVATION}
)


def keys(name: str, offsets: Iterable[int]) -> Iterable[tuple[str, str, int, None]]:
    """Where `Doc.user_data` keeps an extension of the tokens at these character offsets."""
    return zip(repeat("._."), repeat(name), offsets, repeat(None))


def stored(token: Token, name: str) -> Any:
    return token.doc.user_data.get(("._.", name, token.idx, None))


def word_of(token: Token) -> str:
    return stored(token, WORD) or token.text


def _supertag_probs(token: Token) -> dict[str, float]:
    fields = (stored(token, CANDIDATES) or "").split()
    pairs = zip(fields[::2], map(float, fields[1::2]))
    return dict(sorted(pairs, key=lambda pair: -pair[1]))


def _ccg_head(token: Token) -> int:
    return token.i + (stored(token, HEAD_OFFSET) or 0)


def _set_ccg_head(token: Token, head: int) -> None:
    token._.set(HEAD_OFFSET, head - token.i)


def _stored_tree(span: Span) -> tuple[str, list[str]]:
    """The stored derivation and the words of a span that is one parsed sentence; else nothing."""
    words = [token for token in span if not token.is_space]
    tree = (stored(words[0], DERIVATION) if words else None) or ""
    return tree if tree.count("\t ") == len(words) else "", [word_of(token) for token in words]


def _ccg(span: Span) -> Any:
    from ..grammar.derivation import from_steps

    tree, words = _stored_tree(span)
    return from_steps(tree, words) if tree else None


def _ccg_deps(span: Span) -> list[Any]:
    from ..grammar.predicates import predicate_arguments

    derivation, places = _ccg(span), [token.i for token in span if not token.is_space]
    return [
        found._replace(predicate=places[found.predicate], argument=places[found.argument])
        for found in (predicate_arguments(derivation) if derivation else ())
    ]


def _ccg_confidence(span: Span) -> float:
    return float(_stored_tree(span)[0].partition("\t")[0] or 0)


Token.set_extension(SUPERTAG, default="", force=True)
Token.set_extension(SECOND_TAG, default="", force=True)
Token.set_extension(CANDIDATES, default="", force=True)
Token.set_extension(POS_CANDIDATES, default="", force=True)
Token.set_extension(OBEYED, default=0, force=True)
Token.set_extension(FUSED, default=0, force=True)
Token.set_extension(WRITTEN, default="", force=True)
Token.set_extension(WORD, default="", force=True)
Token.set_extension(SENTENCE_ID, default="", force=True)
Token.set_extension(CONLLU, default="", force=True)
Token.set_extension(ARC_CONFIDENCE, default=0.0, force=True)
Token.set_extension(HEAD_OFFSET, default=0, force=True)
Token.set_extension(DERIVATION, default="", force=True)
Token.set_extension("syntactic_word", getter=word_of, force=True)
Token.set_extension("supertag_probs", getter=_supertag_probs, force=True)
Token.set_extension("ccg_head", getter=_ccg_head, setter=_set_ccg_head, force=True)
Span.set_extension("ccg", getter=_ccg, force=True)
Span.set_extension("ccg_deps", getter=_ccg_deps, force=True)
Span.set_extension("ccg_confidence", getter=_ccg_confidence, force=True)
