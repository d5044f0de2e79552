"""Glosses, translations and other tiers, from each form of a sentence to each other."""

import random
from dataclasses import replace

import pytest
import spacy
from spacy.tokens import DocBin

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.batch.blocks import block_of, exported
from spacy_weakccg.batch.export import SUFFIXES
from spacy_weakccg.batch.identifiers import Identifiers
from spacy_weakccg.batch.stream import Options, parse_files, parsed_docs
from spacy_weakccg.display import render
from spacy_weakccg.documents.corpus import bare_doc, read_corpus
from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.corpora import status
from spacy_weakccg.formats.corpora.block import Block, read_blocks
from spacy_weakccg.formats.corpora.conllu import format_conllu
from spacy_weakccg.formats.corpora.jsonl import format_jsonl
from spacy_weakccg.formats.corpora.passage import Passage
from spacy_weakccg.formats.corpus import read_sentences
from spacy_weakccg.review import segments

GLOSSED = Sentence(
    ["We", "saw", "dogs", "at", "."],
    [True, True, False, False, True],
    id="tale.1",
    glosses=["1PL", "see.PST", "dog-PL", "OBJ", None],
    morphemes=["we", "saw", "dog-s", "at", None],
    morpheme_glosses=["1PL", "see.PST", "dog-PL", "OBJ", None],
    misc=[{"Tone": "H|L"}, {}, {}, {}, {}],
    fused=[(2, 4, "dogsat")],
    comments={
        "newdoc id": "tale",
        "speaker_id": "A",
        "sent_timecode": "902, 1206",
        "text_en": "We saw <dogs> & all.",
    },
)
KEPT = ("words", "text", "id", "glosses", "morphemes", "morpheme_glosses", "misc", "fused")
KEPT += ("comments",)


def kept(sentence):
    return {name: getattr(sentence, name) for name in KEPT}


def written(path, text):
    path.write_text(text, "utf-8")
    return path


def parsed(nlp, source, name="out.conllu", complete=False):
    parse_files(nlp, [source], output := source.with_name(name), Options(complete=complete))
    return output


def block(sentence=GLOSSED):
    return Block.of(format_conllu(sentence))


@pytest.mark.parametrize("complete", [False, True])
@pytest.mark.parametrize("between", ["conllu", "jsonl", "spacy"])
def test_every_tier_survives_two_parses(starter, tmp_path, between, complete):
    source = written(tmp_path / "in.jsonl", format_jsonl(GLOSSED))
    output = parsed(starter, parsed(starter, source, f"a.{between}", complete), complete=complete)
    [sentence] = read_sentences(output)
    assert kept(sentence) == kept(GLOSSED)
    assert output.read_text("utf-8").startswith("# newdoc id = tale\n# sent_id = tale.1\n")


def test_the_doc_has_them_after_a_docbin():
    vocab = spacy.blank("xx").vocab
    data = DocBin(store_user_data=True, docs=[bare_doc(GLOSSED, vocab)]).to_bytes()
    [doc] = DocBin(store_user_data=True).from_bytes(data).get_docs(vocab)
    assert (doc[2]._.gloss, doc[2]._.morphemes) == ("dog-PL", "dog-s")
    assert doc[0]._.misc == {"Tone": "H|L"}
    assert doc[:]._.translation == "We saw <dogs> & all."
    assert doc[:]._.comments == {"sent_id": "tale.1", **GLOSSED.comments}
    doc[:]._.comments = {"text_ortho": "wi", "text_fr": "Nous"}
    assert doc[:]._.translation == "Nous"


@pytest.mark.parametrize("complete", [False, True])
def test_a_linguists_stems_and_categories_stay(starter, tmp_path, complete):
    tags, lemmas = ["pro", "n", "PROPN", "=case", None], [None, "SEE", None, None, None]
    source = written(tmp_path / "a.jsonl", format_jsonl(replace(GLOSSED, tags=tags, lemmas=lemmas)))
    [found] = read_blocks(parsed(starter, source, complete=complete))
    assert [row.upos for row in found.words[:3]] == ["PRON", "NOUN", "PROPN"]
    assert [row.xpos for row in found.words] == [tag or "_" for tag in tags]
    assert status.persons_part(found).sentence().lemmas == lemmas
    assert found.words[0].get(status.SET) == "UPOS,XPOS"
    [record] = read_sentences(parsed(starter, source, "b.jsonl", complete))
    assert [misc.get("Category") for misc in record.misc] == tags


def test_completed_prose_keeps_its_ids_and_spaces(starter, tmp_path):
    source = written(tmp_path / "a.jsonl", '{"id": "a/b/c", "text": "We eat. They sleep."}')
    found = [(own.id, own.text) for own in read_blocks(parsed(starter, source, complete=True))]
    assert found == [("a-b-c", "We eat."), ("a-b-c-2", "They sleep.")]


def test_an_utterance_is_split_only_if_it_has_no_translation(starter):
    text, said = "We eat. They sleep.", {"newdoc id": "d", "speaker_id": "A"}
    passages = [Passage(text, comments=said), Passage(text, comments={"text_fr": "Oui."})]
    found = [[sent._.comments for sent in doc.sents] for doc in parsed_docs(starter, passages)]
    assert found == [[said, {"speaker_id": "A"}], [{"text_fr": "Oui."}]]


def test_a_users_comments_are_not_taken_for_ours(starter, tmp_path):
    own = {"confidence": "0.9", "status": "draft", "xpos": "Penn", "checksum": "none?"}
    lines = "".join(f"# {name} = {value}\n" for name, value in own.items())
    treebank = written(tmp_path / "a.conllu", lines + format_conllu(Sentence(["We", "eat"])))
    records = written(tmp_path / "a.jsonl", format_jsonl(Sentence(["We", "eat"], comments=own)))
    for source in (treebank, records):
        [found] = read_blocks(parsed(starter, source))
        assert {name: found.get(f"source_{name}") for name in own} == own
        assert status.is_signed(found)


def test_completion_invents_no_xpos(starter, tmp_path):
    words, upos, xpos = ["We", "run", "fast"], ["PRON", "VERB", "ADJ"], [None, None, "ADV"]
    source = written(tmp_path / "a.conllu", format_conllu(Sentence(words, tags=upos, xpos=xpos)))
    [found] = read_sentences(parsed(starter, source, complete=True))
    assert (found.tags, found.xpos) == (upos, xpos)


def test_conllu_plus_is_read_by_its_columns(starter, tmp_path):
    text = "# global.columns = FORM ID UPOS PARSEME:MWE\ngave\t1\tVERB\t1:VPC\nup\t2\tADP\t_\n\n"
    source = written(tmp_path / "plus.txt", text + "Go\t1\t_\t*\n")
    for path in (source, parsed(starter, source, complete=True)):
        first, second = read_sentences(path)
        assert (first.words, first.tags) == (["gave", "up"], ["VERB", "ADP"])
        assert first.misc + second.misc == [{"PARSEME:MWE": "1:VPC"}, {}, {"PARSEME:MWE": "*"}]
    assert len(read_blocks(source)) == 2
    with pytest.raises(InputError, match=r"bad\.conllup:5: global.columns names 4 columns"):
        list(read_sentences(written(tmp_path / "bad.conllup", text + "Go\t1\n")))


def test_words_share_out_their_glosses_and_join_them_again():
    segments.join_words(own := block(), 3)
    joined = own.sentence()
    assert (joined.morphemes[2], joined.morpheme_glosses[2]) == ("dog-s=at", "dog-PL=OBJ")
    segments.split_word(own, 3, ["dogs", "at"], fused=True)
    assert kept(own.sentence()) == kept(block().sentence())
    segments.split_word(own, 2, ["s", "aw"], fused=False)
    assert own.sentence().glosses[1:3] == ["see.PST", None]


def test_sentences_keep_their_speaker_and_times():
    first, second = segments.split_sentence(block(), 2, ())
    assert second.sentence().comments == {"speaker_id": "A", "sent_timecode": "902, 1206"}
    second.put("sent_timecode", "1000, 2000")
    second.put("newdoc id", "other")
    joined = segments.join_sentences(first, second).sentence()
    assert joined.comments == GLOSSED.comments | {"sent_timecode": "902, 2000"}
    assert joined.glosses == GLOSSED.glosses


def test_glosses_are_drawn_under_the_words(starter):
    doc = starter(bare_doc(GLOSSED, starter.vocab))
    lines = render(doc, "text").splitlines()
    assert [line.split()[2] for line in lines[:3]] == ["dogs", "dog-s", "dog-PL"]
    assert lines[-1] == "‘We saw <dogs> & all.’"
    for style in ("ccg", "dep", "page"):
        drawn = render(doc, style)
        assert drawn.index(">dog-PL<") < drawn.index("‘We saw &lt;dogs&gt; &amp; all.’")


def test_what_we_write_we_read(tmp_path):
    rng, vocab = random.Random(0), spacy.blank("xx").vocab
    pieces = [*'aé_#|=/-."\\', "&#124;", "1", "1-2", "sent_id", "text", "Supertag", "CCGHead"]
    pieces += ["global.columns", "status", "newdoc"]

    def text(extra=(" ", "\t", "\n", "\r", "\u2028", "")):
        return "".join(rng.choices([*pieces, *extra], k=rng.randint(1, 2)))

    sentences = [
        Sentence(
            [text(()) for _ in range(size)],
            [rng.random() < 0.5 for _ in range(size)],
            id=text() + text(),
            glosses=[text() for _ in range(size)],
            misc=[{text(): text()} for _ in range(size)],
            comments={text(): text() for _ in range(3)},
            fused=[(0, 2, f"a{text()}b")] * (size > 2),
        )
        for size in rng.choices(range(1, 5), k=300)
    ]
    names, parses = Identifiers(), exported([bare_doc(own, vocab) for own in sentences], False)
    outputs = {
        "a.conllu": [str(block_of(own, False, id=names.next(own.sentence.id))) for own in parses],
        "b.conllu": map(format_conllu, sentences),
        "c.jsonl": (format_jsonl(own) + "\n" for own in sentences),
    }
    for name, parts in outputs.items():
        found = list(read_sentences(written(tmp_path / name, "".join(parts))))
        assert [own.words for own in found] == [own.words for own in sentences]
        assert not any(own.supertags or own.ccg_heads for own in found)
    ids = [own.id for own in read_sentences(tmp_path / "a.conllu")]
    assert len({*ids}) == len(sentences) and all(id.count("/") < 2 for id in ids)


@pytest.mark.parametrize("suffix", SUFFIXES.values())
def test_every_format_of_a_parse_is_read_back(starter, tmp_path, suffix):
    rng = random.Random(1)
    pieces = [*"aé_#|=/-.,\"'\\()<>{}[]%&;:*\ufeff\u200b", "&#124;", "1", "ID=", "a b", "a\xa0b"]
    sentences = [
        Sentence(["".join(rng.choices(pieces, k=rng.randint(1, 2))) for _ in range(size)])
        for size in rng.choices(range(1, 4), k=150)
    ]
    source = written(tmp_path / "in.jsonl", "\n".join(map(format_jsonl, sentences)))
    found = read_corpus(parsed(starter, source, f"out{suffix}"), starter)
    assert [len(own.words) for own in found] == [len(own.words) for own in sentences]
