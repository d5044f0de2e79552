"""Which components a set of files can train, and which file feeds which."""

from dataclasses import dataclass, field, replace

from ..errors import InputError, WeakCCGError
from ..formats.source import named
from ..grammar.relations import UPOS
from .gathering import taught_trees
from .glosses import is_glossed
from .inputs import COMPONENTS, MORPHOLOGIZER, PARSER, SUPERTAGGER, TAGGER, Files, Inputs
from .reader import Reader
from .tag_map import complete_tag_map, known_upos, tag_map_of
from .tag_set import listing
from .tree_tags import as_in_conllu, upos_layer

_OTHER_TAGS = "the tags of {}, by the tagger, whose own differ"


@dataclass
class Routes:
    #: By factory. A component that is absent cannot be trained.
    files: dict[str, Files] = field(default_factory=dict)
    #: What is left unused, and why.
    ignored: list[str] = field(default_factory=list)


def route(inputs: Inputs, reader: Reader) -> Routes:
    """With no files at all, every component is left to its config, or to the starter set."""
    inputs.check_options()
    if not (inputs.starter or inputs.given - {"tag_map", "feature_map", "second_dict"}):
        return Routes({name: Files() for name in COMPONENTS})
    reader.expect(lambda: reader.all_text(inputs.raw, inputs.tagged, inputs.trees))
    routes = _beside_starter(inputs, reader) if inputs.starter else _own_files(inputs, reader)
    if not routes.files:
        raise WeakCCGError(
            "Raw text is not enough. Pass a word list with --pos-dict or --ccg-dict, or tagged "
            "sentences with --tagged, or text that has glosses."
        )
    texts = inputs.given & {"raw", "tagged", "supertagged", "brackets", "trees"}
    if not (texts or inputs.starter):
        raise WeakCCGError("A word list is not enough. Pass text to learn from with --raw.")
    if TAGGER in routes.files and PARSER in routes.files:  # so its tags can be read as UPOS
        routes.files[MORPHOLOGIZER] = replace(
            routes.files[TAGGER], trees=inputs.trees, feature_map=inputs.feature_map
        )
    # An induced parser needs text, and the tagged sentences will do.
    needs_text = PARSER in routes.files and not (inputs.ccg_dict or inputs.starter)
    for name, files in routes.files.items():
        routes.files[name] = replace(
            files,
            raw=inputs.raw or (inputs.tagged if needs_text else ()),
            fst=inputs.fst,
            external_dict=inputs.external_dict,
            starter=inputs.starter,
        )
    return routes


def _beside_starter(inputs: Inputs, reader: Reader) -> Routes:
    """The starter set trains every component, so each file only has to find its own."""
    trees = as_in_conllu(reader.trees(*inputs.trees), ())
    tags = _tag_set(inputs, reader)
    _refuse_swapped(inputs, reader, tags)
    if others := ", ".join(sorted(tags - set(UPOS))[:5]):
        raise WeakCCGError(f"The starter set has UPOS tags, and cannot be mixed with {others}.")
    routes = Routes()
    is_upos = all(tag in UPOS for tree in trees for tag in tree.tags or () if tag)
    if not is_upos:
        routes.ignored.append(_OTHER_TAGS.format(named(inputs.trees)))
    tagger = Files(
        dictionary=inputs.pos_dict, tagged=inputs.tagged, trees=inputs.trees if is_upos else ()
    )
    routes.files = {TAGGER: tagger, **_parser_files(inputs)}
    return routes


def _parser_files(inputs: Inputs) -> dict[str, Files]:
    parser = Files(
        dictionary=inputs.ccg_dict,
        tagged=inputs.supertagged,
        brackets=inputs.brackets,
        trees=inputs.trees,
    )
    second = inputs.second_dict or inputs.pos_dict
    return {SUPERTAGGER: replace(parser, second_dictionary=second), PARSER: parser}


def _own_files(inputs: Inputs, reader: Reader) -> Routes:
    """Without the starter set, the tags in the files decide which components can be trained."""
    trees = taught_trees(inputs.trees, reader)
    tags = _tag_set(inputs, reader)
    trees = as_in_conllu(trees, tags)
    tree_tags = {tag for tree in trees for tag in tree.tags or () if tag}
    _refuse_swapped(inputs, reader, tags)
    routes, has_categories = Routes(), inputs.ccg_dict or inputs.supertagged
    is_upos = (tags | tree_tags) <= set(UPOS)
    given = tag_map_of(reader.word_list(*inputs.tag_map))
    gives_upos = bool(complete_tag_map(sorted(tags), given)) or not tags
    has_glosses = not (tags or has_categories) and is_glossed(reader.text(*inputs.raw))
    has_encoder = "encoder" in inputs.options and not has_categories
    if tags or has_glosses or has_encoder or (tree_tags and is_upos and not has_categories):
        has_upos = all(tag in UPOS for tree in trees for tag in upos_layer(tree) if tag)
        is_translated = gives_upos and has_upos and not tags <= set(UPOS)
        shares_tags = is_upos or tags >= tree_tags or is_translated
        routes.files[TAGGER] = Files(
            dictionary=inputs.pos_dict,
            tagged=inputs.tagged,
            tag_map=inputs.tag_map,
            trees=inputs.trees if shares_tags else (),
        )
        if not shares_tags:
            routes.ignored.append(_OTHER_TAGS.format(named(inputs.trees)))
    can_induce = TAGGER in routes.files and gives_upos
    if can_induce or has_categories or any(tree.supertags for tree in trees):
        routes.files |= _parser_files(inputs)
    elif tags:
        others = listing(sorted(tags - known_upos(sorted(tags), given).keys()), 5)
        if inputs.brackets or inputs.trees:
            raise WeakCCGError(f"Most tags are unknown ({others}), so parsing needs --tag-map.")
        routes.ignored.append(
            f"the supertagger and the parser, since most tags are unknown ({others}); pass "
            "--tag-map to get them too"
        )
    return routes


def _tag_set(inputs: Inputs, reader: Reader) -> set[str]:
    listed = reader.word_list(*inputs.pos_dict).counts()
    tagged = reader.tagged(*inputs.tagged, ccg=False)
    return set().union(*listed.values(), *(filter(None, s.tags or ()) for s in tagged))


def _refuse_swapped(inputs: Inputs, reader: Reader, tags: set[str]) -> None:
    """Any name is an atomic category, so parts of speech would train a useless parser."""
    for source in inputs.ccg_dict:
        categories = {entry.tag for entry in reader.word_list(source).entries}
        is_upos = categories & {"NOUN", "VERB"} and categories <= set(UPOS)
        if is_upos or (_has_functors(tags) and categories and not _has_functors(categories)):
            cause = "these are parts of speech, not CCG categories; pass the file as --pos-dict"
            raise InputError(source.path, None, cause)


def _has_functors(tags: set[str]) -> bool:
    return any("\\" in tag or ("/" in tag and "(" in tag) for tag in tags)
