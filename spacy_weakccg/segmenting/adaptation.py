"""Teaching spaCy's tokenizer to split text as the training data is split.

All that is learnt is special cases and patterns, which the tokenizer saves by itself.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import chain

from spacy.language import Language
from spacy.tokenizer import Tokenizer

from ..sentence import Sentence

#: Components that have learnt nothing from the tokenizer as it was, or that teach it themselves.
_ADAPTABLE = {"weak_tagger", "weak_supertagger", "weak_ccg_parser", "sentencizer"}
#: How many different words make a pattern apply to unseen words too.
_PRODUCTIVE = 10
#: A longer token is debris, and a special case takes quadratic time in its length.
_LONGEST = 1000

_APOSTROPHE, _LETTER = "['’]", r"[^\W\d_]"
_ELIDED = rf"{_LETTER}+{_APOSTROPHE}"
_CLITIC = rf"n{_APOSTROPHE}t|{_APOSTROPHE}{_LETTER}{{1,3}}"
_CONTRACTED = rf"{_ELIDED}{_LETTER}+"
_HYPHENATED = rf"{_LETTER}+(?:-{_LETTER}+)+"


def adapt_tokenizer(nlp: Language, listed: Iterable[str], sentences: Sequence[Sentence]) -> None:
    """Keep these words whole, and split off their clitics, unless the tokenizer is another's."""
    factories = {nlp.get_pipe_meta(name).factory for name in nlp.component_names}
    if type(nlp.tokenizer) is not Tokenizer or not factories <= _ADAPTABLE:
        return
    counts = Counter(chain.from_iterable(sentence.words for sentence in sentences))
    words = {word for word in chain(listed, counts) if word.split() == [word]}
    words = {word for word in words if len(word) <= _LONGEST}
    _split_after_elisions(nlp.tokenizer, words)
    _split_before_clitics(nlp.tokenizer, words)
    _keep_hyphens(nlp.tokenizer, counts)
    _keep_whole(nlp.tokenizer, words - _stray_full_stops(words, counts, sentences))


def _split_after_elisions(tokenizer: Tokenizer, words: set[str]) -> None:
    """Malagasy `amin'ny` is `amin'` and `ny`."""
    if elided := _matching(_ELIDED, words):
        is_rule = len(elided) >= max(_PRODUCTIVE, len(_matching(_CONTRACTED, words)))
        pattern = _ELIDED if is_rule else _any_of(elided)
        _extend(tokenizer, "prefix_search", rf"^{pattern}(?=\w)")
        _extend(tokenizer, "token_match", rf"^{pattern}$")
        if is_rule:  # also at the end of a compound, which no prefix reaches
            _extend(tokenizer, "infix_finditer", rf"(?<={_LETTER}{_APOSTROPHE})(?={_LETTER})")


def _split_before_clitics(tokenizer: Tokenizer, words: set[str]) -> None:
    """English `don't` is `do` and `n't`."""
    if clitics := _matching(_CLITIC, words):
        _extend(tokenizer, "suffix_search", rf"(?<=\w){_any_of(clitics)}$")
        _extend(tokenizer, "token_match", rf"^{_any_of(clitics)}$")


def _keep_hyphens(tokenizer: Tokenizer, counts: Counter[str]) -> None:
    compounds = _matching(_HYPHENATED, counts)
    whole, split = sum(counts[word] for word in compounds), counts["-"] + counts["@-@"]
    if len(compounds) >= _PRODUCTIVE and whole > split:
        _extend(tokenizer, "token_match", rf"^{_HYPHENATED}$")


def _stray_full_stops(
    words: set[str], counts: Counter[str], sentences: Sequence[Sentence]
) -> set[str]:
    """Words such as `no.` that more often end a sentence. Kept whole, they would hide its end."""
    endings = Counter("".join(s.words[-2:]) for s in sentences if s.words[1:][-1:] == ["."])
    dotted = (word for word in words if word.endswith(".") and word[:-1].isalpha())
    return {word for word in dotted if word[:-1] in words and counts[word] <= endings[word]}


def _keep_whole(tokenizer: Tokenizer, words: set[str]) -> None:
    rules = tokenizer.rules or {}
    # A word of letters alone is split only by a special case, such as English `cannot`.
    forms = {form for word in words for form in (word, word[0].upper() + word[1:])}
    doubtful = sorted(form for form in forms if not form.isalpha() or form in rules)
    for form in [form for form in doubtful if len(tokenizer(form)) > 1]:
        tokenizer.add_special_case(form, [{"ORTH": form}])


def _matching(pattern: str, words: Collection[str]) -> list[str]:
    return list(filter(re.compile(pattern, re.IGNORECASE).fullmatch, words))


def _any_of(words: list[str]) -> str:
    """A pattern for words of letters and apostrophes, in any case and with either apostrophe."""
    forms = sorted({re.sub(_APOSTROPHE, _APOSTROPHE, word) for word in words})
    return f"(?i:{'|'.join(forms)})"


def _extend(tokenizer: Tokenizer, setting: str, pattern: str) -> None:
    """Add an alternative to one of the tokenizer's patterns, once."""
    before = getattr(tokenizer, setting)
    old = getattr(before, "__self__", None)
    if before is not None and not isinstance(old, re.Pattern):
        return  # the user's own function
    if old is not None:
        if pattern in old.pattern:
            return
        # Flags such as (?u) are legal only at the very start.
        flags, rest = re.findall(r"(?s)^((?:\(\?[a-z]+\))*)(.*)", old.pattern)[0]
        pattern = f"{flags}{pattern}|{rest}" if rest else pattern
    method = setting.rpartition("_")[2]
    setattr(tokenizer, setting, getattr(re.compile(pattern, old.flags if old else 0), method))
