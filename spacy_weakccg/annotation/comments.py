"""What a file says of a whole sentence, under the names that UD's treebanks give their comments."""

import re
from collections.abc import Mapping

SPEAKER, SOUND, TIMES = "speaker_id", "sound_url", "sent_timecode"
#: A sentence with one of these starts a document or a paragraph.
OPENING = ("newdoc", "newdoc id", "newpar", "newpar id")
#: What is true of each part of an utterance. Its times then enclose the part.
OF_EVERY_PART = (SPEAKER, SOUND, TIMES)

_TRANSLATION = re.compile(r"text[_\[](?!ipa|raw)[a-z]{2,3}(-\w+)*\]?|translation(_.+)?")


def translation_in(comments: Mapping[str, str]) -> str:
    """The English one, or else the first; or nothing."""
    names = ("text_en", *filter(_TRANSLATION.fullmatch, comments))
    return next(filter(None, map(comments.get, names)), "")


def of_every_part(comments: Mapping[str, str]) -> dict[str, str]:
    return {name: value for name, value in comments.items() if name in OF_EVERY_PART}
