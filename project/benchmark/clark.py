"""Three systems of Clark et al. (2009), each beside the same parser without it."""

import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.core.text import Text
from spacy_weakccg.documents.corpus import bare_doc
from spacy_weakccg.formats.text import write_lines
from spacy_weakccg.papers.clark.coordination.pairs import Pair, pair_of
from spacy_weakccg.parsing.analysis import Wrapper
from spacy_weakccg.training.inputs import PARSER

from ..assets import verify
from ..evaluate import predict, scores
from ..markdown import percent, table
from ..tasks import Task, load_task, ud_sentences, ud_task, write_task
from ..train import train
from .pos import PAPERS
from .supertag import PMB

LANGUAGES = ("en", "cy")
NO_FACT = "none\t∅\t∅"
_ENTITIES = ("NOUN", "PROPN", "PRON", "NUM")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--systems", nargs="+", choices=SYSTEMS, default=list(SYSTEMS))
    parser.add_argument("--trees", type=int, default=100, help="for coordination and facts")
    parser.add_argument(
        "--languages", nargs="+", choices=LANGUAGES, default=LANGUAGES, help="for those two as well"
    )
    parser.add_argument("--seeds", type=int, default=3, help="how many, for facts")


def main(args: Namespace) -> None:
    for system in args.systems:
        print(table(list(SYSTEMS[system](args))), end="\n\n", flush=True)


def ngram_rows(args: Namespace) -> Iterator[dict[str, str]]:
    for name in PMB:
        verify(name, args.data)
        task = load_task(name, args.data, args.split)
        nlp = trained(task, PAPERS / "clark-ngrams.cfg")
        matches = nlp.get_pipe(PARSER).trained.matches(Text.of(s.words for s in task.gold))
        fixed = sum(len(fragment.supertags) for *_, fragment in matches)
        share = percent(fixed / sum(len(sentence.words) for sentence in task.gold))
        for label, pipe in without_and_with(nlp):
            found = scores(nlp, predict(nlp, task.gold))
            yield {
                "Task": name,
                "N-grams": label,
                "Words fixed": share if label == "with" else "",
                "CCG UAS": percent(found["ccg_uas"]),
                "Fallback": percent(found["fallback"]),
                "Words/CPU s": f"{_speed(nlp, pipe, task.gold):,.0f}",
            }


def coordination_rows(args: Namespace) -> Iterator[dict[str, str]]:
    for task in _ud_tasks(args):
        nlp = trained(task, PAPERS / "clark-coordination.cfg")
        for label, _ in without_and_with(nlp):
            examples = predict(nlp, task.gold)
            yield {
                "Task": task.name,
                "Reranking": label,
                "Pairs": f"{len(_pairs(examples, 'reference')):,}",
                **{name: percent(value) for name, value in conjunct_scores(examples).items()},
                **_attachment(nlp, examples),
            }


def conjunct_scores(examples: Sequence[Example]) -> dict[str, float]:
    """A pair is right if the conjunction and both conjuncts are."""
    gold, found = _pairs(examples, "reference"), _pairs(examples, "predicted")
    right = len(gold & found)
    return {
        "Precision": right / len(found),
        "Recall": right / len(gold),
        "F1": 2 * right / (len(gold) + len(found)),
    }


def fact_rows(args: Namespace) -> Iterator[dict[str, str]]:
    """The baseline is the same config with a fact that no sentence has."""
    for language, task in zip(args.languages, _ud_tasks(args)):
        known = stand_in_facts(ud_sentences(language, args.data, args.split)[0])
        arms = {
            "none": ([NO_FACT], "all"),
            "self-training": (known, "random"),
            "facts": (known, "all"),
        }
        for seed, (label, (facts, keep)) in product(range(args.seeds), arms.items()):
            nlp = trained_on_facts(task, facts, keep, seed)
            row = {"Task": task.name, "Seed": str(seed), "Retraining": label}
            yield row | _attachment(nlp, predict(nlp, task.gold))


def stand_in_facts(trees: Sequence[Sentence]) -> list[str]:
    """In place of a knowledge base: each verb's subject with its object, or with an oblique."""
    facts = []
    for tree in trees:
        assert tree.heads and tree.deps and tree.tags and tree.lemmas
        roles = [
            (head, (dep or "").partition(":")[0], word)
            for word, head, dep, tag in zip(tree.words, tree.heads, tree.deps, tree.tags)
            if tag in _ENTITIES and " " not in word and head is not None
        ]
        facts += [
            f"{tree.lemmas[verb]}-{role}\t{subject}\t{other}"
            for verb, own, subject in roles
            for head, role, other in roles
            if own == "nsubj" and head == verb and role in ("obj", "obl")
        ]
    return sorted(set(facts))


def _ud_tasks(args: Namespace) -> Iterator[Task]:
    for language in args.languages:
        verify(name := f"ud-{language}", args.data)
        yield ud_task(name, args.data, args.split, language=language, trees=args.trees)


def trained(task: Task, config: Path, seed: int = 0) -> Language:
    with TemporaryDirectory() as folder:
        write_task(task, Path(folder))
        return train(Path(folder), config, seed)


def trained_on_facts(
    task: Task, facts: Sequence[str], keep: str = "all", seed: int = 0
) -> Language:
    with TemporaryDirectory() as folder:
        write_lines(file := Path(folder, "facts.tsv"), facts)
        config = (PAPERS / "clark-facts.cfg").read_text("utf-8")
        config = config.replace('keep = "all"', f'keep = "{keep}"')
        own = Path(folder, "facts.cfg")
        own.write_text(config.replace("facts.tsv", file.as_posix()), "utf-8")
        return trained(task, own, seed)


def without_and_with(nlp: Language) -> Iterator[tuple[str, Any]]:
    """The pipeline's parser is first the wrapped one, so that nothing else differs."""
    pipe = nlp.get_pipe(PARSER)
    wrapper = pipe.trained
    assert isinstance(wrapper, Wrapper)
    for label, pipe._trained in (("without", wrapper.parser), ("with", wrapper)):
        yield label, pipe


def _speed(nlp: Language, parser: Any, gold: Sequence[Sentence]) -> float:
    """The parser's alone: the best of five runs."""
    with nlp.select_pipes(disable=PARSER):
        tagged = list(nlp.pipe(bare_doc(sentence, nlp.vocab) for sentence in gold))
    seconds = []
    for docs in ([doc.copy() for doc in tagged] for _ in range(5)):
        start = time.process_time()
        list(parser.pipe(docs))
        seconds.append(time.process_time() - start)
    return sum(map(len, tagged)) / min(seconds)


def _pairs(examples: Sequence[Example], side: str) -> set[tuple[int, int, Pair]]:
    """For each word that is `cc` of a `conj`, the sentence, that word and the two conjuncts."""
    docs: list[Doc] = [getattr(example, side) for example in examples]
    return {
        (number, token.i, pair)
        for number, doc in enumerate(docs)
        for token in doc
        if token.dep_ == "cc" and token.head.dep_ == "conj"
        if (pair := pair_of(token.i, [own.head.i for own in doc]))
    }


def _attachment(nlp: Language, examples: list[Example]) -> dict[str, str]:
    found = scores(nlp, examples)
    return {"UAS": percent(found["dep_uas"]), "CoNLL LAS": percent(found["conll_las"])}


SYSTEMS = {"ngrams": ngram_rows, "coordination": coordination_rows, "facts": fact_rows}
