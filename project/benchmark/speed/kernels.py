"""The kernels beside hmmlearn's EM and NLTK's chart parser, and on two threads."""

import os
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median
from timeit import repeat
from typing import Any
from unittest.mock import patch

import numpy as np
import spacy

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.core.constraints import Constraints
from spacy_weakccg.core.table import Table
from spacy_weakccg.core.text import Text
from spacy_weakccg.documents.corpus import bare_doc
from spacy_weakccg.grammar.category import (
    Atom,
    Category,
    Functor,
    is_punctuation,
    parse_category,
)
from spacy_weakccg.grammar.rules import RuleSet
from spacy_weakccg.lexicon.evidence import Evidence
from spacy_weakccg.lexicon.open_classes import OpenClasses
from spacy_weakccg.lexicon.word_prior import WordPrior
from spacy_weakccg.parsing.grammar import Grammar
from spacy_weakccg.parsing.learners import gibbs_chain
from spacy_weakccg.parsing.pcfg import PCFG
from spacy_weakccg.parsing.training import Forests
from spacy_weakccg.tagging.hmm import Posterior, Start
from spacy_weakccg.tagging.priors import LexiconEmissions, LexiconTransitions, categories_of

from ...tasks import Task, load_task
from .measure import Row, fastest

#: So many copies of each text make a sweep on one thread last 0.2 seconds or more.
_COPIES = {"mlg": 8, "pmb-en": 24, "ud-en": 14}


def em_iteration(data: Path, split: str) -> list[Row]:
    """Both start from the same parameters. hmmlearn runs its faster, scaling, implementation."""
    from hmmlearn.hmm import CategoricalHMM

    posterior = _posterior(load_task("pmb-en", data, split))
    counts, text = posterior.counts_of(Start()), posterior.evidence.text
    ours = fastest(lambda: posterior.expect(counts), 20)

    size, table = posterior.size - 1, posterior.lexicon.table
    transitions = posterior.transitions.mean().reshape(size + 1, size + 1)[:, :size]
    transitions /= transitions.sum(axis=1, keepdims=True)
    emissions = table.reweighted(posterior.emissions.mean()).dense(size).T.astype(float)

    def peer() -> None:
        model = CategoricalHMM(size, n_iter=1, init_params="", implementation="scaling")
        model.startprob_, model.transmat_ = transitions[-1], transitions[:-1]
        model.emissionprob_ = emissions / emissions.sum(axis=1, keepdims=True)
        model.n_features = table.height
        model.fit(text.words[:, None], text.lengths)

    return [Row("EM iteration, pmb-en", "hmmlearn", "CPU s", ours, fastest(peer, 2), True)]


def given_supertags(data: Path, split: str) -> list[Row]:
    """Each starts from its own form of the categories, and ends with its own form of one tree."""
    from nltk.ccg.chart import CCGChartParser, DefaultRuleSet

    task, nlp = load_task("pmb-en", data, split), spacy.blank("xx")
    component = nlp.add_pipe("weak_ccg_parser").fit(task.raw, task.ccg_dict)
    parser = component.trained

    def prepared(sentences: list[Sentence]) -> Callable[[], np.ndarray]:
        text = Text.of(sentence.words for sentence in sentences)
        tags = Table.from_tags(
            np.array([parser.number(t) for s in sentences for t in s.supertags or ()])
        )
        return lambda: parser.parse(text, tags, component.search, Constraints()).confidence

    known = [s for s in task.gold if set(s.supertags or ()) <= set(parser.lexicon.tags)]
    both, theirs = [], 0.0
    for sentence in (s for s, confidence in zip(known, prepared(known)()) if confidence):
        lexicon, words = _nltk_lexicon(sentence)
        peer, start = CCGChartParser(lexicon, DefaultRuleSet), time.process_time()
        if next(iter(peer.parse(words)), None):
            both.append(sentence)
            theirs += time.process_time() - start

    def through_docs() -> float:
        docs = [bare_doc(sentence, nlp.vocab) for sentence in both]
        for doc, sentence in zip(docs, both):
            for token, supertag in zip(doc, sentence.supertags or ()):
                token._.supertag = supertag
        return fastest(lambda: [doc[0]._.supertag for doc in nlp.pipe(docs)], 1)

    work = f"Parsing {len(both)} sentences from supertags"
    return [
        Row(work, "NLTK", "CPU s", fastest(prepared(both), 20), theirs, True),
        Row(
            "The same, into Docs",
            "NLTK",
            "CPU s",
            min(through_docs() for _ in range(5)),
            theirs,
            True,
        ),
    ]


def _nltk_lexicon(sentence: Sentence) -> tuple[Any, list[str]]:
    """NLTK has no unary or punctuation rule, so N counts as NP and marks are left out."""
    from nltk.ccg.lexicon import fromstring

    def spelt(category: Category) -> str:
        if isinstance(category, Functor):
            return f"({spelt(category.result)}{category.slash}{spelt(category.argument)})"
        assert isinstance(category, Atom)
        return {"N": "NP", "CONJ": "(var\\.,var/.,var)"}.get(category.name, category.name)

    categories = [parse_category(tag or "") for tag in sentence.supertags or ()]
    entries = [spelt(category) for category in categories if not is_punctuation(category)]
    lines = [f"w{i} => {entry}" for i, entry in enumerate(entries)]
    return fromstring("\n".join([":- S, NP, PP, PR", *lines])), [f"w{i}" for i in range(len(lines))]


def two_threads(data: Path, split: str) -> list[Row]:
    """Whole sweeps, the drawing of parameters included, on text that is repeated to make them long.

    These are medians: on shared cores, the least time only says which setting had the luckier run.
    """
    rows = []
    for work, sweep in _sweeps(data, split):
        sweep()  # a chain's first sweep draws no parameters
        seconds: dict[int, list[float]] = {1: [], 2: []}
        for threads in 7 * [1, 2]:
            with patch.dict(os.environ, WEAKCCG_THREADS=str(threads)):
                seconds[threads] += repeat(sweep, repeat=2, number=1)
        one, two = median(seconds[1]), median(seconds[2])
        rows.append(Row(f"{work}, two threads", "one thread", "s", two, one, True))
    return rows


def _sweeps(data: Path, split: str) -> Iterator[tuple[str, Callable[[], object]]]:
    rng, pmb = np.random.default_rng(0), load_task("pmb-en", data, split)
    for task in (load_task("mlg", data, split), pmb):
        posterior = _posterior(task, _COPIES[task.name])
        counts = posterior.counts_of(Start())
        yield f"EM iteration, {task.name}", partial(posterior.expect, counts)
        yield f"Tag sweep, {task.name}", posterior.gibbs(counts, rng).__next__
    raw = _COPIES["ud-en"] * list(load_task("ud-en", data, split).raw)
    evidence = Evidence.of(raw, pmb.ccg_dict or {}, ccg=True)
    lexicon = WordPrior()(evidence, rng).lexicon
    grammar = Grammar.compile(categories_of(evidence), RuleSet())
    forests = Forests(max_tokens=len(evidence.text.words))
    problem = forests(evidence, lexicon, evidence.token_table(lexicon.table), grammar, rng)
    yield "Tree sweep, EWT", gibbs_chain(PCFG()(problem), rng).__next__


def _posterior(task: Task, copies: int = 1) -> Posterior:
    """With every tag open to the unlisted words."""
    raw = copies * list(task.raw)
    evidence = Evidence.of(raw, task.ccg_dict or task.pos_dict or {}, ccg=bool(task.ccg_dict))
    lexicon = OpenClasses()(evidence, np.random.default_rng(0)).lexicon
    return Posterior(evidence, lexicon, LexiconTransitions(), LexiconEmissions())
