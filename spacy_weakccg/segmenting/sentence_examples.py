"""What sentences with known boundaries show."""

from collections import Counter
from collections.abc import Sequence

from ..annotation.sentence import Sentence
from .sentence_counts import further_marks
from .sentence_gaps import STOPS, fold, gaps, is_small, is_terminal


def shortened(word: str) -> bool:
    """Whether a word is written with a full stop of its own."""
    return len(word) > 1 and word[-1] in STOPS and word[0].isalpha() and word[-2] not in STOPS


class Examples:
    """Words are case-folded."""

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        self.words = {fold(word) for sentence in sentences for word in sentence.words}
        self.first: Counter[str] = Counter()
        self._inner: Counter[str] = Counter()
        self._last: Counter[str] = Counter()
        self._ending: Counter[str] = Counter()
        self._pausing: Counter[str] = Counter()
        self._after_speech: Counter[str] = Counter()
        for sentence in sentences:
            self._add(sentence)
        #: Words whose stop mostly leaves the sentence open, and those whose stop does not.
        self.abbreviations = set(self._inner - self._last)
        self.last_words = set(self._last - self._inner)
        #: Marks that mostly end a sentence, and those that mostly do not.
        self.ending = {m for m, n in self._ending.items() if n > max(self._pausing[m], 1)}
        self.pausing = {m for m, n in self._pausing.items() if n > 2 * self._ending[m] + 2}
        self.continuers = {w for w, n in self._after_speech.items() if w and n > self.first[w]}

    def _add(self, sentence: Sentence) -> None:
        words = [word for word in sentence.words if any(map(str.isalnum, word))]
        self.first.update(map(fold, words[:1]))
        # The stop of a last word may only have been left on it.
        own = [word for word in sentence.words[:-1] if shortened(word)]
        self._inner.update(fold(word[:-1]) for word in own)
        if sentence.words[-1:] == ["."] and words and not shortened(words[-1]):
            self._last[fold(words[-1])] += 1
        text = sentence.text
        for gap in gaps(text, further_marks(text)):
            if gap.end == len(text):
                self._ending[gap.kind] += 1
            elif gap.is_stop:
                if gap.parted and gap.before.isalpha() and is_small(gap.after):
                    self._inner[fold(gap.before)] += 1
            elif gap.parted and not gap.before_small:
                if gap.is_speech and is_terminal(gap.kind):
                    self._after_speech[fold(gap.after)] += gap.after == gap.after.lower()
                else:
                    self._pausing[gap.kind] += 1
