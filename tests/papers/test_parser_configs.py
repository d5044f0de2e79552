"""A row of a table differs from the one above it in one thing, so that its gain has one cause."""

from itertools import pairwise

import pytest
from spacy.util import dict_to_dot

from project.benchmark.huang import configs as inductions
from project.benchmark.parse import configs as parsers
from project.benchmark.supertag import published as supertaggers
from spacy_weakccg.workflow.config import read_config

CONFIGS = {name: path for name, path in (supertaggers() | parsers() | inductions()).items() if path}
#: Two configs, and the settings or sections in which the second differs.
STEPS = {
    ("1-uniform", "2-categories"): ["learner.model.category_prior"],
    ("2-categories", "2b-atoms"): ["learner.model.category_prior.smoothing"],
    ("2b-atoms", "3-emissions"): ["learner.model.emission_prior.@weakccg_priors"],
    # The second table starts afresh, from the hyperparameters of §4.3.3.
    ("3-emissions", "context-1-none"): [
        "learner.burn_in",
        "learner.model.unary",
        "learner.model.category_prior.p_modifier",
    ],
    ("context-1-none", "context-2-uniform"): [
        "learner.@weakccg_learners",
        "learner.nbest",
        "learner.context_prior",
    ],
    ("context-2-uniform", "context-3-combining"): [
        "learner.context_prior.@weakccg_priors",
        "learner.context_prior.factor",
    ],
    ("context-3-combining", "context-4-categories"): [
        "learner.context_prior.@weakccg_priors",
        "learner.context_prior.category_prior",
    ],
    ("1-em", "2-em-boundaries"): ["induction.model"],
    ("1-em", "3-pitman-yor"): ["induction.estimator"],
    ("3-pitman-yor", "4-pitman-yor-boundaries"): ["induction.model"],
    ("3-bayes", "4-bayes-categories"): ["learner.transition_prior.category_prior"],
    ("4-bayes-categories", "5-bayes-transitions"): ["learner.transition_prior.bigrams"],
    ("5-bayes-transitions", "5b-bayes-text"): ["learner.emission_prior.@weakccg_priors"],
    ("5b-bayes-text", "6-bayes-emissions"): ["expansion.category_prior"],
}


def settings(name):
    flat = dict_to_dot(read_config(CONFIGS[name]))
    return {(key.split(".", 2)[-1], repr(flat[key])) for key in flat}


@pytest.mark.parametrize(("before", "after"), STEPS)
def test_a_row_varies_what_it_is_named_for_and_nothing_else(before, after):
    changed = {key for key, _ in settings(before) ^ settings(after)}
    allowed = STEPS[before, after]
    causes = {next((part for part in allowed if key.startswith(part)), key) for key in changed}
    assert causes == set(allowed)


def test_every_parser_is_held_to_the_row_above():
    assert set(pairwise(name for name in parsers() if name != "default")) <= set(STEPS)
