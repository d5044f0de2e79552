"""The benchmark tasks: what each trains on and what it is scored on."""

import random
import shutil
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TypeVar

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.formats.corpora.brackets import format_brackets
from spacy_weakccg.formats.corpora.conllu import format_conllu
from spacy_weakccg.formats.corpora.pmb import parse_semantic_tags
from spacy_weakccg.formats.corpora.tagged import format_tagged
from spacy_weakccg.formats.corpus import read_sentences
from spacy_weakccg.formats.dictionary import read_dictionary, write_dictionary
from spacy_weakccg.formats.text import read_lines, write_lines

from .gold_heads import gold_brackets, gold_heads
from .prose import in_paragraphs, written
from .word_lists import expanded, headwords

SPLITS = ("dev", "test")
MLG_RAW_TOKENS = 500_000
#: The Malagasy annotator saved the work after each of this many half hours.
MLG_STAGES = 8
MLG_TAG_MAP = Path(__file__).parent / "mlg-tag-map.tsv"
UD_DICTIONARY_WORDS = 1500
#: EWT comes without a training file, so its dev split trains on this much of the dev file.
EWT_TRAINING_SENTENCES = 1500
TREEBANKS = {
    "wo": "UD_Wolof-WTB/wo_wtb",
    "cy": "UD_Welsh-CCG/cy_ccg",
    "ug": "UD_Uyghur-UDT/ug_udt",
    "af": "UD_Afrikaans-AfriBooms/af_afribooms",
    "en": "UD_English-EWT/en_ewt",
}
APERTIUM = {"cy": "lexicons/apertium-cym.cym.dix", "af": "lexicons/apertium-afr.afr.dix"}
SCRIPTS = {
    "ka": "UD_Georgian-GLC/ka_glc-ud-dev.conllu",
    "yo": "UD_Yoruba-YTB/yo_ytb-ud-test.conllu",
    "hy": "UD_Armenian-ArmTDP/hy_armtdp-ud-dev.conllu",
    "hi": "UD_Hindi-PUD/hi_pud-ud-test.conllu",
    "quc": "UD_Kiche-IU/quc_iu-ud-test.conllu",
    "zh": "UD_Chinese-GSDSimp/zh_gsdsimp-ud-dev.conllu",
}

Item = TypeVar("Item")


@dataclass
class Task:
    """The inputs of training, and the `gold` sentences to score."""

    name: str
    raw: list[list[str]]
    pos_dict: dict[str, list[str]] | None = None
    ccg_dict: dict[str, list[str]] | None = None
    tagged: list[Sentence] = field(default_factory=list)
    trees: list[Sentence] = field(default_factory=list)
    gold: list[Sentence] = field(default_factory=list)
    fst: Path | None = None
    external_dict: Path | None = None
    #: Another tag set, for the factorial supertaggers.
    second_dict: dict[str, list[str]] | None = None
    brackets: list[Sentence] = field(default_factory=list)
    tag_map: Path | None = None
    #: In place of `pos_dict`, the content of a file in a format and a tag set of its own.
    published_dict: bytes | None = None
    #: In place of `raw`, paragraphs that are not tokenised; and those that `gold` annotates.
    prose: list[str] = field(default_factory=list)
    gold_prose: list[str] = field(default_factory=list)

    def without_raw(self) -> "Task":
        """Small enough to hand to another process without adding to its measured memory."""
        return replace(self, raw=[], prose=[], brackets=[], published_dict=None)


def load_task(name: str, data: Path, split: str = "dev") -> Task:
    """Build one of `TASKS` from the folder of corpora."""
    _check_name(name)
    if split not in SPLITS:
        raise WeakCCGError(f"there is no split '{split}'; use {' or '.join(SPLITS)}")
    return _LOADERS[name](name, Path(data), split)


def source_folder(name: str) -> Path:
    """Where the task's corpus is, within the data folder."""
    _check_name(name)
    match name.split("-"):
        case ["pmb", language]:
            return Path("pmb", language)
        case ["ud" | "headwords" | "apertium" | "prose", language, *_]:
            return Path("ud", TREEBANKS[language]).parent
        case ["published"]:
            return source_folder("prose-cy")
        case ["scripts", language]:
            return Path("ud-sources", SCRIPTS[language]).parent
    return Path("malagasy")


def source_paths(name: str) -> list[Path]:
    """The task's corpus, and any dictionary from elsewhere."""
    if name == "published":
        return source_paths("apertium-cy")
    folder, (kind, _, language) = source_folder(name), name.partition("-")
    return [folder, Path(APERTIUM[language])] if kind == "apertium" else [folder]


def write_task(task: Task, folder: Path) -> None:
    """Write a task's files. Those that it has no data for are removed, lest they be stale."""
    folder.mkdir(parents=True, exist_ok=True)
    dictionaries = {
        "pos-dict.tsv": task.pos_dict,
        "ccg-dict.tsv": task.ccg_dict,
        "second-dict.tsv": task.second_dict,
    }
    for name, entries in dictionaries.items():
        (folder / name).unlink(missing_ok=True)
        if entries:
            write_dictionary(folder / name, entries)
    (folder / "pos-dict.txt").unlink(missing_ok=True)
    if task.published_dict:
        (folder / "pos-dict.txt").write_bytes(task.published_dict)
    corpora = {
        "raw.txt": [" ".join(map(_as_one_token, words)) for words in task.raw],
        "prose.txt": [line for paragraph in task.prose for line in (paragraph, "")],
        "tagged.txt": [format_tagged(sentence) for sentence in task.tagged],
        "brackets.txt": [format_brackets(sentence) for sentence in task.brackets],
        "trees.conllu": [format_conllu(sentence)[:-1] for sentence in task.trees],
        "eval.conllu": [format_conllu(sentence)[:-1] for sentence in task.gold],
    }
    for name, lines in corpora.items():
        (folder / name).unlink(missing_ok=True)
        if lines:
            write_lines(folder / name, lines)
    copies = {
        "analyser.fst": task.fst,
        "external-dict.tsv": task.external_dict,
        "tag-map.tsv": task.tag_map,
    }
    for name, path in copies.items():
        (folder / name).unlink(missing_ok=True)
        if path:
            shutil.copyfile(path, folder / name)


def malagasy_task(
    data: Path, split: str, *, words: int, sentences: int, raw_tokens: int = MLG_RAW_TOKENS
) -> Task:
    """So many half hours of listing `words`, and of tagging `sentences`; either may be 0.

    The dev split withholds every fourth tagged sentence, so that all amounts share one score set.
    """
    folder = data / "malagasy"
    raw = list(_first_tokens(folder / "raw.txt", raw_tokens))
    task = Task(f"mlg-{words / 2:g}h+{sentences / 2:g}h", raw)
    if words:
        entries = read_dictionary(folder / f"train/mlg-tagdict-4hr-lc{words}.txt")
        task.pos_dict = {word: sorted(tags) for word, tags in sorted(entries.items())}
    task.tagged = _malagasy_sentences(data, sentences)
    if split == "test":
        task.gold = _read(folder / "test.txt", "tagged")
    else:
        task.gold = _malagasy_sentences(data, MLG_STAGES)[3::4]
        del task.tagged[3::4]
    return task


def bracketed_raw(name: str, data: Path, atom: str = "") -> list[Sentence]:
    """The raw sentences of a PMB task, with the `gold_brackets` of their supertags."""
    train = _read(data / source_folder(name) / "train.conll", "pmb")
    return [Sentence(s.words, brackets=gold_brackets(_all_supertags(s), atom)) for s in train[1::2]]


def ud_sentences(language: str, data: Path, split: str) -> tuple[list[Sentence], list[Sentence]]:
    """The trees whose text a UD task trains on, and those that it is scored on."""
    return _ud_parts(language, data, split, partial(_read, format="conllu"))


def _ud_parts(
    language: str, data: Path, split: str, read: Callable[[Path], list[Item]]
) -> tuple[list[Item], list[Item]]:
    def part(which: str) -> list[Item]:
        return read(data / "ud" / f"{TREEBANKS[language]}-ud-{which}.conllu")

    if language != "en":
        return part("train"), part(split)
    dev = part("dev")
    if split == "test":
        return dev, part("test")
    return dev[:EWT_TRAINING_SENTENCES], dev[EWT_TRAINING_SENTENCES:]


def _check_name(name: str) -> None:
    if name not in TASKS:
        raise WeakCCGError(f"there is no task '{name}'; use one of {', '.join(TASKS)}")


def _as_one_token(word: str) -> str:
    """A treebank's number may hold a space, as `3 000` does; a no-break space keeps it whole."""
    return word.replace(" ", "\N{NO-BREAK SPACE}")


def _malagasy_sentences(data: Path, stage: int) -> list[Sentence]:
    """Each stage of annotation starts with the sentences of the one before."""
    path = data / f"malagasy/train/mlg-sentences-4hr-lc{stage}.txt"
    return _read(path, "tagged") if stage else []


def _malagasy(name: str, data: Path, split: str, *, words: int, sentences: int) -> Task:
    task = malagasy_task(data, split, words=words, sentences=sentences)
    if split == "dev" and sentences < MLG_STAGES:
        # The sentences that were tagged later make a larger dev set, and none need be withheld.
        task.tagged = _malagasy_sentences(data, sentences)
        task.gold = _malagasy_sentences(data, MLG_STAGES)[len(task.tagged) :]
    return replace(task, name=name)


def _mapped_malagasy(name: str, data: Path, split: str) -> Task:
    """The map gives UPOS to the tags whose names are not usual ones."""
    return replace(_LOADERS["mlg"](name, data, split), tag_map=MLG_TAG_MAP)


def _pmb(name: str, data: Path, split: str, *, language: str) -> Task:
    folder = data / "pmb" / language
    train = _read(folder / "train.conll", "pmb")
    semantic_tags = list(parse_semantic_tags(read_lines(folder / "train.conll")))
    return Task(
        name,
        raw=[sentence.words for sentence in train[1::2]],
        ccg_dict=_dictionary(zip(s.words, s.supertags or ()) for s in train[::2]),
        second_dict=_dictionary(semantic_tags[::2]),
        gold=[_with_ccg_heads(sentence) for sentence in _read(folder / f"{split}.conll", "pmb")],
    )


def ud_task(name: str, data: Path, split: str, *, language: str, trees: int) -> Task:
    train, gold = ud_sentences(language, data, split)
    shuffled = train.copy()
    random.Random(0).shuffle(shuffled)
    return Task(
        name,
        raw=[sentence.words for sentence in train],
        pos_dict=_commonest(train),
        trees=shuffled[:trees],
        gold=gold,
    )


def _headwords(name: str, data: Path, split: str, *, language: str) -> Task:
    train, gold = ud_sentences(language, data, split)
    return Task(name, [s.words for s in train], headwords(train, UD_DICTIONARY_WORDS), gold=gold)


def _apertium(name: str, data: Path, split: str, *, language: str) -> Task:
    train, gold = ud_sentences(language, data, split)
    forms = expanded(data / APERTIUM[language])
    return Task(name, [s.words for s in train], published_dict=forms, gold=gold)


def _prose(name: str, data: Path, split: str, *, language: str) -> Task:
    train, gold = ud_sentences(language, data, split)
    prose, gold_prose = map(in_paragraphs, _ud_parts(language, data, split, written))
    return Task(name, [], _commonest(train), gold=gold, prose=prose, gold_prose=gold_prose)


def _published(name: str, data: Path, split: str) -> Task:
    task = _prose(name, data, split, language="cy")
    return replace(task, pos_dict=None, published_dict=expanded(data / APERTIUM["cy"]))


def _scripts(name: str, data: Path, split: str, *, language: str) -> Task:
    """The first half of a file teaches and the second is scored. The dev split halves the first."""
    path = data / "ud-sources" / SCRIPTS[language]
    trees, texts = _read(path, "conllu"), written(path)
    end = len(trees) if split == "test" else len(trees) // 2
    half, gap = end // 2, "" if language == "zh" else " "
    return Task(
        name,
        raw=[],
        pos_dict=_commonest(trees[:half]),
        gold=trees[half:end],
        prose=in_paragraphs(texts[:half], gap),
        gold_prose=in_paragraphs(texts[half:end], gap),
    )


def _commonest(trees: list[Sentence]) -> dict[str, list[str]]:
    """The commonest word forms, each with all its tags."""
    counts = Counter(word for sentence in trees for word in sentence.words)
    listed = sorted(counts, key=lambda word: (-counts[word], word))[:UD_DICTIONARY_WORDS]
    entries = _dictionary(zip(sentence.words, sentence.tags or ()) for sentence in trees)
    return {word: entries[word] for word in sorted(listed)}


def _read(path: Path, format: str) -> list[Sentence]:
    return list(read_sentences(path, format=format))


def _first_tokens(path: Path, budget: int) -> Iterator[list[str]]:
    """The whole sentences among the first `budget` tokens."""
    for sentence in read_sentences(path, format="tokens"):
        budget -= len(sentence.words)
        if budget < 0:
            return
        yield sentence.words


def _dictionary(sentences: Iterable[Iterable[tuple[str, str | None]]]) -> dict[str, list[str]]:
    """The distinct tags of each word, sorted so that their order says nothing of frequency."""
    entries: dict[str, list[str]] = {}
    for word, tag in sorted({(word, tag) for word, tag in chain(*sentences) if tag}):
        entries.setdefault(word, []).append(tag)
    return entries


def _all_supertags(sentence: Sentence) -> list[str]:
    """Empty unless every word has one."""
    supertags = [supertag for supertag in sentence.supertags or () if supertag]
    return supertags if len(supertags) == len(sentence.words) else []


def _with_ccg_heads(sentence: Sentence) -> Sentence:
    if not (supertags := _all_supertags(sentence)):
        return sentence
    return replace(sentence, ccg_heads=gold_heads(sentence.words, supertags))


_LOADERS: dict[str, Callable[[str, Path, str], Task]] = {
    "mlg": partial(_malagasy, words=8, sentences=0),
    "mlg-2h+2h": partial(_malagasy, words=4, sentences=4),
    "mlg-4h+4h": partial(_malagasy, words=8, sentences=8),
    "mlg-mapped": _mapped_malagasy,
    **{f"pmb-{code}": partial(_pmb, language=code) for code in ("en", "de", "it", "nl")},
    **{f"ud-{code}": partial(ud_task, language=code, trees=0) for code in TREEBANKS},
    **{f"ud-{code}-100trees": partial(ud_task, language=code, trees=100) for code in TREEBANKS},
    **{f"headwords-{code}": partial(_headwords, language=code) for code in TREEBANKS},
    **{f"apertium-{code}": partial(_apertium, language=code) for code in APERTIUM},
    **{f"prose-{code}": partial(_prose, language=code) for code in TREEBANKS},
    **{f"scripts-{code}": partial(_scripts, language=code) for code in SCRIPTS},
    "published": _published,
}
TASKS = tuple(_LOADERS)
