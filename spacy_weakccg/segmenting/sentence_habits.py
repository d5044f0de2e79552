"""What is kept of a language's way of writing sentences."""

from dataclasses import dataclass

#: A word of at most this many letters may be an abbreviation that the text did not show.
SHORT = 3


@dataclass(frozen=True)
class Habits:
    """Words are case-folded, and without their full stops."""

    #: Marks that end sentences besides Unicode's terminals.
    terminals: str = ""
    #: Those of Unicode's terminals, and the ellipsis, that are more often pauses.
    pauses: str = ""
    abbreviations: frozenset[str] = frozenset()
    #: Those that are apt to end a sentence, as `etc` is and `Dr` is not.
    closing: frozenset[str] = frozenset()
    #: Words that show a new sentence even after an abbreviation.
    starters: frozenset[str] = frozenset()
    #: Words that carry a sentence on after quoted speech, such as `said`.
    continuers: frozenset[str] = frozenset()
    #: Capitals that are words, and so not initials.
    letter_words: frozenset[str] = frozenset()
    #: Letters without case that a full stop makes initials.
    initials: frozenset[str] = frozenset()
    #: How sentences end that have no terminal, and the words whose capital shows the next.
    endings: str = ""
    openers: frozenset[str] = frozenset()
    #: The short words that are known; none if the text was too small to tell.
    short_words: frozenset[str] = frozenset()
    #: Whether sentences often start with a small letter.
    small_starts: bool = False
    #: Whether a full stop makes a number an ordinal.
    ordinals: bool = False
