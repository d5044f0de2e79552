"""Train on a prepared folder, by the path that `spacy weakccg train` takes."""

from argparse import ArgumentParser
from pathlib import Path

from spacy.language import Language

from spacy_weakccg.cli.app import reporting
from spacy_weakccg.errors import InputError
from spacy_weakccg.training.inputs import Inputs
from spacy_weakccg.training.reader import Reader
from spacy_weakccg.workflow.saving import check_output, save_pipeline
from spacy_weakccg.workflow.train import plan_pipeline, train_pipeline


def train(
    corpus: Path, config: Path | None = None, seed: int | None = None, encoder: str | None = None
) -> Language:
    """`corpus` holds the files of `write_task`, and `lang.txt` if the language is not `xx`."""
    inputs = _inputs(corpus, encoder)
    return train_pipeline(inputs, lang=_language(corpus), config=config, seed=seed)


def segmenter(corpus: Path, config: Path | None = None) -> Language:
    """The tokenizer that `train` would give, in a pipeline with no components."""
    nlp, _ = plan_pipeline(_inputs(corpus), Reader(), lang=_language(corpus), config=config)
    nlp.select_pipes(disable=nlp.pipe_names)
    return nlp


def _language(corpus: Path) -> str:
    path = corpus / "lang.txt"
    return path.read_text().strip() if path.is_file() else "xx"


def _inputs(corpus: Path, encoder: str | None = None) -> Inputs:
    def optional(name: str) -> Path | None:
        return corpus / name if (corpus / name).is_file() else None

    if not (optional("raw.txt") or optional("prose.txt") or optional("brackets.txt")):
        raise InputError(corpus, None, "there is no raw.txt here; run the prepare step first")
    return Inputs(
        raw=optional("prose.txt") or optional("raw.txt"),
        tokenized=not optional("prose.txt"),
        pos_dict=optional("pos-dict.tsv") or optional("pos-dict.txt"),
        tagged=optional("tagged.txt"),
        brackets=optional("brackets.txt"),
        trees=optional("trees.conllu"),
        tag_map=optional("tag-map.tsv"),
        ccg_dict=optional("ccg-dict.tsv"),
        second_dict=optional("second-dict.tsv"),
        fst=optional("analyser.fst"),
        external_dict=optional("external-dict.tsv"),
        encoder=encoder,
    )


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("--config", type=Path)
    parser.add_argument("--seed", type=int)
    args = parser.parse_args()
    with reporting():
        check_output(args.output)
        save_pipeline(train(args.corpus, args.config, args.seed), args.output)
        print(f"Saved the pipeline to {args.output}")
