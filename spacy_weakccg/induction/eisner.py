"""Projective dependency trees with one root: the best one, and each arc's marginal (Eisner 1996).

Arcs are laid out as in `chart.Batch`: a square for each sentence, from head to dependent, whose
last row is the root's. Scores are log weights.
"""

import numpy as np

from ..core.compute import kernel


def best_trees(scores: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The head of each token, counted from the start of the text, and each tree's probability."""
    heads = best_heads(scores, starts)
    return heads, tree_probabilities(scores, starts, heads)


@kernel
def best_heads(scores: np.ndarray, starts: np.ndarray) -> np.ndarray:
    heads, first = np.empty(starts[-1], np.int64), 0
    for s in range(len(starts) - 1):
        n, own = starts[s + 1] - starts[s], heads[starts[s] : starts[s + 1]]
        _best_heads(scores[first : first + (n + 1) ** 2].reshape(n + 1, n + 1), own)
        for d in range(n):
            own[d] += starts[s]
        first += (n + 1) ** 2
    return heads


@kernel
def tree_probabilities(scores: np.ndarray, starts: np.ndarray, heads: np.ndarray) -> np.ndarray:
    found, first = np.empty(len(starts) - 1), 0
    for s in range(len(starts) - 1):
        n = starts[s + 1] - starts[s]
        # With the tree's own arcs at 1, the sum over all trees is 1 / P(tree).
        arcs = np.empty((n + 1, n + 1))
        for d in range(n):
            head = heads[starts[s] + d] - starts[s]
            chosen = scores[first + (n if head == d else head) * (n + 1) + d]
            for h in range(n + 1):
                arcs[h, d] = np.exp(scores[first + h * (n + 1) + d] - chosen)
        found[s] = max(1 / _inside(arcs)[0], 1e-300)
        first += (n + 1) ** 2
    return found


@kernel
def _inside(arcs: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    """The weight of all trees, and two charts that are indexed [head, other end].

    A complete span has its head at one end, and all of the head's dependents on that side. An
    arc's span has the arc between its ends.
    """
    n = len(arcs) - 1
    complete, arc = np.zeros((n, n)), np.zeros((n, n))
    towards = np.zeros((n, n))  # `complete`, transposed
    for i in range(n):
        complete[i, i] = towards[i, i] = 1
    for width in range(1, n):
        for i in range(n - width):
            j, between, rightward, leftward = i + width, 0.0, 0.0, 0.0
            for k in range(np.uint32(i), np.uint32(j)):
                between += complete[i, k] * complete[j, k + 1]
            arc[i, j], arc[j, i] = between * arcs[i, j], between * arcs[j, i]
            for k in range(np.uint32(i), np.uint32(j)):
                rightward += arc[i, k + 1] * towards[j, k + 1]
                leftward += arc[j, k] * towards[i, k]
            complete[i, j] = towards[j, i] = rightward
            complete[j, i] = towards[i, j] = leftward
    total = 0.0
    for root in range(n):
        total += arcs[n, root] * complete[root, 0] * complete[root, n - 1]
    return total, complete, arc


@kernel
def marginals(scores: np.ndarray) -> np.ndarray:
    """P(arc) for one sentence's square."""
    n = len(scores) - 1
    arcs, out = np.zeros(scores.shape), np.zeros(scores.shape)
    for d in range(n):
        top = -np.inf
        for h in range(n + 1):
            arcs[h, d] = -np.inf if h == d else scores[h, d]
            top = max(top, arcs[h, d])
        for h in range(n + 1):
            arcs[h, d] = np.exp(max(arcs[h, d] - top, -60.0))
    total, complete, arc = _inside(arcs)
    if not 0 < total < np.inf:
        return out
    # The outside pass is the derivative of log(total), taken backwards.
    d_complete, d_arc = np.zeros((n, n)), np.zeros((n, n))
    for root in range(n):
        out[n, root] = arcs[n, root] * complete[root, 0] * complete[root, n - 1] / total
        d_complete[root, 0] += arcs[n, root] * complete[root, n - 1] / total
        d_complete[root, n - 1] += arcs[n, root] * complete[root, 0] / total
    for width in range(n - 1, 0, -1):
        for i in range(n - width):
            j = i + width
            rightward, leftward = d_complete[i, j], d_complete[j, i]
            for k in range(i, j):
                d_arc[i, k + 1] += rightward * complete[k + 1, j]
                d_complete[k + 1, j] += rightward * arc[i, k + 1]
                d_arc[j, k] += leftward * complete[k, i]
                d_complete[k, i] += leftward * arc[j, k]
            out[i, j], out[j, i] = d_arc[i, j] * arc[i, j], d_arc[j, i] * arc[j, i]
            d_between = d_arc[i, j] * arcs[i, j] + d_arc[j, i] * arcs[j, i]
            for k in range(i, j):
                d_complete[i, k] += d_between * complete[j, k + 1]
                d_complete[j, k + 1] += d_between * complete[i, k]
    return out


@kernel
def all_marginals(scores: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """P(arc) for every sentence's square."""
    found, first = np.empty(len(scores)), 0
    for s in range(len(starts) - 1):
        size = starts[s + 1] - starts[s] + 1
        square = marginals(scores[first : first + size * size].reshape(size, size))
        for h in range(size):
            for d in range(size):
                found[first + h * size + d] = square[h, d]
        first += size * size
    return found


@kernel
def _best_heads(scores: np.ndarray, heads: np.ndarray) -> None:
    """The tree with the highest sum of `scores`, one sentence's square. A root is its own head."""
    n = len(scores) - 1
    # [head, other end], and the transposes, so that every inner loop runs along a row.
    complete, arc, towards = np.zeros((3, n, n), np.float32)
    for width in range(1, n):
        for i in range(n - width):
            j, best = i + width, np.float32(-1e30)
            for k in range(i, j):
                best = max(best, complete[i, k] + complete[j, k + 1])
            arc[i, j], arc[j, i] = best + scores[i, j], best + scores[j, i]
            rightward = leftward = np.float32(-1e30)
            for k in range(i, j):
                rightward = max(rightward, arc[i, k + 1] + towards[j, k + 1])
                leftward = max(leftward, arc[j, k] + towards[i, k])
            complete[i, j] = towards[j, i] = rightward
            complete[j, i] = towards[i, j] = leftward
    root, top = 0, -np.inf
    for k in range(n):
        if scores[n, k] + complete[k, 0] + complete[k, n - 1] > top:
            root, top = k, scores[n, k] + complete[k, 0] + complete[k, n - 1]
    heads[root] = root
    halves = [(root, 0), (root, n - 1)]
    while halves:
        head, end = halves.pop()
        if head != end:
            step = 1 if end > head else -1
            child = end
            for k in range(head + step, end, step):
                if arc[head, k] + complete[k, end] > arc[head, child] + complete[child, end]:
                    child = k
            split = head
            for k in range(head + step, child, step):
                best = complete[head, split] + complete[child, split + step]
                if complete[head, k] + complete[child, k + step] > best:
                    split = k
            heads[child] = head
            halves.extend([(child, end), (head, split), (child, split + step)])
