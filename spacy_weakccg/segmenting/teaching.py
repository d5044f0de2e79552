"""Giving a pipeline the learned tokenizer, unless the one that it has is another's."""

from collections.abc import Collection

from spacy.language import BaseDefaults, Language, create_tokenizer
from spacy.tokenizer import Tokenizer

from ..annotation.sentence import Sentence
from .characters import fold
from .examples import Examples
from .factory import NAME
from .learning import learn_spelling
from .sentences import SentenceModel
from .tokenizer import LearnedTokenizer
from .unspaced import UnspacedModel

_OURS = {"weak_tagger", "weak_supertagger", "weak_ccg_parser", "weak_morphologizer"}
_PATTERNS = ("prefix_search", "suffix_search", "infix_finditer", "token_match", "url_match")


def untaught(nlp: Language, base: Tokenizer | None = None) -> LearnedTokenizer:
    settings = ("tokenizer_exceptions", "prefixes", "suffixes", "infixes")
    has_rules = any(getattr(nlp.Defaults, s) != getattr(BaseDefaults, s) for s in settings)
    return LearnedTokenizer(base or create_tokenizer()(nlp), has_rules)


def ask_to_split(nlp: Language, split: bool | None) -> None:
    """As `split` in the config's `[nlp.tokenizer]`, for a pipeline that has yet to be trained."""
    if split is not None and (tokenizer := _learned(nlp)):
        tokenizer.split, nlp.tokenizer = split, tokenizer


def teach_tokenizer(nlp: Language, examples: Examples, learners: Collection[str] = ()) -> None:
    """`learners` are the components about to be trained. What any others rely on is kept."""
    factories = {nlp.get_pipe_meta(name).factory for name in nlp.component_names}
    # Any other component has learnt from the tokenizer as it was.
    if not factories <= {*_OURS, "sentencizer"} or not (tokenizer := _learned(nlp)):
        return
    earlier = tokenizer.sentences
    if earlier and not (
        examples.listed or examples.splits or any(map(_is_annotated, examples.sentences))
    ):
        return
    ruled = frozenset(map(fold, tokenizer.rules or ())) if tokenizer.has_rules else frozenset()
    spelling = learn_spelling(examples, ruled)
    unspaced = UnspacedModel.learn(examples.paragraphs, examples.known)
    others = (pipe for name, pipe in nlp.components if name not in learners)
    if earlier and any(getattr(pipe, "is_trained", False) for pipe in others):
        spelling, unspaced = tokenizer.spelling | spelling, tokenizer.unspaced or unspaced
        sentences = earlier
    else:
        sentences = SentenceModel.learn(examples.paragraphs, examples.listed, examples.sentences)
    if tokenizer.split is False:
        spelling = spelling.unsplit()
    tokenizer.set(spelling, unspaced, sentences, sets_starts="sentencizer" not in factories)
    nlp.tokenizer = tokenizer
    nlp.config["nlp"]["tokenizer"] = {"@tokenizers": NAME}
    if tokenizer.split is not None:
        nlp.config["nlp"]["tokenizer"]["split"] = tokenizer.split
    nlp.config["initialize"]["tokenizer"] = {}


def tokenizer_copy(nlp: Language) -> bytes | None:
    """For `restore_tokenizer`."""
    return nlp.tokenizer.to_bytes() if isinstance(nlp.tokenizer, LearnedTokenizer) else None


def restore_tokenizer(nlp: Language, copy: bytes) -> None:
    """`Language.from_bytes` and `from_disk` read a config, but do not make its tokenizer."""
    is_named = nlp.config["nlp"]["tokenizer"].get("@tokenizers") == NAME
    if is_named and not isinstance(nlp.tokenizer, LearnedTokenizer):
        nlp.tokenizer = untaught(nlp).from_bytes(copy)


def _is_annotated(sentence: Sentence) -> bool:
    return bool(sentence.tags or sentence.supertags or sentence.heads or sentence.brackets)


def _learned(nlp: Language) -> LearnedTokenizer | None:
    """The pipeline's, or a new one in place of a language's default."""
    current = nlp.tokenizer
    if isinstance(current, LearnedTokenizer):
        return current
    if type(current) is Tokenizer:
        default = create_tokenizer()(nlp)
        is_default = all(_source(current, name) == _source(default, name) for name in _PATTERNS)
        return untaught(nlp, current) if is_default else None
    is_spacys = type(current).__module__ == "spacy.lang.zh"
    is_by_character = is_spacys and current.segmenter == "char"
    return untaught(nlp) if is_by_character else None


def _source(tokenizer: Tokenizer, setting: str) -> object:
    function = getattr(tokenizer, setting)
    return getattr(getattr(function, "__self__", None), "pattern", function)
