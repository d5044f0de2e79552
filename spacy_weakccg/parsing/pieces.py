"""Cutting long sentences, so that parsing takes linear time in their length."""

import numpy as np


def cut(starts: np.ndarray, is_mark: np.ndarray, max_length: int) -> np.ndarray:
    """`starts` with further starts, after punctuation where there is some, for pieces that fit."""
    cuts = []
    for s in np.flatnonzero(starts[1:] - starts[:-1] > max_length):
        start, end = starts[s], starts[s + 1]
        while end - start > max_length:
            # Leave neither this piece nor the last much shorter than it need be.
            low = start + max(1, max_length // 3)
            high = max(low, min(start + max_length, end - max_length // 3))
            marks = np.flatnonzero(is_mark[low - 1 : high])
            start = low + marks[-1] if len(marks) else high
            cuts.append(start)
    return np.union1d(starts, cuts).astype(np.int64) if cuts else starts
