"""The record that readers yield and `fit()` takes."""

from dataclasses import dataclass, field

from ..grammar.derivation import Derivation


@dataclass
class Sentence:
    """Tokens and whatever is known of them.

    A layer is None if it is absent, and holds None for a token that it leaves open. Heads count
    from 0 within the sentence, and a root is its own head.
    """

    words: list[str]
    #: Whether a space follows each word.
    spaces: list[bool] | None = None
    tags: list[str | None] | None = None
    supertags: list[str | None] | None = None
    heads: list[int | None] | None = None
    deps: list[str | None] | None = None
    #: Heads under Garrette's convention.
    ccg_heads: list[int | None] | None = None
    #: Spans (start, end) that no constituent may cross.
    brackets: list[tuple[int, int]] = field(default_factory=list)
    derivation: Derivation | None = None
    #: Universal parts of speech, beside `tags` of another set.
    upos: list[str | None] | None = None
    #: Whether its supertags are a program's and not a person's; None where the file does not say.
    predicted: bool | None = field(default=None, compare=False, kw_only=True)
    #: Where the sentence was read, as `path:line`, for messages.
    source: str = field(default="", compare=False)
    lemmas: list[str | None] | None = field(default=None, compare=False, kw_only=True)
    #: `guess` for each lemma that is one.
    lemma_sources: list[str | None] | None = field(default=None, compare=False, kw_only=True)
    #: As CoNLL-U writes them: `Case=Nom|Number=Sing`.
    features: list[str | None] | None = field(default=None, compare=False, kw_only=True)
    glosses: list[str | None] | None = field(default=None, compare=False, kw_only=True)
    #: Each word cut into morphemes, as `ka-ru`, and their glosses, as `go-PST`.
    morphemes: list[str | None] | None = field(default=None, compare=False, kw_only=True)
    morpheme_glosses: list[str | None] | None = field(default=None, compare=False, kw_only=True)
    #: What else the file says of each word, by its name in MISC. No model reads it.
    misc: list[dict[str, str]] | None = field(default=None, compare=False, kw_only=True)
    #: What the file says of the sentence, by its name in CoNLL-U: `speaker_id`, `text_en`.
    comments: dict[str, str] = field(default_factory=dict, compare=False, kw_only=True)
    #: The tags of another set, where `tags` are the universal ones of the same file.
    xpos: list[str | None] | None = field(default=None, compare=False, kw_only=True)
    #: Its reference in its corpus, such as `GEN 1:1`.
    id: str | None = field(default=None, compare=False, kw_only=True)
    #: Multiword tokens: the start and end of each one's words, and the token as it is written.
    fused: list[tuple[int, int, str]] = field(default_factory=list, compare=False, kw_only=True)
    #: The words that are clitics, by their index, as a pipeline's dictionary lists them: `=at`.
    clitics: dict[int, str] = field(default_factory=dict, compare=False, repr=False, kw_only=True)
    #: Its lines, if it was read from CoNLL-U, so that what no layer holds can be written back.
    conllu: str = field(default="", compare=False, repr=False, kw_only=True)

    def tag_layers(self, own: bool = False) -> tuple[list[str | None] | None, ...]:
        """Its UPOS tags, and those of another set. `own` says that `tags` are of the latter."""
        return (self.upos, self.tags) if own or self.upos else (self.tags, self.xpos)

    @property
    def tokens(self) -> list[tuple[str, bool]]:
        """The tokens as they are written, each with whether a space follows."""
        tokens = list(zip(self.words, self.spaces or [True] * len(self.words)))
        for start, end, form in sorted(self.fused, reverse=True):
            tokens[start:end] = [(form, tokens[end - 1][1])]
        return tokens

    @property
    def text(self) -> str:
        return "".join(token + " " * space for token, space in self.tokens).strip()

    @classmethod
    def of_derivation(cls, derivation: Derivation, source: str = "") -> "Sentence":
        leaves = derivation.leaves()
        return cls(
            [leaf.word for leaf in leaves],
            supertags=[leaf.label for leaf in leaves],
            ccg_heads=[*derivation.heads()],
            derivation=derivation,
            source=source,
        )
