"""A Pitman-Yor process for each distribution, over a collapsed Dirichlet (Huang et al. §4.3)."""

import math
from typing import NamedTuple

import numpy as np

from ...core.compute import inlined, kernel, uniform

DISCOUNT, CONCENTRATION = 0, 1
CUSTOMERS, TABLES = 0, 1
#: Keeps a slice sampler off the ends of (0, 1), where the densities have no logarithm.
_MARGIN = 1e-9


class Restaurants(NamedTuple):
    """Each use of an outcome is a customer, at one of the tables that serve that outcome.

    The spare tables form a stack, so seating customers in the reverse order of their leaving gives
    each the table that it had.
    """

    groups: np.ndarray  # int64[outcomes]: the restaurant of each
    prior: np.ndarray  # float64[outcomes]: the base distribution's pseudo-counts
    prior_totals: np.ndarray  # float64[restaurants]
    parameters: np.ndarray  # float64[restaurants, 2]: DISCOUNT, CONCENTRATION
    counts: np.ndarray  # int64[outcomes, 2]: CUSTOMERS, TABLES
    totals: np.ndarray  # int64[restaurants, 2]: the same
    first: np.ndarray  # int64[outcomes + 1]: a table of each outcome or -1, and last a spare one
    following: np.ndarray  # int64[tables]: the next table of the same list, or -1
    sizes: np.ndarray  # int64[tables]

    @classmethod
    def empty(cls, groups: np.ndarray, prior: np.ndarray, customers: int) -> "Restaurants":
        count = groups.max() + 1
        return cls(
            *(groups, prior, np.bincount(groups, prior), np.tile([0.5, 1.0], (count, 1))),
            np.zeros((len(groups), 2), np.int64),
            np.zeros((count, 2), np.int64),
            np.append(np.full(len(groups), -1), 0),
            np.append(np.arange(1, customers), -1),
            np.zeros(customers, np.int64),
        )


@inlined
def _weights(restaurants: Restaurants, outcome: int) -> tuple[float, float]:
    """The weight of joining any table of the outcome, and that of opening one."""
    group, counts = restaurants.groups[outcome], restaurants.counts
    discount, tables = restaurants.parameters[group, DISCOUNT], restaurants.totals[group, TABLES]
    base = restaurants.prior[outcome] + counts[outcome, TABLES]
    base /= restaurants.prior_totals[group] + tables
    return (
        counts[outcome, CUSTOMERS] - discount * counts[outcome, TABLES],
        (restaurants.parameters[group, CONCENTRATION] + discount * tables) * base,
    )


@inlined
def predictive(restaurants: Restaurants, outcome: int) -> float:
    """The probability that the next customer of the outcome's restaurant chooses it."""
    group = restaurants.groups[outcome]
    old, new = _weights(restaurants, outcome)
    total = restaurants.totals[group, CUSTOMERS] + restaurants.parameters[group, CONCENTRATION]
    return (old + new) / total


@kernel
def predict(restaurants: Restaurants, probabilities: np.ndarray) -> None:
    """Write `predictive` of every outcome into the start of a float64 array."""
    for outcome in range(len(restaurants.groups)):
        probabilities[outcome] = predictive(restaurants, outcome)


@inlined
def choose_table(restaurants: Restaurants, outcome: int, fraction: float) -> int:
    """A table for a new customer, given a uniform number. It may be the first spare one."""
    old, new = _weights(restaurants, outcome)
    discount = restaurants.parameters[restaurants.groups[outcome], DISCOUNT]
    remaining, table = fraction * (old + new), restaurants.first[outcome]
    while table >= 0:
        remaining -= restaurants.sizes[table] - discount
        if remaining < 0:
            return table
        table = restaurants.following[table]
    return restaurants.first[-1]


@inlined
def seat(restaurants: Restaurants, outcome: int, table: int) -> None:
    first, following = restaurants.first, restaurants.following
    if restaurants.sizes[table] == 0:
        first[-1], following[table], first[outcome] = following[table], first[outcome], table
        _count(restaurants, outcome, TABLES, 1)
    restaurants.sizes[table] += 1
    _count(restaurants, outcome, CUSTOMERS, 1)


@inlined
def unseat(restaurants: Restaurants, outcome: int, table: int) -> None:
    first, following = restaurants.first, restaurants.following
    restaurants.sizes[table] -= 1
    _count(restaurants, outcome, CUSTOMERS, -1)
    if restaurants.sizes[table] == 0:
        before = first[outcome]
        if before == table:
            first[outcome] = following[table]
        else:
            while following[before] != table:
                before = following[before]
            following[before] = following[table]
        following[table], first[-1] = first[-1], table
        _count(restaurants, outcome, TABLES, -1)


@inlined
def _count(restaurants: Restaurants, outcome: int, what: int, change: int) -> None:
    restaurants.counts[outcome, what] += change
    restaurants.totals[restaurants.groups[outcome], what] += change


@kernel
def resample_parameters(
    restaurants: Restaurants, shape: float, scale: float, streams: np.ndarray
) -> None:
    """A slice-sampling step for each discount and each concentration (§5.1).

    The discount's prior is uniform, and the concentration's a Gamma. The concentration b is sampled
    as b / (1 + b), so that both slices lie within (0, 1) and need no stepping out.
    """
    ends = np.cumsum(restaurants.totals[:, TABLES])
    sizes, free = np.empty(ends[-1], np.int64), ends - restaurants.totals[:, TABLES]
    for outcome, group in enumerate(restaurants.groups):
        table = restaurants.first[outcome]
        while table >= 0:
            sizes[free[group]] = restaurants.sizes[table]
            free[group] += 1
            table = restaurants.following[table]
    for group, parameters in enumerate(restaurants.parameters):
        own = sizes[ends[group] - restaurants.totals[group, TABLES] : ends[group]]
        for which in (DISCOUNT, CONCENTRATION):
            level = _log_density(parameters, own, shape, scale) + np.log(uniform(streams, 0))
            value, low, high = parameters[which], _MARGIN, 1 - _MARGIN
            current = value if which == DISCOUNT else value / (1 + value)
            while high - low > _MARGIN:
                point = low + uniform(streams, 0) * (high - low)
                parameters[which] = point if which == DISCOUNT else point / (1 - point)
                if _log_density(parameters, own, shape, scale) > level:
                    break
                low, high = (point, high) if point < current else (low, point)


@kernel
def _log_density(parameters: np.ndarray, sizes: np.ndarray, shape: float, scale: float) -> float:
    """Of the discount and b / (1 + b), up to a constant, given the tables' `sizes` (eq. 7)."""
    discount, b = parameters[DISCOUNT], parameters[CONCENTRATION]
    total = (shape - 1) * np.log(b) - b / scale + 2 * np.log1p(b)
    for k, size in enumerate(sizes):
        total += np.log(b + k * discount) + math.lgamma(size - discount) - math.lgamma(1 - discount)
    return total + math.lgamma(b) - math.lgamma(b + sizes.sum())
