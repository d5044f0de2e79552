"""The options that several commands share."""

from collections.abc import Callable
from functools import wraps
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

Model = Annotated[Path, Argument(help="A trained pipeline.")]
Lang = Annotated[str | None, Option(help="A spaCy language code, or xx for any other.")]
Raw = Annotated[list[Path] | None, Option(help="The text to learn from.")]
Tokenized = Annotated[
    bool, Option("--tokenized", help="The text has a sentence a line, and spaces between tokens.")
]
Split = Annotated[
    bool | None,
    Option("--split/--no-split", help="Split clitics and fused words. By default, only in prose."),
]
PosDict = Annotated[
    list[Path] | None,
    Option(help="Words with parts of speech or hints. A later list overrides an earlier one."),
]
Columns = Annotated[
    list[str] | None,
    Option(help="What the columns of each --pos-dict in turn hold, as in word,lemma,tag,_"),
]
DictLang = Annotated[
    list[str] | None,
    Option(help="The language or writing system to take from each --pos-dict in turn."),
]
CcgDict = Annotated[list[Path] | None, Option(help="Words with their CCG categories.")]
Tagged = Annotated[list[Path] | None, Option(help="Sentences as word|TAG, whole or in part.")]
Supertagged = Annotated[
    list[Path] | None, Option(help="Sentences as word|category or word|POS|category.")
]
Brackets = Annotated[
    list[Path] | None, Option(help="Sentences with some phrases in brackets: ( the man ) ate.")
]
Trees = Annotated[
    list[Path] | None, Option(help="CoNLL-U trees, with _ for an unknown head, or CCG derivations.")
]
TagMap = Annotated[list[Path] | None, Option(help="The UPOS tag of each of your own tags.")]
FeatureMap = Annotated[
    list[Path] | None,
    Option(help="The UD features of a dictionary's symbols, over the usual ones."),
]
Fst = Annotated[
    list[Path] | None, Option(help="A foma or HFST analyser, or a table of words and analyses.")
]
ExternalDict = Annotated[list[Path] | None, Option(help="A dictionary with any other tags.")]
Encoding = Annotated[str | None, Option(help="The files' encoding, if not Unicode.")]
Tier = Annotated[
    list[str] | None,
    Option(metavar="ROLE=NAME", help="What a tier or column of glossed text holds: gloss=ge."),
]
WordOrder = Annotated[
    list[str] | None, Option(help="The language's word order, as in 'SOV, postpositions'.")
]
Starter = Annotated[
    bool, Option("--starter", help="Learn from the English starter set as well as these files.")
]
Encoder = Annotated[
    str | None,
    Option(
        metavar="NAME_OR_FOLDER",
        help="A pretrained encoder to learn from, such as FacebookAI/xlm-roberta-base.",
    ),
]
KeepEncoder = Annotated[
    bool, Option("--keep-encoder", help="Predict with the encoder too: more accurate, but slow.")
]
EncoderHead = Annotated[
    Path | None, Option(help="The head for an encoder other than FacebookAI/xlm-roberta-base.")
]
Config = Annotated[Path | None, Option(help="A spaCy config with the settings to change.")]

Command = Callable[..., None]

#: The options that make an `Inputs`. Those that take lists may be repeated.
_INPUTS: dict[str, Any] = {
    "raw": Raw,
    "tokenized": Tokenized,
    "split": Split,
    "pos_dict": PosDict,
    "columns": Columns,
    "dict_lang": DictLang,
    "ccg_dict": CcgDict,
    "tagged": Tagged,
    "supertagged": Supertagged,
    "brackets": Brackets,
    "trees": Trees,
    "tag_map": TagMap,
    "feature_map": FeatureMap,
    "fst": Fst,
    "external_dict": ExternalDict,
    "encoding": Encoding,
    "tier": Tier,
    "word_order": WordOrder,
    "starter": Starter,
    "encoder": Encoder,
    "keep_encoder": KeepEncoder,
    "encoder_head": EncoderHead,
}


def with_inputs(*, without: tuple[str, ...] = ()) -> Callable[[Command], Command]:
    """Give a command the input options, which it gets as its first argument, an `Inputs`."""
    names = [name for name in _INPUTS if name not in without]

    def parameter(name: str) -> Parameter:
        default = False if _INPUTS[name].__origin__ is bool else None
        return Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=_INPUTS[name])

    def decorate(function: Command) -> Command:
        @wraps(function)
        def run(**options: Any) -> None:
            from ..training.inputs import Inputs

            function(Inputs(**{name: options.pop(name) for name in names}), **options)

        _, *own = signature(function).parameters.values()
        parameters = [*map(parameter, names), *(p.replace(kind=p.KEYWORD_ONLY) for p in own)]
        run.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {p.name: p.annotation for p in parameters}
        return run

    return decorate
