"""Write `format-N.zip`: a toy pipeline of each kind, and the Docs that it made.

Run this once for each new format, from the root of the clone. The older archives stay.
"""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from spacy.tokens import DocBin

from spacy_weakccg.pipeline.storage import FORMAT
from spacy_weakccg.sentence import Sentence
from spacy_weakccg.training.inputs import COMPONENTS, TAGGER, Inputs
from spacy_weakccg.workflow.config import blank_pipeline
from spacy_weakccg.workflow.train import train_pipeline

RAW = ["the dog sees a cat .", "a cat sleeps .", "the old fox sleeps .", "a fox sees the dog ."]
WORDS = {
    "the a": ("DET", "NP/N"),
    "dog cat": ("NOUN", "N"),
    "sees": ("VERB", r"(S[dcl]\NP)/NP"),
    "sleeps": ("VERB", r"S[dcl]\NP"),
    "old": ("ADJ", "N/N"),
    ".": ("PUNCT", "."),
}
TREE = Sentence(
    ["a", "dog", "sleeps"],
    tags=["DET", "NOUN", "VERB"],
    heads=[1, 2, 2],
    deps=["det", "nsubj", "ROOT"],
)
COORDINATED = [
    Sentence(
        ["dog", "sees", noun, "of", "cat", "and", "dog"],
        tags=["NOUN", "VERB", "NOUN", "ADP", "NOUN", "CCONJ", "NOUN"],
        heads=[1, 1, 1, 4, 2, 6, 4],
        deps=["nsubj", "ROOT", "obj", "case", "nmod", "cc", "conj"],
    )
    for noun in ("cat", "fox")
]
#: Each pipeline's published config, and whether it has the CCG dictionary.
PIPELINES = {
    "default": (None, True),
    "induced": (None, False),
    "memm": ("supertagger-6-bayes-emissions", True),
    "contexts": ("parser-context-3-combining", True),
    "seeded": ("induction-2-em-boundaries", False),
    "ngrams": ("clark-ngrams", True),
    "reranked": ("clark-coordination", False),
    "recall": ("supertagger-integer-program-recall", True),
    "layers": ("supertagger-factorial-b", True),
}


def trained(config, has_categories):
    nlp = blank_pipeline(list(COMPONENTS), "xx", config and Path(f"configs/papers/{config}.cfg"))
    for name in (name for name in nlp.pipe_names if name in COMPONENTS):
        pos, categories = (
            {word: [tags[column]] for words, tags in WORDS.items() for word in words.split()}
            for column in (0, 1)
        )
        given = pos if name == TAGGER else categories if has_categories else None
        trees = [] if config or has_categories else [TREE]
        trees = COORDINATED if config == "clark-coordination" else trees
        raw = [line.split() for line in RAW] * (5 if config == "clark-ngrams" else 1)
        second = pos if "factorial" in (config or "") else None
        nlp.get_pipe(name).fit(raw, given, trees=trees, second_dictionary=second)
    return nlp


def from_glosses_and_hints(folder):
    (hints := Path(folder, "hints.tsv")).write_text(
        "word\ttag\trelation\tfeatures\nthe\tDET\tdet\tDefinite=Def\n"
    )
    nlp = train_pipeline(Inputs(raw="assets/tutorial/glossed.txt", pos_dict=hints), lang="xx")
    hints.unlink()
    return nlp


if __name__ == "__main__":
    archive = Path(__file__).with_name(f"format-{FORMAT}.zip")
    if archive.exists():
        raise SystemExit(f"{archive} exists, and later releases must open it as it is.")
    with TemporaryDirectory() as folder:
        for name, recipe in (PIPELINES | {"glossed": None}).items():
            nlp = trained(*recipe) if recipe else from_glosses_and_hints(folder)
            nlp.to_disk(Path(folder, name))
            docs = nlp.pipe(["the cat sees a fox .", "a zebra sleeps ."])
            DocBin(docs=docs, store_user_data=True).to_disk(Path(folder, f"{name}.spacy"))
        shutil.make_archive(str(archive.with_suffix("")), "zip", folder)
