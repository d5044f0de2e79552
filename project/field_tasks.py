"""The whole job, as files that a linguist would bring: `field` and `interlinear`."""

import random
import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.formats.corpora.block import Block, comment_name, read_blocks
from spacy_weakccg.formats.corpora.row import Row
from spacy_weakccg.formats.dictionary import write_dictionary
from spacy_weakccg.formats.text import write_lines

from .prose import in_paragraphs
from .tasks import APERTIUM, TREEBANKS
from .word_lists import expanded, headwords

FIELD = {"cy": TREEBANKS["cy"], "af": TREEBANKS["af"], "be": "UD_Belarusian-HSE/be_hse"}
FIELD |= {"wo": TREEBANKS["wo"]}
INTERLINEAR = {
    "say": "UD_Zaar-Autogramm/say_autogramm",
    "gya": "UD_Northwest_Gbaya-Autogramm/gya_autogramm",
    "pay": "UD_Pesh-ChibErgIS/pay_chibergis",
}
#: Where Debian's apertium-bel-rus puts it.
BELARUSIAN = Path("/usr/share/apertium/apertium-bel-rus/bel-rus.automorf.bin")
WOLOF = Path("lexicons/wol-fra.tei")
_HEADWORDS = 200
#: A hint has the fewest values that cover this share of a word's tokens, and so many at most.
_COVERED, _MOST_VALUES = 0.85, 3
_KEPT_COMMENT = re.compile(r"sent_id|text|text_[a-z]{2,3}")


@dataclass(frozen=True)
class Given:
    """What there is beside the text."""

    dictionary: bool = True
    trees: int = 0
    hints: int = 0
    #: The share of the hints that are another word's.
    wrong: float = 0.0


def sources(language: str) -> list[Path]:
    """The task's files, within the data folder."""
    lexicon = {**APERTIUM, "wo": str(WOLOF)}.get(language)
    folder = Path("ud", (FIELD | INTERLINEAR)[language]).parent
    return [folder, Path(lexicon)] if lexicon else [folder]


def write_field_task(
    language: str, given: Given, data: Path, split: str, folder: Path
) -> list[str]:
    """Write `input` to parse and `gold.conllu`, and return the options of `train`."""
    train, gold = _parts(language, data, split)
    _write(folder / "gold.conllu", gold)
    if language in FIELD:
        for name, blocks in (("raw.txt", train), ("input.txt", gold)):
            paragraphs = in_paragraphs([block.text for block in blocks])
            write_lines(folder / name, [line for text in paragraphs for line in (text, "")])
        options = {"--raw": folder / "raw.txt"}
    else:
        _write(folder / "raw.conllu", [*map(_glossed, train + gold)])
        _write(folder / "input.conllu", [*map(_glossed, gold)])
        options = {"--raw": folder / "raw.conllu"}
    if given.dictionary:
        options["--pos-dict"] = _dictionary(language, train, data, folder)
    if given.trees:
        options["--trees"] = _write(folder / "trees.conllu", _drawn(train, given.trees))
    arguments = [str(part) for pair in options.items() for part in pair]
    if given.hints:
        write_lines(folder / "hints.tsv", map("\t".join, hints(train, given)))
        arguments += ["--pos-dict", str(folder / "hints.tsv")]
    return arguments


def tree_words(language: str, trees: int, data: Path, split: str) -> int:
    """How many words so many of the task's trees have."""
    return sum(len(block.words) for block in _drawn(_parts(language, data, split)[0], trees))


def _drawn(blocks: list[Block], size: int) -> list[Block]:
    random.Random(0).shuffle(shuffled := blocks.copy())
    return shuffled[:size]


def hints(train: list[Block], given: Given) -> list[list[str]]:
    """A sheet of the commonest words, such as a linguist who knows UD well might fill in."""
    seen: dict[str, list[Counter[str]]] = defaultdict(lambda: [Counter() for _ in range(3)])
    for words in (block.words for block in train):
        for row in (row for row in words if any(map(str.isalpha, row.form))):
            tags, relations, marked = seen[row.form.lower()]
            tags[row.upos] += 1
            relations[_relation(row)] += 1
            if _relation(row) in ("case", "mark"):
                marked[_relation(words[int(row.head) - 1])] += 1
    listed = sorted(seen, key=lambda word: (-seen[word][0].total(), word))[: given.hints]
    cells, rng = {word: [*map(_cell, seen[word])] for word in listed}, random.Random(0)
    right = cells.copy()
    for word in rng.sample(listed, round(given.wrong * len(listed))):
        cells[word] = rng.choice([other for other in right.values() if other != right[word]])
    return [["word", "tag", "relation", "head relation"], *([w, *cells[w]] for w in listed)]


def _relation(row: Row) -> str:
    return row.label.partition(":")[0]


def _cell(counts: Counter[str]) -> str:
    ranked = sorted(counts, key=lambda value: (-counts[value], value))
    for size in range(1, _MOST_VALUES + 1):
        if sum(map(counts.__getitem__, ranked[:size])) >= _COVERED * counts.total():
            return " ".join(ranked[:size])
    return ""


def _parts(language: str, data: Path, split: str) -> tuple[list[Block], list[Block]]:
    """What teaches, and what is scored. Where no dev file is free, dev is cut from the former."""

    def part(which: str) -> list[Block]:
        return read_blocks(data / "ud" / f"{(FIELD | INTERLINEAR)[language]}-ud-{which}.conllu")

    if language in INTERLINEAR:
        blocks = part("test")
        end = len(blocks) if split == "test" else len(blocks) // 2
        return blocks[: end // 2], blocks[end // 2 : end]
    if language != "be":
        return part("train"), part(split)
    dev = part("dev")
    if split == "test":
        return dev, part("test")
    paragraphs = [dev[start : start + 5] for start in range(0, len(dev), 5)]
    train = [block for i, own in enumerate(paragraphs) if i % 3 for block in own]
    return train, [block for own in paragraphs[::3] for block in own]


def _dictionary(language: str, train: list[Block], data: Path, folder: Path) -> Path:
    if language in APERTIUM:
        (path := folder / "dictionary.txt").write_bytes(expanded(data / APERTIUM[language]))
    elif language in INTERLINEAR:
        entries = headwords((block.sentence() for block in train), _HEADWORDS)
        write_dictionary(path := folder / "dictionary.tsv", entries)
    elif not (path := BELARUSIAN if language == "be" else data / WOLOF).is_file():
        raise WeakCCGError(f"This task needs {path}; Belarusian's is in apertium-bel-rus.")
    return path.absolute()


def _glossed(block: Block) -> Block:
    """Only IDs, forms, glosses, spacing and translations."""
    rows = [Row(row.id, row.form) for row in block.rows]
    for row, source in zip(rows, block.rows):
        for name in ("Gloss", "SpaceAfter"):
            row.put(name, source.get(name))
    comments = [line for line in block.comments if _KEPT_COMMENT.fullmatch(comment_name(line))]
    return Block(comments, rows)


def _write(path: Path, blocks: list[Block]) -> Path:
    write_lines(path, [str(block)[:-1] for block in blocks])
    return path
