"""Training the morphologizer: first on the listed words of raw text, then on annotation."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from ..core.table import offsets_of
from ..core.text import normalise
from ..lexicon.affixes import Affixes
from ..lexicon.symbols import valid
from .analyses import Analyses
from .context import TAGS, Context, Words
from .conventions import Conventions, split
from .lemmas import LemmaModel
from .model import SUPPORT, Candidates, Morphologizer, types_of
from .ranking import Arrays, choice_errors, minimise

#: For each tag, so many of the commonest bundles compete for any word.
_MOST_BUNDLES, _MOST_RIVALS = 80, 30
_MOST_CLUES, _MOST_RAW_WORDS, _MOST_WORDS = 20_000, 10_000, 25_000
#: The penalties of the weights, of agreement and of support; and the number of steps.
_ON_RAW, _ON_ANNOTATION = ((3.0, 3.0, 1.0), 20), ((0.8, 1.0, 1.0), 40)

#: A word of the text, its candidates' matrix and support, and whether each is right.
Example = tuple[int, np.ndarray, np.ndarray, list[bool]]


def learn_morphology(
    analyses: Analyses,
    words: Words,
    lemmas: Sequence[str | None],
    features: Sequence[str | None],
    vocabulary: Sequence[str],
    affixes: Affixes | None = None,
) -> Morphologizer:
    """A word's lemma or features are None if they are open. `vocabulary` has all of the text's."""
    pairs, types = types_of(words)
    keys = [(normalise(form), TAGS[tag]) for form, tag in pairs]
    of_words = [keys[number] for number in types.tolist()]
    lower = sorted({word.lower() for word in vocabulary if not word.isupper()})
    lemma_model = LemmaModel(analyses, lower, affixes)
    analyses.learn_mutations(lemma_model.words)
    lemma_model.learn((word, tag, lemma) for (word, tag), lemma in zip(of_words, lemmas) if lemma)
    checked = cache(lambda bundle, upos: valid(bundle, upos or None))
    given = {i: checked(f, of_words[i][1]) for i, f in enumerate(features) if f is not None}
    inventory: dict[str, Counter[str]] = defaultdict(Counter)
    taught: dict[str, Counter[str]] = defaultdict(Counter)
    for i, bundle in given.items():
        form, upos = of_words[i]
        inventory[upos][bundle] += 1
        taught[f"{form.lower()} {upos}"][bundle] += 1
        taught[form.lower()][bundle] += 1
    conventions = Conventions.learn(
        (upos, listed, bundle)
        for (form, upos), bundle in dict.fromkeys((of_words[i], b) for i, b in given.items())
        if (listed := [a.features for a in analyses(form) if a.upos == upos])
    )
    bundles = {kind[1] for kind in analyses.kinds}.union(given.values())
    model = Morphologizer(
        lemma_model,
        conventions,
        Context.of(words),
        sorted({feature for bundle in bundles for feature in split(bundle)}),
        {upos: dict(counts.most_common(_MOST_BUNDLES)) for upos, counts in inventory.items()},
        {key: dict(counts) for key, counts in taught.items()},
    )
    if model.features:
        candidates = [model.candidates(*key) for key in keys]
        _fit(model, words, candidates, _listed(model, words, candidates), *_ON_RAW)
        _learn_annotation(model, words, candidates, given, of_words)
    # As it will be saved, so that a loaded model predicts the same.
    return replace(model, weights=model.weights.astype(np.float16))


def _listed(model: Morphologizer, words: Words, candidates: list[Candidates]) -> list[Example]:
    """A listed word has one of its analyses, and not the other common ones of its tag."""
    types = types_of(words)[1].tolist()
    own = [c.bundles[: c.proposed] if c.support[0, 0] else [] for c in candidates]
    counts: dict[int, Counter[str]] = defaultdict(Counter)
    for number, tag in zip(types, words.upos.tolist()):
        counts[tag].update(own[number])
    rivals = {tag: [b for b, _ in found.most_common(_MOST_RIVALS)] for tag, found in counts.items()}

    @cache
    def example(right: tuple[str, ...], tag: int) -> tuple[np.ndarray, np.ndarray, list[bool]]:
        bundles = [*dict.fromkeys([*right, *rivals[tag]])]
        matrix = np.array([model.vector(bundle) for bundle in bundles], bool)
        support = np.zeros((len(bundles), len(SUPPORT)), np.float32)
        return matrix, support, [bundle in right for bundle in bundles]

    pairs = enumerate(zip(types, words.upos.tolist()))
    found = [(i, *example(tuple(own[number]), tag)) for i, (number, tag) in pairs if own[number]]
    return [each for each in found if not all(each[3])][:_MOST_RAW_WORDS]


def _learn_annotation(
    model: Morphologizer,
    words: Words,
    candidates: list[Candidates],
    given: dict[int, str],
    keys: list[tuple[str, str]],
) -> None:
    types, examples = types_of(words)[1], list[Example]()
    for i, bundle in [*given.items()][-_MOST_WORDS:]:
        own, (form, upos) = candidates[types[i]], keys[i]
        if len(own.bundles) > 1:
            # A word is no evidence for itself, as it will not be in new text.
            support, right = own.support.copy(), own.bundles.index(bundle)
            support[right, 5] = np.log(model.inventory[upos].get(bundle, 1))
            support[right, 6] = model.taught[f"{form.lower()} {upos}"][bundle] > 1
            examples.append((i, own.matrix, support, [b == bundle for b in own.bundles]))
    counts = Counter(clue for i, *_ in examples for clue in candidates[types[i]].clues)
    common = counts.most_common(_MOST_CLUES)
    model.clues = {clue: row for row, (clue, _) in enumerate(common, model.context.size)}
    model.weights = np.pad(model.weights, [(0, len(common)), (0, 0)])
    _fit(model, words, candidates, examples, *_ON_ANNOTATION)


def _fit(
    model: Morphologizer,
    words: Words,
    candidates: list[Candidates],
    examples: list[Example],
    penalties: Sequence[float],
    steps: int,
) -> None:
    """Move the model's weights, with those that it has as the prior."""
    from scipy.sparse import csr_array  # prediction does without scipy

    if not examples:
        return
    places, matrices, supports, right = zip(*examples)
    (keys, types), chosen, width = types_of(words), np.array(places), len(model.features)
    numbers = np.array([model.context.word_number(normalise(form)) for form, _ in keys])
    rows = [
        context + [model.clues[clue] for clue in candidates[number].clues if clue in model.clues]
        for context, number in zip(
            model.context.rows(words, numbers[types])[chosen].tolist(), types[chosen].tolist()
        )
    ]
    used, columns = np.unique(np.concatenate(rows), return_inverse=True)
    inputs = csr_array((np.ones(len(columns), np.float32), columns, offsets_of(map(len, rows))))
    expected = np.array([*(own.expected for own in candidates), np.zeros(width)], np.float32)
    shares = expected[np.append(types, -1)[words.partners()[chosen]].T]
    offsets, support = offsets_of(map(len, right)), np.concatenate(supports)
    is_right = np.concatenate(right)
    # Sums the scores of a word's single features into those of its candidates.
    candidate, feature = np.concatenate(matrices, dtype=bool, casting="unsafe").nonzero()
    owners = np.repeat(np.arange(len(chosen)), np.diff(offsets))[candidate]
    sums = csr_array(
        (np.ones(len(feature), np.float32), (candidate, owners * width + feature)),
        (len(support), len(chosen) * width),
    )

    def gradients(weights: Arrays) -> Arrays:
        single = inputs @ weights[0] + np.einsum("pwf,pf->wf", shares, weights[1])
        errors = choice_errors(sums @ single.ravel() + support @ weights[2], offsets, is_right)
        back = (sums.T @ errors).reshape(-1, width)
        return [inputs.T @ back, np.einsum("pwf,wf->pf", shares, back), errors @ support]

    priors = [model.weights[used], model.agreement, model.support]
    model.weights[used], model.agreement, model.support = minimise(
        gradients, priors, penalties, steps
    )
