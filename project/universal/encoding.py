"""The sentences of the sources that a head learns from, as an encoder reads them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from spacy_weakccg.encoders import Encoder, gloss_words
from spacy_weakccg.universal.encoder_head import Scaling

from .sources import Source

#: Few encoders have met these. They teach a head when not to listen, for which less text will do.
_RARE = {
    *("Abkhaz", "Bambara", "Beja", "Buryat", "Chukchi", "Coptic", "Erzya", "Faroese", "Guajajara"),
    *("Highland_Puebla_Nahuatl", "Kiche", "Komi_Zyrian", "Manx", "North_Sami", "Yoruba"),
}
#: The multiple of the usual number of pieces that those get, and that a source's glosses get.
_RARE_SHARE, _GLOSS_SHARE = 0.4, 1.5


class Encoded(NamedTuple):
    #: The source's place in the list of sources.
    source: int
    sentences: np.ndarray
    #: float32[their tokens, width]
    block: np.ndarray


def encode(sources: list[Source], encoder: Encoder, pieces: int) -> list[Encoded]:
    """Some of each source's words, and of its glosses if it has them.

    The budget is in the encoder's pieces, which is what its time goes by. A larger one takes the
    same sentences first, so the encoder's cache spares it those.
    """
    chosen = [
        (number, lines)
        for number, source in enumerate(sources)
        for lines in _samples(source, encoder, pieces)
    ]
    # All at once, as only sentences of one length share a batch.
    vectors = encoder.vectors([line for _, lines in chosen for line in lines.values()])
    ends = np.cumsum([sum(map(len, lines.values())) for _, lines in chosen])
    return [
        Encoded(number, np.array(list(lines)), Scaling.of(own).block(own))
        for (number, lines), own in zip(chosen, np.split(vectors, ends[:-1]))
    ]


def _samples(source: Source, encoder: Encoder, pieces: int) -> Iterator[dict[int, list[str]]]:
    """For each form of the source, what the encoder is to read, by the sentence's number."""
    words = [list(tree.words) for tree in source.trees]
    forms = [(words, _RARE_SHARE if source.language in _RARE else 1)]
    glosses = [tree.glosses or [""] * len(tree.words) for tree in source.trees]
    if sum(bool(gloss) for own in glosses for gloss in own) > len(source.text.words) / 2:
        forms.append((list(map(_gloss_line, words, glosses)), _GLOSS_SHARE))
    rng = np.random.default_rng(list(source.language.encode()))
    for lines, share in forms:
        sample, left = {}, share * pieces
        for sentence in rng.permutation(len(lines)).tolist():
            sample[sentence] = lines[sentence]
            if (left := left - encoder.pieces(lines[sentence]).sum()) <= 0:
                break
        yield sample


def _gloss_line(words: list[str], glosses: Sequence[str | None]) -> list[str]:
    """Hausa's gloss for a mark is its tag, which a user's text would not give away."""
    return gloss_words([w if not g or g == "PUNCT" else g for w, g in zip(words, glosses)])
