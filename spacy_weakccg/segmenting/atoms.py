"""The first cut of a run of text without spaces, by Unicode's properties alone."""

import regex

from .characters import ATTACHED, LETTER, UNSPACED, any_like, pattern
from .spelling import Spelling

# Lengths are bounded where a failed match would otherwise be tried again from each character.
_IN_ADDRESS = rf"[^\s<>\"\p{{Pi}}\p{{Pf}}\u200b{UNSPACED}[\p{{P}}--\p{{ASCII}}]]"
_URL = rf"(?:[A-Za-z]{{2,10}}://|www\.|mailto:){_IN_ADDRESS}*[{LETTER}/=#]"
_HOST = r"(?:[A-Za-z0-9][A-Za-z0-9\-]{0,62}\.){1,8}[A-Za-z]{2,24}"
_PATH = rf"{_HOST}/{_IN_ADDRESS}*[{LETTER}/]"
_MAIL = rf"{LETTER}[{LETTER}.+\-]{{0,63}}@{_HOST}(?!{LETTER})"
#: Punctuation that ends nothing joins the letters around it: Armenian ՞, Catalan ·, Hebrew ״.
_JOINING = r"[\p{Po}--[\p{Terminal_Punctuation}\p{lb=BA}\p{lb=ID}\p{lb=IN}\p{lb=NS}/\\\"*%¿¡•]]"
_IN_NUMBER = r"(?<=\d)[\p{lb=IS}/٫٬](?=\d)"
#: Unless it parts two sentences that lack a space.
_INNER_STOP = r"(?!(?<=\p{Ll}\p{M}*)\.\p{Lu})\."
_TAG = r"</?[A-Za-z]\w{0,30}+(?![:.@\-])[^\s<>]{0,300}>"
_HANDLE = rf"(?<![{LETTER}#@])[#@]\p{{L}}[{LETTER}{ATTACHED}]*+(?!@)"
_RUN_OF_MARKS = r"[.…]{2,}|[!?]{2,}|(?P<mark>[\p{Pd}*=_+~#<>`'/])(?P=mark)+"
_SYMBOL = rf"\p{{RI}}{{2}}|(?s:.)(?:\u200d\p{{So}}|{ATTACHED})*"


def atom_pattern(spelling: Spelling) -> regex.Pattern[str]:
    """Its matches cover any text. The group `unspaced` is a run that has yet to be segmented."""
    letters = f"{LETTER}[{LETTER}{ATTACHED}]*"
    # Between two numbers, even a mark that is a letter elsewhere makes a range.
    learnt = rf"(?!(?<=\d).\d){any_like(''.join(sorted(spelling.inner)))}"
    apostrophe = any_like("'")
    inner = f"{apostrophe}|{_JOINING}|{_IN_NUMBER}|{_INNER_STOP}|{learnt}"
    initial = any_like("".join(sorted(spelling.initial)))
    final = any_like("".join(sorted(spelling.final)))
    end = rf"(?:(?<!\d){final}(?!\p{{Pd}}{{2}}|(?<=-)-))?"
    word = rf"(?:{initial}(?=\p{{L}}))?{letters}(?:{end}(?:{inner}){letters})*{end}"
    unspaced = f"(?P<unspaced>{UNSPACED}[{UNSPACED}{ATTACHED}]*)"
    fixed = "|".join([_URL, _MAIL, _PATH, *([_TAG, _HANDLE] if spelling.markup else [])])
    return pattern(f"{fixed}|{unspaced}|[\\p{{Cf}}--\\u200b]*{word}|{_RUN_OF_MARKS}|{_SYMBOL}")
