"""How well a pipeline does, and how far a dictionary is to blame (Garrette §2.8.1 and §2.8.8)."""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from spacy.language import Language
from spacy.tokens import Token
from spacy.training import Example

from ..annotation.sentence import Sentence
from ..core.text import reading
from ..documents.corpus import example as gold_example
from ..documents.tokens import Tokens
from ..grammar.category import parse_category
from ..lexicon.lexicon import Lexicon
from .scorers import JUDGES, accuracy, pairs, same_head
from .sequence import SequenceComponent

_EXAMPLE_WORDS = 5
# Other components' scores, such as those of sentence boundaries, mean nothing on gold sentences.
_SCORES = (
    *JUDGES,
    "tag_listed_acc",
    "tag_unlisted_acc",
    "supertag_listed_acc",
    "supertag_unlisted_acc",
    "fallback",
)


class _Verdict(NamedTuple):
    #: The word type that the token counts as.
    word: str
    is_listed: bool
    is_right: bool
    gold: Token
    predicted: Token | None


class _Labelled(NamedTuple):
    word: str
    gold: str
    #: None for a word that was left unparsed, or split.
    predicted: str | None
    has_right_head: bool


def predict(nlp: Language, gold: Iterable[Sentence]) -> list[Example]:
    """Run a pipeline on the gold sentences' own tokens."""
    examples = [gold_example(sentence, nlp.vocab) for sentence in gold]
    for example, doc in zip(examples, nlp.pipe([example.predicted for example in examples])):
        example.predicted = doc
    return examples


def scores(nlp: Language, examples: Sequence[Example]) -> dict[str, float]:
    """Every score that the references allow, and the share of trees that are fallbacks."""
    found = {}
    for _, component in nlp.pipeline:
        if hasattr(component, "score"):
            found.update(component.score(examples))
    if trees := [tree for example in examples if (tree := example.predicted[:]._.ccg)]:
        found["fallback"] = sum(tree.is_fallback for tree in trees) / len(trees)
    return {name: found[name] for name in _SCORES if found.get(name) is not None}


def report(nlp: Language, examples: Sequence[Example], *, most: int = 10) -> dict[str, Any]:
    """The scores, and the error analysis of each tagger and of the labels, ready for JSON."""
    analyses = {
        name: analysis
        for name, component in nlp.pipeline
        if isinstance(component, SequenceComponent)
        and (analysis := error_analysis(component, examples, most=most))["tokens"]["all"]
    }
    size = {"sentences": len(examples), "tokens": sum(len(e.reference) for e in examples)}
    found = {**size, **scores(nlp, examples), "analysis": analyses}
    if any(_upos_instead(component, examples) for _, component in nlp.pipeline):
        found = {name: value for name, value in found.items() if not name.startswith("tag_")}
    if "dep_las" in found:
        found["labels"] = label_analysis(examples, most=most)
    return found


def listed_scores(
    examples: Iterable[Example], listed: Container[str], layer: str
) -> dict[str, float | None]:
    """The accuracy of a `layer`, "tag" or "supertag", on the `listed` words and on the others."""
    verdicts = list(_verdicts(examples, listed, layer))
    return {
        f"{layer}_listed_acc": accuracy(v.is_right for v in verdicts if v.is_listed),
        f"{layer}_unlisted_acc": accuracy(v.is_right for v in verdicts if not v.is_listed),
    }


def error_analysis(
    component: SequenceComponent, examples: Iterable[Example], *, most: int = 10
) -> dict[str, Any]:
    """A tagger's or supertagger's accuracy, its confusions and its dictionary's quality.

    The examples already hold the predictions. The result is ready for JSON: its lists have `most`
    items at most, and a share of nothing is None. If the reference has UPOS but not the tagger's
    own tags, the analysis is in UPOS.
    """
    examples = list(examples)
    lexicon = component.trained.lexicon
    upos = _upos_instead(component, examples)
    tags = [upos.get(tag, tag) for tag in lexicon.tags]
    layer = "supertag" if component.ccg else "pos" if upos else "tag"
    verdicts = list(_verdicts(examples, lexicon.listed_words, layer))
    tag_of = (_supertag_reader if component.ccg else _tag_reader)(tags)
    groups = {
        "all": verdicts,
        "listed": [v for v in verdicts if v.is_listed],
        "unlisted": [v for v in verdicts if not v.is_listed],
    }
    gold = Counter((v.word, tag_of(v.gold)) for v in verdicts)
    return {
        "tokens": {name: len(group) for name, group in groups.items()},
        "accuracy": {name: accuracy(v.is_right for v in group) for name, group in groups.items()},
        "confusions": _confusions(verdicts, tag_of)[:most],
        "dictionary": _dictionary_quality(lexicon, tags, gold, most),
    }


def label_analysis(examples: Iterable[Example], *, most: int = 10) -> dict[str, Any]:
    """Each dependency label's scores, the commonest label first, and the `most` common confusions.

    Words are judged as by `dep_las`: the head must be right too, and neither punctuation nor
    subtypes count. The result is ready for JSON, and a share of nothing is None.
    """
    words = [
        _Labelled(gold.text, _label(gold), _label(twin) or None, has_right_head)
        for gold, twin, twins in pairs(examples)
        if (has_right_head := same_head(gold, twin, twins)) is not None
    ]
    wanted = Counter(word.gold for word in words)
    given = Counter(word.predicted for word in words if word.predicted)
    right = Counter(w.gold for w in words if w.has_right_head and w.gold == w.predicted)
    by_label = {
        label: {
            "gold": wanted[label],
            "predicted": given[label],
            "precision": right[label] / given[label] if given[label] else None,
            "recall": right[label] / wanted[label] if wanted[label] else None,
            "f": 2 * right[label] / (wanted[label] + given[label]),
        }
        for label in sorted({*wanted, *given}, key=lambda label: (-wanted[label], label))
    }
    return {"scores": by_label, "confusions": _label_confusions(words)[:most]}


def _label(token: Token | None) -> str:
    return "" if token is None else token.dep_.split(":")[0].replace("ROOT", "root")


def _label_confusions(words: list[_Labelled]) -> list[dict[str, Any]]:
    errors = [word for word in words if word.gold != word.predicted]
    right_heads = Counter((e.gold, e.predicted) for e in errors if e.has_right_head)
    return [
        {**row, "right_head": right_heads[row["gold"], row["predicted"]]}
        for row in _tally((e.word, e.gold, e.predicted) for e in errors)
    ]


def _upos_instead(component: object, examples: Sequence[Example]) -> dict[str, str]:
    """A tagger's map to UPOS, if that is its only way to be compared with the reference.

    Against a treebank, a dictionary's `n` would otherwise be an error for every `NOUN`.
    """
    tag_map: dict[str, str] = getattr(component, "tag_map", {})
    gold = [token for example in examples for token in example.reference if token.pos]
    # Whatever its own tags, a tagger has some of UPOS, for the likes of punctuation and names.
    words = [token for token in gold if token.pos_ not in ("PUNCT", "PROPN", "NUM", "SYM", "SPACE")]
    shared = sum(token.tag_ in tag_map or token.pos_ in tag_map for token in words)
    is_upos = all(tag == upos for tag, upos in tag_map.items())
    return tag_map if not is_upos and shared < len(words) / 2 else {}


def _verdicts(
    examples: Iterable[Example], listed: Container[str], layer: str
) -> Iterator[_Verdict]:
    """One for each token that the reference has a tag for."""
    judge = JUDGES[f"{layer}_acc"]
    for example in examples:
        tokens = Tokens([example.reference])
        openers = set(tokens.words[tokens.text.starts[:-1]].tolist())
        for gold, twin, twins in pairs([example]):
            if (is_right := judge(gold, twin, twins)) is not None:
                word = reading(gold.text, listed, gold.i in openers)
                yield _Verdict(word, word in listed, is_right, gold, twin)


def _tag_reader(tags: Sequence[str]) -> Callable[[Token], str]:
    """A treebank may have both fine tags and UPOS. The one in the tagger's own set counts."""
    known = set(tags)
    return lambda t: t.pos_ if t.pos_ in known and t.tag_ not in known else t.tag_ or t.pos_


def _supertag_reader(tags: Sequence[str]) -> Callable[[Token], str]:
    """Categories as the dictionary spells them, whatever the notation of the reference."""
    spellings = {parse_category(tag): tag for tag in tags}
    return lambda t: t._.supertag and spellings.get(parse_category(t._.supertag), t._.supertag)


def _confusions(verdicts: list[_Verdict], tag_of: Callable[[Token], str]) -> list[dict[str, Any]]:
    """`predicted` is None for a token that was left untagged, or split."""
    return _tally(
        (v.word, tag_of(v.gold), None if v.predicted is None else tag_of(v.predicted) or None)
        for v in verdicts
        if not v.is_right
    )


def _tally(mistakes: Iterable[tuple[str, str, str | None]]) -> list[dict[str, Any]]:
    """Count words by what they should have had and what they got, the commonest pair first."""
    errors: dict[tuple[str, str | None], Counter[str]] = defaultdict(Counter)
    for word, gold, predicted in mistakes:
        errors[gold, predicted][word] += 1
    return [
        {
            "gold": gold,
            "predicted": predicted,
            "count": words.total(),
            "words": [word for word, _ in words.most_common(_EXAMPLE_WORDS)],
        }
        for (gold, predicted), words in sorted(errors.items(), key=lambda item: -item[1].total())
    ]


def _dictionary_quality(
    lexicon: Lexicon, tags: Sequence[str], gold: Counter[tuple[str, str]], most: int
) -> dict[str, Any]:
    """Compare the user's entries with the distinct pairs of word and tag in the reference."""
    # The reference says nothing of a word that it lacks, so that word's entries are not judged.
    attested = lexicon.listed_words & {word for word, _ in gold}
    entries = {
        (word, tags[tag]) for word in attested for tag in lexicon.entries.row(lexicon.index[word])
    }
    missing = [
        {"word": word, "tag": tag, "count": count}
        for (word, tag), count in gold.most_common()
        if word in attested and (word, tag) not in entries
    ]
    return {
        "precision": accuracy(entry in gold for entry in entries),
        "recall": accuracy(pair in entries for pair in gold),
        "missing": missing[:most],
    }
