"""Sentence IDs that are unique in one output, and are the input's own wherever they can be."""

from collections.abc import Iterable

from ..formats.corpora.conllu import without_spaces


class Identifiers:
    def __init__(self, prefix: str = "", taken: Iterable[str | None] = ()) -> None:
        """`taken` has the IDs that the output holds already."""
        self.prefix = prefix
        #: For each ID that is no sentence's number, the last suffix that a repeat of it was given.
        self._named = dict.fromkeys(filter(None, taken), 1)
        #: For each sentence, whether its number is its ID. A stream of any length can afford this.
        self._numbered = bytearray()

    def next(self, reference: str | None) -> str:
        """Without a reference, the sentence's number. Repeats get `-2`, `-3` and so on."""
        if not reference and not self._named:  # so far, and here, numbers alone
            self._numbered.append(True)
            return f"{self.prefix}{len(self._numbered)}"
        wanted = without_spaces(reference or "") or f"{self.prefix}{len(self._numbered) + 1}"
        if wanted.count("/") > 1:  # UD allows one, and only in parallel treebanks
            wanted = wanted.replace("/", "-")
        name = wanted
        while self._is_taken(name):
            self._named[wanted] = self._named.get(wanted, 1) + 1
            name = f"{wanted}-{self._named[wanted]}"
        self._numbered.append(not reference and name == wanted)
        if not self._numbered[-1]:
            self._named[name] = 1
        return name

    def _is_taken(self, name: str) -> bool:
        number = name[len(self.prefix) :] if name.startswith(self.prefix) else ""
        is_number = number.isascii() and number.isdigit() and number[0] != "0" and len(number) < 19
        return name in self._named or (
            is_number and int(number) <= len(self._numbered) and self._numbered[int(number) - 1] > 0
        )
