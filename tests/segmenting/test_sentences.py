import random
import time

import pytest
import regex
import srsly

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.segmenting.sentences import SentenceModel

BLANK = SentenceModel.learn([], {}, [])
PLAIN = ["The dog ran home. It slept there. Then it ate. The cat saw it.", "It left. The end came."]


def split(text, model=BLANK):
    """By way of tokens that are words, single marks and white space."""
    tokens = regex.findall(r"([\w\p{M}]+|\s+|\S)( ?)", text)
    starts = model.starts([word for word, _ in tokens], [bool(space) for _, space in tokens])
    marked = "".join("\0" * start + word + space for (word, space), start in zip(tokens, starts))
    return [sentence.strip() for sentence in marked.split("\0")[1:]]


def check(sentences, model=BLANK, gap=" "):
    assert split(gap.join(sentences), model) == sentences


def learn(paragraphs, listed=None, sentences=()):
    return SentenceModel.learn(paragraphs, listed or {}, sentences)


@pytest.mark.parametrize("model", [BLANK, learn(PLAIN * 150)], ids=["blank", "english"])
@pytest.mark.parametrize(
    "sentences",
    [
        ["Mo ra ẹ̀kọ́.", "Ó rí ọ̀rẹ́.", "Mo rí ẹ̀kọ́.", "Ó ra aṣọ."],
        ["ბიჭი მოვიდა.", "დედა წავიდა."],
        ["છોકરો આવ્યો.", "મા ગઈ."],
        ["അവൻ വന്നു.", "അവൾ പോയി."],
        ["ᐊᖑᑦ ᑎᑭᑦᑐᖅ.", "ᐊᕐᓇᖅ ᓂᕆᔪᖅ."],
        ["Ол жоқ.", "Бұл ақ."],
        ["ka taː.", "u loʼ.", "ni ma⁵⁵."],
        ["Mo rí i.", "Ó lọ."],
        ["Տղան հաց կերավ։", "Մայրը եկավ։", "Տղան եկավ։"],
        ["ልጁ ዳቦ በላ።", "እናቱ መጣች።"],
        ["သူ အိမ် ပြန် တယ်။", "ငါ ထမင်း စား တယ်။"],
        ["राम आया॥", "सीता गई॥"],
        ["„Ich gehe.“", "Sie blieb.", "»Komm!«", "Er kam."],
        ["He came.", "— Who is there?", "— It is me."],
        ["« Viens ! »", "Il vint.", "« Pars ! »"],
        ['" Come ! "', "He came .", '" Go ! "'],
        ['"Who is there?" he asked.', '"Me!"', "She came in."],
        ["— Кто там? — спросил он.", "— Я."],
        ["Vino.", "¿Quién?", "¡Ella!"],
        ["It cost 3.5 dollars at example.com, e.g. today.", "J. R. Smith paid."],
        ["1. Wash it.", "2. Dry it."],
        ["She wrote (in approx. 1850) a book.", "(It sold.)", "Nobody read it.[3]", "So?!"],
        ["Well... maybe...", "No."],
        ["Hy kom.", "'n Hond blaf."],
    ],
    ids=lambda sentences: sentences[0],
)
def test_unicode_alone_finds_sentences(sentences, model):
    check(sentences, model)


def test_sentences_with_no_space_between():
    check(
        ["学生喜欢老师。", "“老师喜欢学生！”", "2005年他来了。", "「好。」", "我喜欢你。"], gap=""
    )
    check(["राम आया।", "सीता गई।"], gap="")


def test_white_space_stays_with_the_sentence_before():
    words = ["\n", "Title", "\n\n", "Go", "\n", "on", ".", "\n", "Stop"]
    starts = BLANK.starts(words, [False] * len(words))
    assert [i for i, start in enumerate(starts) if start] == [0, 3, 8]
    assert BLANK.starts([], []) == []


def test_a_stop_that_the_tokenizer_left_on_a_word_ends_nothing():
    assert BLANK.starts(["Ask", "Mrs.", "Lee"], [True] * 3) == [True, False, False]


def test_a_listed_bar_is_a_danda():
    sentences = ["वह घर गया|", "राम आया|", "सीता गई|"]
    check([" ".join(sentences)])
    check(sentences, learn([], {"|": ["PUNCT"]}))


def test_a_mark_that_ends_paragraphs_is_a_terminal():
    sentences = ["Տղան եկավ 12:30:", "Մայրը եկավ:"]
    check([" ".join(sentences)])
    check(sentences, learn(["Տղան հաց կերավ: Մայրը եկավ: Տղան եկավ:"] * 3))


def test_marks_that_introduce_speech_or_end_verses_are_not_terminals():
    model = learn(["He came. He said:", "— Go.", "राम आया,", "सीता गई,"] * 20)
    check(["He said: Go."], model)
    check(["राम आया, सीता गई।"], model)


def test_abbreviations_are_learnt_from_raw_text():
    names = ["Owen", "Lee", "Rees", "Khan", "Diop", "Roy"]
    model = learn(PLAIN * 6 + [f"The dog saw Dr. {name} there. It left." for name in names])
    assert model.keeps_stop("Dr.") and not BLANK.keeps_stop("Dr.")
    assert not any(map(model.keeps_stop, ["it.", "ate.", "Dr", "."]))
    check(["We met Dr. Jones.", "We met the Dr.", "The dog ran."], model)


def test_a_short_last_word_is_no_abbreviation():
    model = learn(["ол үйде ед. ана далада ед. бала мектепте ед."] * 20)
    assert not model.keeps_stop("ед.")


def test_listed_abbreviations_keep_their_stop_unless_they_are_mostly_words():
    listed = {"Prof.": ["NOUN"], "no.": ["NOUN"], "no": ["DET"], "I": ["PRON"]}
    model = learn(["There is no dog and no cat."] * 5, listed)
    assert [model.keeps_stop(w) for w in ["prof.", "no.", "I.", "J."]] == [True, False, False, True]


def test_letters_without_case_are_initials_unless_they_are_words():
    words = [f"დე{letter}ა" for letter in "ბგვზთკლმნპრს"]
    model = learn([" ე ".join(words) + "."])
    check(["მოვიდა დ. ჯიქია.", "მოვიდა ე.", "დედა წავიდა."], model)


def test_ordinals_are_learnt():
    model = learn([f"Er kam am {day}. Mai an. Er blieb hier. Er ging fort." for day in range(9)])
    check(["Sie kam am 21. Juni.", "Sie war 21.", "Er ging."], model)


def test_a_small_letter_starts_a_sentence_only_where_that_is_the_habit():
    sentences = ["The food came.", "great place."]
    check([" ".join(sentences)], learn(PLAIN))
    check(sentences, learn([*PLAIN, "nice food. We ate.", "good dog. It ran."]))


def test_words_of_saying_are_learnt_where_there_are_no_capitals():
    text = ["«कौन है?» बोला राम।"]
    assert len(split(text[0])) == 2
    model = learn(["राम आया। «क्या है?» बोला वह। सीता गई।", "«चलो!» बोला वह।"])
    check([*text, "«चलो!»", "सीता गई।"], model)


def test_a_capital_alone_starts_a_sentence_where_stops_are_left_out():
    text = [*PLAIN, "We saw the dog and the cat by the door."] * 3
    sentences = ["Great food", "The staff saw Maria there."]
    check([" ".join(sentences)], learn(text))
    model = learn([*text, "Nice place", "Many thanks"])
    check(sentences, model)
    check(["A DAY AT SEA", "Maria saw the US Navy there."], model)


def test_annotated_sentences_teach():
    lines = ["Ask Capt. Lee ;", "Ask Ann ;", "Oh ! Ann came .", "Oh ! Lee came .", "Ah ! Go ."]
    model = learn([], sentences=[Sentence(line.split()) for line in lines])
    check(["Ask Capt. Rees;", "Oh! Rees came."], model)


def test_the_state_survives_msgpack():
    model = learn([*PLAIN * 150, "a b", "c d"], {"|": ["PUNCT"], "Dr.": ["NOUN"]})
    state = srsly.msgpack_loads(srsly.msgpack_dumps(model.to_state()))
    assert SentenceModel.from_state(state) == model != BLANK


def test_any_text_can_be_learnt_and_split():
    rng = random.Random(0)
    pieces = [*"aZ1.?!…:;|^]\\-—\"'«»„()[。।,我ბ́\u200b\n", " ", " ", "\n\n", "Dr", "The"]
    for _ in range(300):
        texts = ["".join(rng.choices(pieces, k=rng.randrange(30))) for _ in range(8)]
        model = learn(texts, sentences=[Sentence(text.split()) for text in texts[:3]])
        for text in texts:
            offsets = list(model.offsets(text))
            assert offsets == sorted(set(offsets))
            assert all(0 < i < len(text) and not text[i].isspace() for i in offsets)


@pytest.mark.parametrize("unit", ["a.", "a. ", ". ", '." ', "(A. ", "! ) ", "\n ", "a-", "a Aa "])
def test_time_is_linear(unit):
    def seconds(size):
        start = time.process_time()
        text = unit * size + "x"
        list(learn([text, "a b", "c d"]).offsets(text))
        return time.process_time() - start

    assert seconds(16_000) < 24 * seconds(2_000) + 0.1
