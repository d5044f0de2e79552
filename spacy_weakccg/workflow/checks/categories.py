"""Categories that are malformed, or that no derivation can use."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...core.wording import some
from ...errors import CategoryError
from ...grammar.category import Functor, parse_category, skeleton, spine
from ...parsing.grammar import Grammar
from .findings import Finding, Level, Use


def split_malformed(uses: Sequence[Use]) -> tuple[list[Use], list[Finding]]:
    """The uses whose tag is a category, and an error for each of the others."""
    sound, errors = [], []
    for use in uses:
        try:
            parse_category(use.tag)
        except CategoryError as error:
            errors.append(Finding(Level.ERROR, f"{use.place}: {error}"))
        else:
            sound.append(use)
    return sound, errors


def check_combining(uses: Sequence[Use], grammar: Grammar) -> Iterator[Finding]:
    useful = _useful(grammar)
    idle: dict[int, list[Use]] = defaultdict(list)
    for use in uses:
        if (category := grammar.index[parse_category(use.tag)]) not in useful:
            idle[category].append(use)
    shapes = {skeleton(category) for category in grammar.categories}
    for category, found in idle.items():
        stages = spine(grammar.categories[category])
        sought = (stage.argument for stage in stages if isinstance(stage, Functor))
        missing = next((argument for argument in sought if skeleton(argument) not in shapes), None)
        if missing:
            cause = f"nothing gives the {missing} that it seeks"
        else:
            cause = "no other category fits it" if stages[1:] else "no category seeks it"
        place, _, tag = found[0]
        words = some(list(dict.fromkeys(use.word for use in found)), 5)
        message = f"{place}: {tag} (of {words}) can never be part of a sentence: {cause}"
        yield Finding(Level.WARNING, message)


def _useful(grammar: Grammar) -> set[int]:
    """The categories that some derivation of a root contains."""
    children: dict[int, list[int]] = defaultdict(list)
    for left, right, parent, _ in grammar.productions:
        children[parent] += [left, right]
    useful = set(grammar.roots.nonzero()[0].tolist())
    agenda = list(useful)
    while agenda:
        new = set(children[agenda.pop()]) - useful
        useful |= new
        agenda += new
    return useful
