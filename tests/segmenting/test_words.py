"""Words out of prose. The files in `words/` are model-written."""

import random
import time
from pathlib import Path

import pytest
import spacy

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.core.text import plain_form, reading
from spacy_weakccg.segmenting.examples import Examples
from spacy_weakccg.segmenting.teaching import teach_tokenizer

FILES = Path(__file__).parent / "words"
STEMS = [f"ta{letter}n" for letter in "abcdefghij"]
FUSED = {"i'r": ["i", "'r"], "iddo": ["i", "fo"], "du": ["de", "le"], "à": ["a", "le"]}


def taught(listed=(), prose="", sentences=(), splits=None, lang="xx"):
    nlp = spacy.blank(lang)
    tags = listed if isinstance(listed, dict) else dict.fromkeys(listed, ("X",))
    teach_tokenizer(nlp, Examples(tags, sentences, prose.split("\n\n"), splits or {}))
    return nlp


def read(name):
    rows = (line.split("\t") for line in (FILES / f"{name}.tsv").read_text("utf8").splitlines())
    return {word: [tag] for word, tag in rows}, (FILES / f"{name}.txt").read_text("utf8")


def split(nlp, text):
    return "|".join(token.text for token in nlp.make_doc(text) if not token.is_space)


def tree(text):
    """`|` is a boundary without a space."""
    chunks = [chunk.split("|") for chunk in text.split()]
    spaces = [i == len(chunk) - 1 for chunk in chunks for i in range(len(chunk))]
    return Sentence([word for chunk in chunks for word in chunk], spaces)


@pytest.mark.parametrize(
    ("name", "lang", "expected", "sentences"),
    [
        ("tone", "xx", "Mo|ra|ẹ̀kọ́|.|Ó|rí|ọ̀rẹ́|.|", 4),
        ("marks", "xx", "եկավ|։|ልጁ|ዳቦ|በላ|።|እናቱ|መጣች|።|သူ|အိမ်|ပြန်|တယ်|။|ငါ|ထမင်း|စား|တယ်|။|राम|आया|॥", 9),
        ("glottal", "xx", "Ri|ak'al|xuk'am|ri|b'aq|.|Ri|achi|xuk'am|ri|che'|.|", 8),
        ("glottal", "xx", "k'ajol|xuloq'|ri|ch'at|.|Ri|achi|xuk'am|ri|tz'ikin|.", 8),
        ("length", "xx", "Ra|to:ma|wata|.|Ra|ka:na|=ko|wata|.", 3),
        ("multiword", "xx", "Học sinh|đọc|sách|.|Giáo viên|yêu|học sinh|.", 3),
        ("unspaced", "xx", "学生|喜欢|老师|。|老师|喜欢|学生|。|我|喜欢|你|。", 3),
        ("unspaced", "zh", "学生|喜欢|老师|。|老师|喜欢|学生|。|我|喜欢|你|。", 3),
    ],
)
def test_texts_in_many_orthographies(name, lang, expected, sentences):
    listed, text = read(name)
    nlp = taught(listed, text, lang=lang)
    assert expected in split(nlp, text)
    assert len(list(nlp(text).sents)) == sentences


def test_a_full_stop_leaves_a_word_in_any_script():
    text = (FILES / "scripts.txt").read_text("utf8")
    assert split(taught(["dog"]), text).split("|") == text.replace(".", " .").split()


@pytest.mark.parametrize(
    "expected",
    [
        "(|https://a.org/b?c=1&d=e_f|)|.",
        "<|ann.lee+x@mail.example.org|>|,",
        "$|1,000.50|,",
        "10:30|!",
        "ի՞նչ|։",
        "می\u200cروم|؟",
        "👩\u200d👩\u200d👧|🇳🇿|...",
        "«|a|»|—|b",
        "ខ្ញុំ\u200b|ទៅ",
    ],
)
def test_what_needs_no_learning(expected):
    assert split(taught(["dog"]), expected.replace("|", "")) == expected


@pytest.mark.parametrize(
    ("training", "text", "expected"),
    [
        ("amin' ny @-@", "(Amin'ny) amin’ny amin' a @-@ b", "(|Amin'|ny|)|amin’|ny|amin'|a|@-@|b"),
        ("amin' ny", "'trano'", "'|trano|'"),
        ("' ".join(STEMS) + "'", "zon'olona", "zon'|olona"),
        ("do n't we 'll", "Don't, they’ll do n't 'll", "Do|n't|,|they|’ll|do|n't|'ll"),
        ("l' eau aujourd'hui", "L'eau aujourd'hui.", "L'|eau|aujourd'hui|."),
        ("-be ".join(STEMS) + "-be", "well-known, 3-4.", "well-known|,|3|-|4|."),
        ("a - b", "well-known", "well|-|known"),
        ("no. 5 said no .", "no.", "no|."),
        ("pp. 5", "(pp. 7)", "(|pp.|7|)"),
    ],
)
def test_tokenised_sentences_teach(training, text, expected):
    assert split(taught(sentences=[Sentence(training.split())]), text) == expected


def test_an_apostrophe_that_is_a_letter_in_any_of_its_shapes():
    listed, text = read("glottal")
    assert (
        split(taught(listed, text), "ri q’ij xuk’ut’ ja’, 'wuj'") == "ri|q’ij|xuk’ut’|ja’|,|'|wuj|'"
    )


def test_the_prose_shows_a_clitic_that_is_not_listed():
    prose = " ".join(f"{stem}'r" for stem in STEMS)
    assert split(taught(STEMS, prose), "mae'r") == "mae|'r"
    assert split(taught(STEMS[:3], prose), "mae'r") == "mae'r"


def test_a_listed_contraction_is_split_like_the_unlisted_ones():
    listed, prose = [*STEMS, "o", "'r", "o'r"], " ".join(f"{stem}'r" for stem in STEMS)
    assert split(taught(listed, prose), "o'r") == "o|'r"
    assert split(taught(listed), "o'r") == "o'r"
    assert split(taught(listed, prose, [tree("o'r")]), "o'r") == "o'r"


def test_trees_teach_boundaries_between_letters():
    trees = [tree(f"{stem}|ko wata|.") for stem in STEMS] + [tree("gon|na ako")]
    assert split(taught(sentences=trees), "Gonna mimiko ako.") == "Gon|na|mimi|ko|ako|."


def test_trees_overrule_an_entry_with_spaces():
    assert split(taught(["ar gyfer"]), "Ar gyfer") == "Ar|gyfer"
    assert split(taught(["ar gyfer"], sentences=[Sentence(["ar gyfer"])]), "Ar gyfer") == "Ar gyfer"
    assert split(taught(["học sinh"]), "Học sinh") == "Học sinh"
    assert split(taught(["học sinh"], sentences=[tree("học sinh")]), "Học sinh") == "Học|sinh"
    assert split(taught(["ar gyfer"], sentences=[tree("ar gyfer hyn")]), "Ar gyfer") == "Ar|gyfer"


def test_unspaced_text_has_unlisted_words_too():
    listed, text = read("unspaced")
    nlp = taught(listed, text + "我喜欢熊猫。熊猫喜欢你。")
    assert split(nlp, "老师喜欢熊猫3天") == "老师|喜欢|熊猫|3|天"


@pytest.mark.parametrize("lang", ["xx", "en"])
def test_multiword_tokens_are_cut_and_noted(lang):
    doc = taught(["a b"], sentences=[Sentence(["a b"])], splits=FUSED, lang=lang)(
        "A b (I’r) Iddo du à."
    )
    assert "|".join(t.text for t in doc) == "A b|(|I|’r|)|I|ddo|d|u|à|."
    notes = {(name[9:], start): value for (_, name, start, _), value in doc.user_data.items()}
    fused = {("fused", 5): 2, ("fused", 10): 2, ("fused", 15): 2}
    assert notes == fused | {("word", 11): "fo", ("word", 15): "de", ("word", 16): "le"}


def test_look_alikes_and_capitals_count_as_listed():
    listed, _ = read("turkish")
    assert [reading(word, listed, True) for word in ("İki", "Irmak")] == ["iki", "ırmak"]
    assert reading("Irmak", listed, False) == "Irmak"
    assert reading("Ja’", {"ja'"}, True) == "ja'"
    assert reading("ja'\u200b", {"jaʼ"}, False) == "jaʼ"
    assert reading("’", {"'"}, False) == "’"
    assert plain_form("Ja’") == plain_form("jaʼ")


@pytest.mark.parametrize("lang", ["xx", "en", "zh"])
def test_no_character_is_lost_added_or_moved(lang):
    rng = random.Random(0)
    common = [*" \n\t\r\xa0\u200b\u200d\u0301\u00ad'’ʼ-:=.,!@/İßเ่ក្。1", " ", " ", "http://", *FUSED]

    def word(block):
        letters = (chr(block + rng.randrange(128)) for _ in range(rng.randint(1, 3)))
        return "".join(rng.choice(common) if rng.random() < 0.4 else c for c in letters)

    blocks = [*range(0, 0x3400, 128), 0x4E00, 0xAC00, 0xFB00, 0xFE00, 0xFF00, 0x1E900, 0x1F600]
    rng.shuffle(blocks)
    for start in range(0, len(blocks), 14):
        words = [word(block) for block in blocks[start : start + 14] for _ in range(12)] + common
        texts = ["".join(rng.choices(words, k=rng.randrange(40))) for _ in range(100)]
        nlp = taught(words[::2], "\n\n".join(texts[:50]), splits=FUSED, lang=lang)
        for text in texts:
            assert nlp.make_doc(text).text == text


@pytest.mark.parametrize("unit", ["a", "a.", "a'", "(", "a-", "学", "a b ", "\u0301", "a@", "www."])
def test_time_is_linear(unit):
    nlp = taught(["a b c", "a'", "'a", "学生", "(("])

    def seconds(size):
        start = time.process_time()
        nlp.tokenizer(unit * size)
        return time.process_time() - start

    assert seconds(32_000) < 24 * seconds(4_000) + 0.05
