import numpy as np
from numpy.testing import assert_allclose

from spacy_weakccg.core.dirichlet import Dirichlets

FAMILY = Dirichlets(np.array([0, 1, 0, 1]), np.array([1.0, 2, 3, 2]), rest=np.array([0.0, 4]))
COUNTS = np.array([1.0, 0, 0, 2])
MEAN = np.array([0.4, 0.2, 0.6, 0.4])


def test_the_mean_leaves_room_for_unlisted_outcomes():
    assert_allclose(FAMILY.mean(COUNTS), MEAN)


def test_draws_have_the_posterior_s_mean_and_variance(rng):
    draws = np.array([FAMILY.sample(COUNTS, rng) for _ in range(5000)])
    assert_allclose(draws.mean(0), MEAN, atol=0.01)
    assert_allclose(draws.var(0), MEAN * (1 - MEAN) / [6, 11, 6, 11], rtol=0.1)


def test_around_gives_each_distribution_the_concentration():
    assert_allclose(Dirichlets.around(FAMILY.groups, FAMILY.prior, 8).prior, [2, 4, 6, 4])


def test_joined_families_stay_apart():
    coin = Dirichlets.of(np.array([0, 0]), np.array([1.0, 9]))
    whole, (first, second) = Dirichlets.joined(FAMILY, coin)
    assert_allclose(whole.mean()[first], FAMILY.mean())
    assert_allclose(whole.mean()[second], [0.1, 0.9])
