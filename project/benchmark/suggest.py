"""Growing a word list by frequency and by each kind of expected gain: the tagger's accuracy."""

from argparse import ArgumentParser, Namespace
from statistics import fmean

from spacy.language import Language

from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.lexicon.suggestions import GAINS, ranked, word_types
from spacy_weakccg.pipeline.evaluation import predict, scores
from spacy_weakccg.training.inputs import TAGGER
from spacy_weakccg.workflow.config import blank_pipeline
from spacy_weakccg.workflow.suggest import beliefs_of

from ..assets import verify
from ..markdown import percent, table
from ..tasks import TREEBANKS, ud_sentences

ORDERS = ("frequency", *GAINS)


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--languages", nargs="+", choices=TREEBANKS, default=list(TREEBANKS))
    add("--orders", nargs="+", choices=ORDERS, default=list(ORDERS), help="which to compare")
    add("--words", type=int, default=200, help="how many words each round adds")
    add("--rounds", type=int, default=2, help="how many follow the first, which is by frequency")
    add("--sentences", type=int, default=1000, help="how much raw text to train on")
    add("--seed", type=int, default=0, help="of all random choices")


def main(args: Namespace) -> None:
    if min(args.words, args.rounds, args.sentences) < 1:
        raise WeakCCGError("--words, --rounds and --sentences must be at least 1.")
    for language in args.languages:
        verify(f"ud-{language}", args.data)
    results = {language: accuracies(language, args) for language in args.languages}
    rows = []
    for size, order in sorted(results[args.languages[0]], key=lambda key: key[0]):
        found = {language: result[size, order] for language, result in results.items()}
        found["Mean"] = fmean(found.values())
        cells = {heading: percent(share) for heading, share in found.items()}
        rows.append({"Words": str(size), "Order": order, **cells})
    print(table(rows))


def accuracies(language: str, args: Namespace) -> dict[tuple[int, str], float]:
    """By the list's size and order. A word is given every tag that it has in the training text."""
    train, gold = ud_sentences(language, args.data, args.split)
    train = train[: args.sentences]
    raw = [sentence.words for sentence in train]
    text = word_types(raw, ())
    answers: dict[int, set[str]] = {}
    for word, tag in zip(text.words.tolist(), (tag for s in train for tag in s.tags or ())):
        answers.setdefault(word, set()).add(tag or "X")

    def fit(words: list[int]) -> tuple[Language, float]:
        nlp = blank_pipeline([TAGGER], "xx")
        dictionary = {text.vocabulary[word]: answers[word] for word in words}
        nlp.get_pipe(TAGGER).fit(raw, dictionary, seed=args.seed)
        return nlp, scores(nlp, predict(nlp, gold))["tag_acc"]

    commonest = ranked(text, (), text.counts)[: args.words]
    first, accuracy = fit(commonest)
    results = {(args.words, "frequency"): accuracy}
    for order in args.orders:
        nlp, words = first, commonest
        for number in range(2, args.rounds + 2):
            beliefs = beliefs_of(nlp.get_pipe(TAGGER), text)
            gains = GAINS[order](text, beliefs) if order in GAINS else text.counts
            words = words + ranked(text, {text.vocabulary[w] for w in words}, gains)[: args.words]
            nlp, results[number * args.words, order] = fit(words)
    return results
