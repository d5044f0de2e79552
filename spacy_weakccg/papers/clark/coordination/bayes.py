"""Naive Bayes for two classes, with a normal distribution for each feature."""

from typing import NamedTuple

import numpy as np

#: No variance is below this share of its feature's over both classes.
_LEAST_VARIANCE = 0.05


class NaiveBayes(NamedTuple):
    #: float64[2, features]: for the wrong pairs, and for the right ones.
    means: np.ndarray
    variances: np.ndarray
    log_prior_odds: float

    @classmethod
    def fit(cls, features: np.ndarray, is_right: np.ndarray) -> "NaiveBayes":
        """Both classes must have examples."""
        classes = features[~is_right], features[is_right]
        least = _LEAST_VARIANCE * features.var(axis=0) + 1e-9
        return cls(
            np.array([rows.mean(axis=0) for rows in classes]),
            np.array([np.maximum(rows.var(axis=0), least) for rows in classes]),
            float(np.log(len(classes[1]) / len(classes[0]))),
        )

    def log_odds(self, features: np.ndarray) -> np.ndarray:
        """That each row is right."""
        costs = (features[:, None] - self.means) ** 2 / self.variances + np.log(self.variances)
        return self.log_prior_odds + (costs[:, 0] - costs[:, 1]).sum(axis=1) / 2
