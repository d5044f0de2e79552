"""A generated CCG corpus of CCGbank's size. It measures cost; its accuracy means little."""

import random
from collections import Counter

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.grammar.category import (
    BACKWARD,
    FORWARD,
    NP,
    Category,
    Functor,
    N,
    S,
    parse_category,
    parts,
    skeleton,
    spine,
)

from .tasks import Task

_PHRASES = [rf"S[{feature}]\NP" for feature in ("dcl", "b", "ng", "pss", "pt", "adj", "to")]
_ARGUMENTS = [parse_category(c) for c in ("NP", "PP", "N", "S[em]", "S[dcl]", *_PHRASES, "S[qem]")]
_ZIPF = [rank**-1.3 for rank in range(1, len(_ARGUMENTS) + 1)]
_DICTIONARY_SENTENCES, _GOLD_SENTENCES = 20_000, 300


def generated_task(raw_tokens: int = 150_000, categories: int = 1300) -> Task:
    """Sentences of 23 tokens on average, of which about a tenth are unlisted."""
    rng = random.Random(0)
    count = _DICTIONARY_SENTENCES + _GOLD_SENTENCES + raw_tokens // 18
    lengths = (max(3, min(60, int(rng.gauss(23, 10)))) for _ in range(count))
    leaves = [[*map(str, _derive(parse_category("S[dcl]"), n, rng)), "."] for n in lengths]
    counts = Counter(category for sentence in leaves for category in sentence)
    kept = {category for category, _ in counts.most_common(categories)}
    sentences = [
        Sentence([_word(category, counts[category], rng) for category in tags], supertags=[*tags])
        for tags in leaves
        if kept.issuperset(tags)
    ]
    gold = [sentences.pop() for _ in range(_GOLD_SENTENCES)]
    raw: list[list[str]] = []
    while raw_tokens > 0:
        raw.append(sentences.pop().words)
        raw_tokens -= len(raw[-1])
    entries: dict[str, set[str]] = {}
    for sentence in sentences:
        for word, category in zip(sentence.words, sentence.supertags or ()):
            entries.setdefault(word, set()).add(str(category))
    return Task("generated", raw, ccg_dict={w: sorted(c) for w, c in entries.items()}, gold=gold)


def _derive(category: Category, length: int, rng: random.Random) -> list[Category]:
    """The leaves of a random derivation by application."""
    if length == 1:
        return [category]
    if category == NP and rng.random() < 0.6:
        return [parse_category("NP[nb]/N"), *_derive(N, length - 1, rng)]
    if rng.random() < 0.35 and len(list(parts(category))) <= 3:
        slash, argument = rng.choice([FORWARD, BACKWARD]), category
        functor = Functor(skeleton(category), slash, skeleton(category))
        size = rng.randint(1, length // 2)
    elif skeleton(category) == S:
        slash, argument, size = BACKWARD, NP, length - rng.randint(1, max(1, length // 3))
        functor = Functor(category, slash, argument)
    else:
        slash, argument = FORWARD, rng.choices(_ARGUMENTS, _ZIPF)[0]
        functor = Functor(category, slash, argument)
        size = 1 if rng.random() < 0.85 or len(spine(category)) > 2 else rng.randint(1, length - 1)
    head, dependent = _derive(functor, size, rng), _derive(argument, length - size, rng)
    return head + dependent if slash == FORWARD else dependent + head


def _word(category: str, count: int, rng: random.Random) -> str:
    """Like categories share their suffix and their commonest words."""
    if category == ".":
        return "."
    stages = spine(parse_category(category))
    family = f"{skeleton(stages[-1])}{len(stages)}"
    rank = int(count ** (0.8 * rng.random())) if rng.random() < 0.92 else rng.randrange(4 * count)
    letters = random.Random(f"{family if rank < 40 else category} {rank}")
    stem = "".join(letters.choices("abdefgiklmnoprstu", k=min(7, 1 + 2 * len(str(rank)))))
    return stem + random.Random(family).choice(["ed", "ing", "s", "ly", "er", "on"])
