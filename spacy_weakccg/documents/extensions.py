"""The extension attributes.

Each is a getter, which gives the value that was set on the token, or else the predicted one (see
`stores`). Whatever is stored is a string or a number, and says nothing of where the token is.
"""

import json
from collections.abc import Iterable, Mapping
from itertools import repeat
from typing import Any

from spacy.tokens import Doc, Span, Token

from ..annotation.comments import translation_in
from ..annotation.layers import PLAIN
from .stores import LENGTH

SUPERTAG = "supertag"
#: The tag of a factorial supertagger's other layer.
SECOND_TAG = "second_tag"
#: `category probability category probability ...`. As in the next two names, the digit is the
#: version of the format.
CANDIDATES = "weakccg1_candidates"
#: The same for the tagger's UPOS tags; empty where `pos_` was given.
POS_CANDIDATES = "weakccg1_pos"
#: The `pos_` that the parser put in place of the tagger's.
RETAGGED = "weakccg4_retagged"
#: 1 on a token whose supertag the parser was given, and did not choose.
OBEYED = "weakccg1_obeyed"
#: On the first word of a multiword token, how many words it has.
FUSED = "weakccg1_fused"
#: The word that a token stands for, where that is not its text: `fo` for the `ddo` of `iddo`.
WORD = "weakccg1_word"
#: On a clitic, its spelling in the dictionary, `=at`, by which the components know it.
CLITIC = "weakccg1_clitic"
#: Beside FUSED, the token as it is written, if that is not the text of its words.
WRITTEN = "weakccg1_written"
#: On a sentence's first word, its ID.
SENTENCE_ID = "weakccg1_id"
#: On a sentence's first word, the CoNLL-U that `parse` read it from.
CONLLU = "weakccg1_conllu"
#: As JSON: on a sentence's first word, its `comments`; and on any word, its `misc`.
COMMENTS, MISC = "weakccg4_comments", "weakccg4_misc"
ARC_CONFIDENCE = "arc_confidence"
#: How many characters away the CCG head starts. Unlike a count of tokens, it outlasts a merge.
HEAD_DISTANCE = "weakccg4_head"
#: How many tokens away it is, in a Doc of format 3 or before.
HEAD_OFFSET = "weakccg1_head"
#: On a sentence's first word: its confidence, then its steps as `rule category`, children first,
#: each after a tab. A leaf has no rule, and glue has no category.
DERIVATION = "weakccg1_derivation"
#: The word's `Record`.
PREDICTED = "weakccg4_predicted"
#: Each extension that is stored, and its default.
STORED: dict[str, Any] = {
    **{layer.extension: "" for layer in PLAIN if layer.extension},
    **dict.fromkeys((SECOND_TAG, CANDIDATES, POS_CANDIDATES, RETAGGED, DERIVATION), ""),
    **dict.fromkeys((WORD, CLITIC, WRITTEN, SENTENCE_ID, CONLLU, COMMENTS, MISC), ""),
    **dict.fromkeys((OBEYED, FUSED, HEAD_DISTANCE, HEAD_OFFSET), 0),
    ARC_CONFIDENCE: 0.0,
    PREDICTED: None,
}
#: Those that come with the text, and so stay on a Doc that is to be parsed anew.
OF_THE_TEXT = {FUSED, WORD, CLITIC, WRITTEN, SENTENCE_ID, COMMENTS, MISC}
OF_THE_TEXT |= {layer.extension for layer in PLAIN if layer.is_input}


def keys(name: str, offsets: Iterable[int]) -> Iterable[tuple[str, str, int, None]]:
    """Where `Doc.user_data` keeps an extension of the tokens at these character offsets."""
    return zip(repeat("._."), repeat(name), offsets, repeat(None))


def stored(token: Token, name: str) -> Any:
    """None if the token has no value. What was predicted is lost when it is merged or split."""
    data, offset = token.doc.user_data, token.idx
    if (value := data.get(("._.", name, offset, None))) is not None:
        return value
    record = data.get(("._.", PREDICTED, offset, None))
    return record.get(name) if record and record.get(LENGTH) == len(token) else None


def has_ccg_head(token: Token) -> bool:
    return stored(token, HEAD_DISTANCE) is not None or stored(token, HEAD_OFFSET) is not None


def word_of(token: Token) -> str:
    return stored(token, WORD) or token.text


def decoded(value: str | None) -> dict[str, str]:
    return json.loads(value) if value else {}


def set_comments(span: Span, comments: Mapping[str, str]) -> None:
    if (first := _first_word(span)) is not None:
        others = dict(comments)
        if id := others.pop("sent_id", None):
            first._.set(SENTENCE_ID, id)
        if others or stored(first, COMMENTS):
            first._.set(COMMENTS, json.dumps(others, ensure_ascii=False))


def _comments(span: Span) -> dict[str, str]:
    if (first := _first_word(span)) is None:
        return {}
    id = stored(first, SENTENCE_ID)
    return ({"sent_id": id} if id else {}) | decoded(stored(first, COMMENTS))


def _translation(span: Span) -> str:
    return translation_in(_comments(span))


def _misc(token: Token) -> dict[str, str]:
    return decoded(stored(token, MISC))


def _first_word(span: Span) -> Token | None:
    return next((token for token in span if not token.is_space), None)


def _supertag_probs(token: Token) -> dict[str, float]:
    fields = (stored(token, CANDIDATES) or "").split()
    pairs = zip(fields[::2], map(float, fields[1::2]))
    return dict(sorted(pairs, key=lambda pair: -pair[1]))


def _ccg_head(token: Token) -> int:
    """The token's own index if it is the root, or has no head in this Doc."""
    doc = token.doc
    if (distance := stored(token, HEAD_DISTANCE)) is not None:
        offset = token.idx + distance
    elif (steps := stored(token, HEAD_OFFSET)) is not None:
        return token.i + steps if 0 <= token.i + steps < len(doc) else token.i
    else:
        offset = _head_of_merged(token)
    is_inside = 0 <= offset < doc[-1].idx + len(doc[-1])
    head = doc.char_span(offset, offset + 1, alignment_mode="expand") if is_inside else None
    return head.start if head else token.i


def _head_of_merged(token: Token) -> int:
    """The offset of the head of the highest of the words that the token was made of."""

    def ancestors(offset: int) -> list[int]:
        found = [offset]
        while record := token.doc.user_data.get(("._.", PREDICTED, found[-1], None)):
            if not (distance := record.get(HEAD_DISTANCE)):
                return [*found, found[-1]]
            found.append(found[-1] + distance)
        return found

    chains = filter(lambda own: own[1:], map(ancestors, range(token.idx, token.idx + len(token))))
    return min(chains, key=len, default=[token.idx] * 2)[1]


def _set_ccg_head(token: Token, head: int) -> None:
    token._.set(HEAD_DISTANCE, token.doc[head].idx - token.idx)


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


def _register(name: str, default: Any) -> None:
    def get(token: Token) -> Any:
        return default if (value := stored(token, name)) is None else value

    def put(token: Token, value: Any) -> None:
        token.doc.user_data["._.", name, token.idx, None] = value

    Token.set_extension(name, getter=get, setter=put, force=True)


def _register_for_json(name: str) -> None:
    """`Doc.to_json` asks no token's getter, only the Doc's, and then copies what is stored."""

    def put(doc: Doc, values: Iterable[Any]) -> None:
        for token, value in zip(doc, values):
            if stored(token, name) is not None or value:
                token._.set(name, value)

    def get(doc: Doc) -> list[Any]:
        put(doc, values := [token._.get(name) for token in doc])
        return values

    Doc.set_extension(name, getter=get, setter=put, force=True)


for _name, _default in STORED.items():
    _register(_name, _default)
_register_for_json(SUPERTAG)
_register_for_json(ARC_CONFIDENCE)
Token.set_extension("syntactic_word", getter=word_of, force=True)
Token.set_extension("supertag_probs", getter=_supertag_probs, force=True)
Token.set_extension("ccg_head", getter=_ccg_head, setter=_set_ccg_head, force=True)
Token.set_extension("misc", getter=_misc, force=True)
Span.set_extension("comments", getter=_comments, setter=set_comments, force=True)
Span.set_extension("translation", getter=_translation, force=True)
Span.set_extension("ccg", getter=_ccg, force=True)
Span.set_extension("ccg_deps", getter=_ccg_deps, force=True)
Span.set_extension("ccg_confidence", getter=_ccg_confidence, force=True)
