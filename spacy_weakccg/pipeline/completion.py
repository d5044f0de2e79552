"""Running a pipeline around what a person has already decided."""

from collections.abc import Sequence
from dataclasses import replace

from spacy.language import Language
from spacy.tokens import Doc, Token

from ..annotation.sentence import Sentence
from ..core.text import Text
from ..documents import candidates
from ..documents.corpus import bare_doc
from ..documents.extensions import CANDIDATES, POS_CANDIDATES
from ..errors import WeakCCGError
from ..formats.corpora.conllu import format_conllu, without_spaces
from ..formats.corpora.layers import layer, value_at
from ..formats.corpora.predictions import without_predictions
from ..grammar.relations import UPOS
from ..lexicon.tag_names import upos_of
from ..training.data import constraints_of
from .parser import WeakParser
from .tagger import WeakTagger


def complete(nlp: Language, sentences: Sequence[Sentence]) -> list[Doc]:
    """A Doc for each sentence, with the cells that it has, and the
    pipeline's for the rest. A head stays even if it makes the tree non-projective.
    """
    if not sentences:
        return []
    tagger = next((pipe for _, pipe in nlp.pipeline if isinstance(pipe, WeakTagger)), None)
    sentences = [
        _as_treebank(own, tagger) if is_interlinear(own) else without_predictions(own)
        for own in sentences
    ]
    docs = [bare_doc(sentence, nlp.vocab) for sentence in sentences]
    for name, pipe in nlp.pipeline:
        if nlp.get_pipe_meta(name).retokenizes:
            raise WeakCCGError(f"'{name}' changes the tokens, so it cannot complete their trees.")
        for doc, sentence in zip(docs, sentences):
            _impose_tags(doc, sentence, tagger)
        if isinstance(pipe, WeakParser):
            pipe.complete(docs, *_arcs(sentences))
        else:
            docs = list(pipe.pipe(docs) if hasattr(pipe, "pipe") else map(pipe, docs))
    for doc, sentence in zip(docs, sentences):
        _impose_tags(doc, sentence, tagger, supertags=False)
    return docs


def is_interlinear(sentence: Sentence) -> bool:
    """Whether it has stems or categories from a linguist's tiers, and is no treebank's sentence."""
    has_tiers = sentence.glosses or sentence.morphemes or sentence.comments
    is_tree = sentence.conllu or sentence.heads or sentence.supertags
    return bool(has_tiers and (sentence.tags or sentence.lemmas) and not is_tree)


def _as_treebank(sentence: Sentence, tagger: WeakTagger | None) -> Sentence:
    """With the file's categories as XPOS, and as UPOS where their names say which.

    Its lines of CoNLL-U then tell what the file gave from what is predicted.
    """
    upos, own = sentence.tag_layers()
    if upos and not own and not {*upos} <= {*UPOS, None}:
        known = {tag: tag for tag in UPOS} | (tagger.tag_map if tagger else {})
        mapped = (tag and (known.get(tag) or upos_of(tag)) for tag in upos)
        upos, own = layer(None if tag == "X" else tag for tag in mapped), upos
    spaces = sentence.spaces and [*sentence.spaces[:-1], True]
    given = replace(sentence, tags=upos, upos=None, xpos=own, spaces=spaces)
    given.conllu = format_conllu(given)
    if own:  # a Doc's own tags are the pipeline's
        pairs = zip(sentence.misc or [{}] * len(own), own)
        given.misc = [{"Category": tag, **misc} if tag else misc for misc, tag in pairs]
    return given


def _arcs(sentences: Sequence[Sentence]) -> tuple[list[int], list[str | None]]:
    labels = [dep for s in sentences for dep in s.deps or [None] * len(s.words)]
    bare = []
    for sentence in sentences:
        heads = list(sentence.heads or [None] * len(sentence.words))
        for word, dep in enumerate(sentence.deps or ()):
            if heads[word] is None and (dep or "").lower() == "root":
                heads[word] = word
        if sum(head == word for word, head in enumerate(heads)) > 1:
            raise WeakCCGError(
                f"{sentence.source or sentence.text}: this sentence has more than one root; "
                "attach all but one, or write _ for their heads and labels"
            )
        bare.append(Sentence(sentence.words, heads=heads))
    known = constraints_of(bare, Text.of(s.words for s in bare).starts).heads
    return [-1] * len(labels) if known is None else known.tolist(), labels


def _impose_tags(
    doc: Doc, sentence: Sentence, tagger: WeakTagger | None, supertags: bool = True
) -> None:
    upos, own = sentence.tag_layers()
    for token in doc:
        _impose_tag(token, value_at(upos, token.i), value_at(own, token.i), tagger)
        if lemma := value_at(sentence.lemmas, token.i):
            token.lemma_ = lemma
        if features := value_at(sentence.features, token.i):
            token.set_morph(features)
        supertag = None if sentence.predicted else value_at(sentence.supertags, token.i)
        if supertag and supertags:
            token._.supertag = supertag
            token._.set(CANDIDATES, supertag.replace(" ", "") + candidates.GIVEN)


def _impose_tag(token: Token, upos: str | None, own: str | None, tagger: WeakTagger | None) -> None:
    """Either tag settles what it can of the other."""
    tag_map = tagger.tag_map if tagger else {}
    if upos and upos not in UPOS:
        upos, own = None, upos
    spelt = {without_spaces(tag): tag for tag in (tagger.labels if tagger and own else ())}
    own = spelt.get(without_spaces(own or ""))  # another corpus's XPOS says nothing to our tagger
    if upos and own in UPOS and tag_map.get(own, own) != upos:  # even if it is spelt like ours
        own = None
    if not (upos or own):
        return
    fitting = [tag for tag in tag_map if tag_map[tag] == upos]
    # A class that the user's own tag set lacks says nothing of which of those tags is right.
    is_lacking = not fitting and not tag_map.keys() <= {*UPOS}
    if upos and not own and not is_lacking and tag_map.get(token.tag_) != upos:
        own = upos if upos in fitting or not fitting else fitting[0] if len(fitting) == 1 else None
        token.tag_ = ""
    token.tag_ = own or token.tag_
    if upos := upos or tag_map.get(token.tag_):
        if upos != token.pos_:
            token.lemma_ = ""  # it was that of another reading
        token.pos_ = upos
        token._.set(POS_CANDIDATES, "")
