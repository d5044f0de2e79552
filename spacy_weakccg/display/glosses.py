"""The lines of interlinear text that go under a sentence's words."""

from collections.abc import Sequence

from spacy.tokens import Span

from ..annotation.layers import GLOSS, MORPHEME_GLOSSES, MORPHEMES
from ..documents.extensions import stored, word_of


def gloss_lines(sentence: Span) -> list[Sequence[str]]:
    """For each word, its morphemes if any word has several, and its gloss; or else nothing."""
    tokens = [token for token in sentence if not token.is_space]
    morphemes, of_morphemes, of_words = (
        [stored(token, kind.extension) or "" for token in tokens]
        for kind in (MORPHEMES, MORPHEME_GLOSSES, GLOSS)
    )
    words = [word_of(token) for token in tokens]
    is_cut = any(own and own.casefold() != word.casefold() for own, word in zip(morphemes, words))
    pairs = zip(of_morphemes, of_words) if is_cut else zip(of_words, of_morphemes)
    glosses = [first or second for first, second in pairs]
    cut = [own or (word if gloss else "") for own, word, gloss in zip(morphemes, words, glosses)]
    lines = [cut] * is_cut + [glosses] * any(glosses)
    return list(zip(*lines)) or [()] * len(tokens)


def quoted_translation(sentence: Span) -> str:
    """In single quotes, as linguists print it."""
    text = " ".join(sentence._.translation.split())
    return f"‘{text}’" if text and text[0] + text[-1] not in ("‘’", "''", "“”", '""') else text
