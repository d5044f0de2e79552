"""Fitting a component's data to the words that the tokenizer will give it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from ..annotation.sentence import Sentence
from ..core.wording import counted
from ..formats.dictionaries.word_list import WordList
from ..lexicon.evidence import counts_of
from ..lexicon.tag_names import upos_of
from ..segmenting.characters import fold, has_letter
from ..segmenting.clitics import clitics_in
from ..segmenting.joining import Joiner
from ..segmenting.spelling import Spelling
from ..segmenting.tokenizer import LearnedTokenizer
from .data import TrainingData, splits_of

#: A phrase of one of these classes has words of that class. Any other may be built on a noun, as
#: the preposition `ar gyfer` is.
_OF_ONE_CLASS = {"NOUN", "PROPN", "NUM", "PRON", "INTJ"}


def in_words(data: TrainingData, tokenizer: object) -> TrainingData:
    """With clitics spelt as they are listed, and entries for words that only others imply."""
    if not isinstance(tokenizer, LearnedTokenizer):
        return data
    found = _words_of_phrases(data, tokenizer.spelling) | _whole_tokens(data)
    implied = {word: dict.fromkeys(sorted(tags), 1.0) for word, tags in found.items()}
    return replace(
        data,
        raw=[*map(tokenizer.as_listed, data.raw)],
        annotated=[*map(tokenizer.as_listed, data.annotated)],
        dictionary={**data.dictionary, **implied} if implied else data.dictionary,
    )


def splits_from(listed: WordList, sentences: Sequence[Sentence]) -> dict[str, list[str]]:
    """A person's list overrules the sentences, and they overrule an analyser."""
    splits, taught = listed.splits(), splits_of(sentences)
    if splits and sentences:
        seen = {token.lower() for sentence in sentences for token, _ in sentence.tokens}
        analysed = {e.line.path for e in listed.entries if e.layers.get("scheme") == "apertium"}
        for entry in listed.fused:
            if entry.word.lower() in seen and entry.line.path in analysed:
                splits.pop(entry.word, None)
    return taught | splits


def describe_splitting(data: TrainingData, tokenizer: object) -> Iterator[str]:
    """What becomes of the dictionary's phrases and clitics."""
    if not isinstance(tokenizer, LearnedTokenizer):
        return
    phrases = [word for word in data.dictionary if " " in word]
    whole = [word for word in phrases if fold(word) in tokenizer.spelling.phrases]
    if whole:
        yield (
            f"{counted(len(whole), 'entry', 'entries')} with a space, such as '{whole[0]}', "
            "kept as one word, since the list or the sentences write words so"
        )
    if apart := [word for word in phrases if fold(word) not in tokenizer.spelling.phrases]:
        yield f"{counted(len(apart), 'phrase')}, such as '{apart[0]}', taken as several words"
    if clitics := [*clitics_in(data.dictionary).values()]:
        how = "not split off" if tokenizer.split is False else "split off where the rest is a word"
        yield f"{counted(len(clitics), 'clitic')}, such as '{clitics[0]}', {how}"


def _words_of_phrases(data: TrainingData, spelling: Spelling) -> dict[str, set[str]]:
    """The tags of unlisted words that the text has chiefly in listed phrases."""
    entries = data.dictionary
    phrases = [word for word in entries if " " in word and fold(word) not in spelling.phrases]
    if not phrases:
        return {}

    @cache
    def upos(tag: str) -> str | None:
        return data.tag_map.get(tag) or upos_of(tag)

    listed = set(map(fold, entries))
    uses = Counter(tag for tags in entries.values() for tag in counts_of(tags))
    noun = [tag for tag, _ in uses.most_common() if upos(tag) == "NOUN"][:1]
    found: dict[str, set[str]] = {}
    for phrase in phrases:
        tags = [*counts_of(entries[phrase])]
        tags += [] if all(upos(tag) in _OF_ONE_CLASS for tag in tags) else noun
        for word in phrase.split():
            if has_letter(word) and fold(word) not in listed:
                found.setdefault(word, set()).update(tags)
    wanted, joiner, inside = set(map(fold, found)), Joiner(map(fold, phrases)), Counter[str]()
    for sentence in data.raw:
        if not wanted.isdisjoint(words := [*map(fold, sentence.words)]):
            covered = {i for span in joiner.spans(words, [True] * len(words)) for i in range(*span)}
            for i, word in enumerate(words):
                inside[word] += 1 if i in covered else -1
    return {word: tags for word, tags in found.items() if inside[fold(word)] >= 0}


def _whole_tokens(data: TrainingData) -> dict[str, set[str]]:
    """A multiword token that the text leaves whole has the tags of its first word."""
    entries = data.dictionary
    written = {word.lower() for s in data.raw for word in s.words} if data.splits else set()
    return {
        form: set(counts_of(entries[words[0]]))
        for form, words in data.splits.items()
        if form.lower() in written and form not in entries and words[0] in entries
    }
