"""The default induction: from UPOS tags to a parser and a CCG dictionary."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..core.progress import logger
from ..core.text import Text, normalise
from ..grammar.relations import UPOS
from ..lexicon.evidence import counts_of
from ..parsing.analysis import Request
from ..parsing.search import Search
from .derivations import LabelledTrees, derive
from .derivations.phrases import roles_of
from .derivations.relatives import personal_pronouns
from .dictionary import (
    categories_by_pos,
    count_categories,
    edited_entries,
    induced_entries,
    lexicon_of,
)
from .implied import category_hints
from .parser import UniversalParser
from .pieces import evenly
from .sample import TaggedCorpus
from .teaching import MOST_TAUGHT
from .tuning import VERSION_1, FineTuning

#: The dictionary is read off about so many tokens at most, from all through the text.
_MOST_TOKENS = 200_000


@dataclass(frozen=True)
class Universal:
    """Parses by a network that has learned from other languages' trees, and from any of yours.

    tuning: How the network is fitted to the text and its annotation.
    """

    tuning: FineTuning = VERSION_1

    def __call__(self, corpus: TaggedCorpus, rng: np.random.Generator) -> UniversalParser:
        return self.with_supertags(corpus, rng)[0]

    def with_supertags(
        self, corpus: TaggedCorpus, rng: np.random.Generator
    ) -> tuple[UniversalParser, Sequence[str] | None]:
        parser = UniversalParser(self.tuning(corpus, rng), lexicon_of([], {}), [], {}, [])
        sentences = np.arange(0, len(corpus.text), len(corpus.text.words) // _MOST_TOKENS + 1)
        if parser.model.encoding:
            sentences = evenly(corpus.text, MOST_TAUGHT)  # which are encoded already
        text = corpus.text.take(sentences)
        known = corpus.constraints.take(corpus.text.tokens_of(sentences))
        found = parser.analyse(Request(text, text.upos, known), Search(), ud=True)
        if found.upos is not None:
            text = replace(text, pos=Text(UPOS, found.upos, text.starts))

        words = [normalise(text.vocabulary[word]) for word in text.words.tolist()]
        roles = roles_of(parser.labels, found.labels, found.heads)
        parser = replace(parser, personal=personal_pronouns(text, found.heads, roles))
        trees = LabelledTrees(text.starts, text.upos, found.heads, found.labels, parser.labels)
        supertags = derive(trees, known.brackets, parser.are_personal(text)).supertags

        seen = count_categories(words, supertags)
        induced = induced_entries(seen)
        overrides = {
            normalise(word): {tag.replace(" ", ""): n for tag, n in counts_of(entry).items()}
            for word, entry in corpus.overrides.items()
        }
        fixed = edited_entries(overrides, induced, seen)
        entries = {**induced, **fixed}
        logger.info(f"Induced categories for {len(entries):,} words; {len(fixed):,} are overridden")
        by_pos = count_categories((UPOS[tag] for tag in text.upos.tolist()), supertags)
        lexicon = lexicon_of(list(dict.fromkeys(supertags)), entries)
        hinting = parser.model.hinting
        hinting = replace(hinting, hints=category_hints(fixed) + hinting.hints)
        parser = replace(parser, model=replace(parser.model, hinting=hinting))
        parser = replace(parser, lexicon=lexicon, by_pos=categories_by_pos(by_pos), fixed=fixed)
        # The user's categories and brackets bind only a parser that has its lexicon.
        is_final = len(sentences) == len(corpus.text) and not (fixed or len(known.brackets))
        return parser, supertags if is_final else None
