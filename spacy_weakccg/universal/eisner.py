"""Projective dependency trees with one root: the best one, and each arc's marginal (Eisner 1996).

Arcs are laid out as in `chart.Batch`: a square for each sentence, from head to dependent, whose
last row is the root's. Scores are log weights. A kernel for one sentence is given the arrays from
the start of its square on.
"""

import numpy as np

from ..core.compute import inlined

#: The charts of a workspace. All but the first are indexed [head, other end], or transposed so
#: that a loop runs along a row. A complete span has its head at one end, and all of the head's
#: dependents on that side. An arc's span has the arc between its ends.
_WEIGHTS, _COMPLETE, _TRANSPOSED, _ARC, _D_COMPLETE, _D_ARC = range(6)


def workspace(starts: np.ndarray, dtype: type = np.float64) -> np.ndarray:
    """Charts that serve each of these sentences in turn."""
    size = np.diff(starts).max(initial=0) + 1
    return np.empty((_D_ARC + 1, size, size), dtype)


def best_trees(scores: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The head of each token, counted from the start of the text, and each tree's probability."""
    heads = best_heads(scores, starts)
    return heads, tree_probabilities(scores, starts, heads)


def best_heads(scores: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """The trees with the highest sum of `scores`. A root is its own head."""
    heads, work = np.empty(starts[-1], np.int64), workspace(starts, np.float32)
    _best_heads(scores, starts, work, np.empty((work.shape[1], 2), np.int64), heads)
    return heads


def tree_probabilities(scores: np.ndarray, starts: np.ndarray, heads: np.ndarray) -> np.ndarray:
    odds = np.empty(len(starts) - 1)
    _odds_against(scores, starts, heads, workspace(starts), odds)
    return np.maximum(1 / odds, 1e-300)


def all_marginals(scores: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """P(arc) for every sentence's square."""
    found = np.zeros(len(scores))
    _all_marginals(scores, starts, workspace(starts), found)
    return found


@inlined
def _odds_against(
    scores: np.ndarray, starts: np.ndarray, heads: np.ndarray, work: np.ndarray, odds: np.ndarray
) -> None:
    """With a tree's own arcs at 1, the sum over all trees is 1 / P(tree)."""
    first = 0
    for s in range(len(starts) - 1):
        n = starts[s + 1] - starts[s]
        for d in range(n):
            head = heads[starts[s] + d] - starts[s]
            chosen = scores[first + (n if head == d else head) * (n + 1) + d]
            for h in range(n + 1):
                work[_WEIGHTS, h, d] = np.exp(scores[first + h * (n + 1) + d] - chosen)
        odds[s] = _inside(work, n)
        first += (n + 1) * (n + 1)


@inlined
def _inside(work: np.ndarray, n: int) -> float:
    """The weight of all trees over `n` words."""
    arcs, complete, towards, arc = work[_WEIGHTS], work[_COMPLETE], work[_TRANSPOSED], work[_ARC]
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
    return total


@inlined
def add_marginals(scores: np.ndarray, n: int, work: np.ndarray, out: np.ndarray) -> None:
    """Add P(arc) for one sentence of `n` words."""
    arcs, complete, arc = work[_WEIGHTS], work[_COMPLETE], work[_ARC]
    d_complete, d_arc, size = work[_D_COMPLETE], work[_D_ARC], n + 1
    for d in range(n):
        top = -np.inf
        for h in range(size):
            arcs[h, d] = -np.inf if h == d else scores[h * size + d]
            top = max(top, arcs[h, d])
            d_complete[d, h] = d_arc[d, h] = 0
        for h in range(size):
            arcs[h, d] = np.exp(max(arcs[h, d] - top, -60.0))
    total = _inside(work, n)
    if not 0 < total < np.inf:
        return
    # The outside pass is the derivative of log(total), taken backwards.
    for root in range(n):
        left, right, share = complete[root, 0], complete[root, n - 1], arcs[n, root] / total
        out[n * size + root] += share * left * right
        d_complete[root, 0] += share * right
        d_complete[root, n - 1] += share * left
    for width in range(n - 1, 0, -1):
        for i in range(n - width):
            j = i + width
            rightward, leftward = d_complete[i, j], d_complete[j, i]
            for k in range(np.uint32(i), np.uint32(j)):
                d_arc[i, k + 1] += rightward * complete[k + 1, j]
                d_complete[k + 1, j] += rightward * arc[i, k + 1]
                d_arc[j, k] += leftward * complete[k, i]
                d_complete[k, i] += leftward * arc[j, k]
            out[i * size + j] += d_arc[i, j] * arc[i, j]
            out[j * size + i] += d_arc[j, i] * arc[j, i]
            d_between = d_arc[i, j] * arcs[i, j] + d_arc[j, i] * arcs[j, i]
            for k in range(np.uint32(i), np.uint32(j)):
                d_complete[i, k] += d_between * complete[j, k + 1]
                d_complete[j, k + 1] += d_between * complete[i, k]


@inlined
def _all_marginals(
    scores: np.ndarray, starts: np.ndarray, work: np.ndarray, found: np.ndarray
) -> None:
    first = 0
    for s in range(len(starts) - 1):
        n = starts[s + 1] - starts[s]
        add_marginals(scores[first:], n, work, found[first:])
        first += (n + 1) * (n + 1)


@inlined
def _best_heads(
    scores: np.ndarray, starts: np.ndarray, work: np.ndarray, halves: np.ndarray, heads: np.ndarray
) -> None:
    """`halves` is a stack of the complete spans that are yet to be taken apart."""
    complete, towards, arc, first = work[_COMPLETE], work[_TRANSPOSED], work[_ARC], 0
    for s in range(len(starts) - 1):
        start, n = starts[s], starts[s + 1] - starts[s]
        for i in range(n):
            complete[i, i] = towards[i, i] = 0
        for width in range(1, n):
            for i in range(n - width):
                j, best = i + width, np.float32(-1e30)
                for k in range(np.uint32(i), np.uint32(j)):
                    best = max(best, complete[i, k] + complete[j, k + 1])
                arc[i, j] = best + scores[first + i * (n + 1) + j]
                arc[j, i] = best + scores[first + j * (n + 1) + i]
                rightward = leftward = np.float32(-1e30)
                for k in range(np.uint32(i), np.uint32(j)):
                    rightward = max(rightward, arc[i, k + 1] + towards[j, k + 1])
                    leftward = max(leftward, arc[j, k] + towards[i, k])
                complete[i, j] = towards[j, i] = rightward
                complete[j, i] = towards[i, j] = leftward
        root, top = 0, -np.inf
        for k in range(n):
            total = scores[first + n * (n + 1) + k] + complete[k, 0] + complete[k, n - 1]
            if total > top:
                root, top = k, total
        heads[start + root] = start + root
        count = _push(halves, _push(halves, 0, root, 0), root, n - 1)
        while count:
            count -= 1
            head, end = halves[count, 0], halves[count, 1]
            step, child, split = 1 if end > head else -1, end, head
            for k in range(head + step, end, step):
                if arc[head, k] + complete[k, end] > arc[head, child] + complete[child, end]:
                    child = k
            for k in range(head + step, child, step):
                best = complete[head, split] + complete[child, split + step]
                if complete[head, k] + complete[child, k + step] > best:
                    split = k
            heads[start + child] = start + head
            count = _push(halves, _push(halves, count, child, end), head, split)
            count = _push(halves, count, child, split + step)
        first += (n + 1) * (n + 1)


@inlined
def _push(halves: np.ndarray, count: int, head: int, end: int) -> int:
    """A span of one word is not kept."""
    halves[count, 0], halves[count, 1] = head, end
    return count + (head != end)
