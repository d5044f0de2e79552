import io
import json
import random
from itertools import pairwise

import pytest
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)
from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.workflow.raw_scores import compare, raw_scores, running_prose

NAMES = {"tokens_f": "Tokens", "words_f": "Words", "sents_f": "Sentences"}
NAMES |= {"upos_f": "UPOS", "uas_f": "UAS", "las_f": "LAS"}
NAMES |= {"lemmas_f": "Lemmas", "ufeats_f": "UFeats", "mlas_f": "MLAS", "blex_f": "BLEX"}
GOLD = Sentence(
    ["the", "dog", "sleeps", "."],
    spaces=[True, True, False, True],
    tags=["DET", "NOUN", "VERB", "PUNCT"],
    heads=[1, 2, 2, 2],
    deps=["det", "nsubj", "root", "punct"],
)


def pieces(items, rng, chance):
    cuts = [i for i in range(1, len(items)) if rng.random() < chance]
    return [items[start:end] for start, end in pairwise([0, *cuts, len(items)])]


def random_corpus(text, rng):
    corpus = []
    for tokens in pieces(pieces(text, rng, 0.6), rng, 0.2):
        words, fused = [], []
        for token in tokens:
            is_fused = rng.random() < 0.3
            parts = rng.choices(["a", "A", "b", "ab"], k=rng.randint(2, 3)) if is_fused else [token]
            fused += [(len(words), len(words) + len(parts), token)] * is_fused
            words += parts
        heads = [rng.randrange(max(i - 2, 0), i) if i else 0 for i in range(len(words))]
        deps = ["root", *rng.choices(["obj", "obl", "obl:tmod", "case", "punct"], k=len(words) - 1)]
        tags = rng.choices(["NOUN", "VERB"], k=len(words))
        lemmas = ["x", *rng.choices(["x", "X", None], k=len(words) - 1)]
        bundles = ["Case=Nom", "Case=Nom|Mutation=SM", "Case=Nom|Number=Sing", None]
        features = [bundles[0], *rng.choices(bundles, k=len(words) - 1)]
        layers = {"lemmas": lemmas, "features": features}
        corpus.append(Sentence(words, tags=tags, heads=heads, deps=deps, fused=fused, **layers))
    return corpus


def conllu(corpus):
    lines = []
    for s in corpus:
        for i, (word, tag, head, dep) in enumerate(zip(s.words, s.tags, s.heads, s.deps)):
            lines += [f"{a + 1}-{b}\t{form}" + "\t_" * 8 for a, b, form in s.fused if a == i]
            misc = "SpaceAfter=No" if s.spaces and not s.spaces[i] else "_"
            number = 0 if head == i else head + 1
            lemma, feats = ((layer and layer[i]) or "_" for layer in (s.lemmas, s.features))
            lines.append(f"{i + 1}\t{word}\t{lemma}\t{tag}\t_\t{feats}\t{number}\t{dep}\t_\t{misc}")
        lines.append("")
    return "\n".join(lines) + "\n"


def udeval_scores(gold, found):
    udeval = pytest.importorskip("udtools.udeval")
    scores = udeval.evaluate(*(udeval.load_conllu(io.StringIO(x), "", {}) for x in (gold, found)))
    return {key: scores[name].f1 for key, name in NAMES.items()}


def test_the_scores_of_random_corpora_are_udevals():
    rng = random.Random(0)
    for _ in range(500):
        text = "".join(rng.choices("abA", k=rng.randint(1, 40)))
        gold, found = random_corpus(text, rng), random_corpus(text, rng)
        scores, expected = compare(gold, found), udeval_scores(conllu(gold), conllu(found))
        assert {key: scores[key] for key in NAMES} == expected


def test_single_features_earn_part_of_a_words_credit():
    gold = Sentence(["a", "b"], features=["Case=Nom|Mutation=SM|Number=Sing", "Case=Acc"])
    scores = compare([gold], [Sentence(["a", "b"], features=["Case=Nom", "Case=Acc"])])
    assert (scores["ufeats_f"], scores["features_f"]) == (0.5, 0.8)


def test_evaluate_gives_what_udeval_does_for_the_output_of_parse(toy, tmp_path, monkeypatch):
    def run(line):
        return CliRunner().invoke(app, f"weakccg {line}", catch_exceptions=False).output

    monkeypatch.chdir(tmp_path)
    toy().to_disk("model")
    unmarked = Sentence(
        ["a", "cats"], tags=["DET", "NOUN"], heads=[1, 1], deps=["det", "root"], spaces=[True] * 2
    )
    gold = conllu([GOLD, unmarked, GOLD])
    (tmp_path / "gold.conllu").write_text(gold)
    (tmp_path / "raw.txt").write_text("the dog sleeps. a cats the dog sleeps.\n")
    assert "from raw text" in run("evaluate model gold.conllu --json scores.json")
    run("parse model raw.txt --output found.conllu")
    scores = json.loads((tmp_path / "scores.json").read_text())["raw"]
    expected = udeval_scores(gold, (tmp_path / "found.conllu").read_text())
    unannotated = {"lemmas_f", "ufeats_f", "mlas_f", "blex_f"}
    assert scores == {key: score for key, score in expected.items() if key not in unannotated}
    assert scores["sents_f"] == 0.4
    (tmp_path / "gold.txt").write_text("the|DET dog|NOUN\n")
    assert "from raw text" not in run("evaluate model gold.txt")


def test_what_cannot_be_scored_is_left_out(toy):
    nlp, splitting = toy("weak_tagger"), {"tokens_f", "words_f", "sents_f"}
    assert raw_scores(nlp, [GOLD]).keys() == splitting | {"upos_f"}
    assert raw_scores(nlp, [Sentence(GOLD.words, tags=["D", "N", "V", "X"])]).keys() == splitting


def test_an_open_word_is_not_judged():
    partial = Sentence(GOLD.words, tags=["DET", None, "NOUN", None])
    assert compare([partial], [GOLD])["upos_f"] == 0.5


def test_another_text_is_refused(toy):
    with pytest.raises(WeakCCGError, match=r"'catsleeps\.' stands for 'dogsleeps\.'"):
        raw_scores(toy("weak_tagger"), [GOLD], ["the cat sleeps."])


def test_joining_gives_no_boundary_away():
    assert list(running_prose([GOLD, GOLD])) == ["the dog sleeps. the dog sleeps."]
    chinese = Sentence(["狗", "睡", "。"], spaces=[False, False, True])
    assert list(running_prose([chinese, chinese])) == ["狗睡。狗睡。"]
    assert max(map(len, running_prose([chinese] * 5000))) <= 10_000
