"""Word lists of the kinds that are published: headwords, and an Apertium dictionary's forms."""

import shutil
import subprocess
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.errors import InputError, WeakCCGError

#: What a printed dictionary leaves out.
_UNLISTED = frozenset({"PUNCT", "PROPN", "SYM", "X"})


def headwords(sentences: Iterable[Sentence], most: int) -> dict[str, list[str]]:
    """The commonest pairs of lower-cased lemma and UPOS, in an order that hides their counts."""
    counts = Counter(
        ((lemma or word).lower(), tag)
        for s in sentences
        for word, lemma, tag in zip(s.words, s.lemmas or [None] * len(s.words), s.tags or ())
        if tag and tag not in _UNLISTED and any(map(str.isalpha, word))
    )
    entries: dict[str, list[str]] = {}
    for lemma, tag in sorted(sorted(counts, key=lambda pair: (-counts[pair], pair))[:most]):
        entries.setdefault(lemma, []).append(tag)
    return entries


def expanded(dix: Path) -> bytes:
    """All that `lt-expand` prints."""
    if not shutil.which("lt-expand"):
        raise WeakCCGError("This task needs lt-expand; install lttoolbox-dev.")
    done = subprocess.run(["lt-expand", dix.absolute()], capture_output=True, check=False)
    if done.returncode:
        raise InputError(dix, None, f"lt-expand failed: {done.stderr.decode(errors='replace')}")
    return done.stdout
