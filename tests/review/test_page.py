"""The review page in headless Chromium, against the real command. The data is model-written."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest

playwright = pytest.importorskip("playwright.sync_api")
pytest.importorskip("flask")
expect = playwright.expect
CHROMIUM = shutil.which("chromium")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
PATIENCE = 180_000  # ms: a first run compiles the kernels
MARKUP = "<img/src=x/onerror=alert(1)>"
WORDS = {
    "DET": "the a",
    "NOUN": "dog cat bird כלב חתול",
    "VERB": "sees likes sleeps sings רואה",
    "ADJ": "old",
    "CCONJ": "and",
    "PUNCT": ".",
}
TEXT = [
    "the dog sees a cat .",
    "a bird likes the old dog .",
    "the old bird sings .",
    "כלב רואה חתול .",
    f"the {MARKUP} sleeps .",
    " and ".join(["the old dog sees a old cat"] * 5) + " .",
]
MORE_TEXT = ["the fox sees a hen .", "a fox sleeps .", "the hen likes the owl ."]
HEBREW, MARKED_UP, LONG = 3, 4, 5
COLUMNS = {"form": 1, "tag": 3, "head": 6, "label": 7}


def conllu(number, text):
    rows = [f"{i}\t{form}" + "\t_" * 8 for i, form in enumerate(text.split(), 1)]
    return "\n".join([f"# sent_id = s{number}", f"# text = {text}", *rows, "", ""])


class Server:
    """`spacy weakccg review` in a folder of its own, at first without a model."""

    def __init__(self, folder):
        self.folder, self.port = folder, 0
        self.trees, self.words = folder / "trees.conllu", folder / "words.tsv"
        (folder / "raw.txt").write_text("\n".join(TEXT + MORE_TEXT) + "\n", encoding="utf-8")
        self.restore()

    def restore(self):
        listed = [f"{word}\t{tag}\n" for tag, words in WORDS.items() for word in words.split()]
        self.words.write_text("word\ttag\n" + "".join(listed), encoding="utf-8")
        trees = [conllu(number, text) for number, text in enumerate(TEXT, 1)]
        self.trees.write_text("".join(trees), encoding="utf-8")

    def start(self):
        command = (
            "-m spacy weakccg review trees.conllu --model model --raw raw.txt --pos-dict words.tsv"
            f" --lang xx --tokenized --no-browser --port {self.port}"
        )
        self.process = subprocess.Popen(
            [sys.executable, *command.split()],
            cwd=self.folder,
            env={**os.environ, "PYTHONPATH": str(Path(__file__).parents[2])},
            stdout=subprocess.PIPE,
            encoding="utf-8",
        )
        for line in self.process.stdout:
            if found := re.search(r"http://127\.0\.0\.1:(\d+)/#token=[\w-]+", line):
                self.url, self.port = found[0], int(found[1])
                return
        pytest.fail("the command printed no address")

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()

    def saved(self, column, sentence=0):
        """A column of a sentence's words, as the file has it."""
        block = self.trees.read_text(encoding="utf-8").split("\n\n")[sentence]
        rows = [line.split("\t") for line in block.splitlines()]
        return [row[COLUMNS[column]] for row in rows if row[0].isdigit()]


class Tab:
    def __init__(self, context, url):
        self.page = context.new_page()
        self.find = self.page.locator
        self.page.goto(url)
        self.settle()

    def settle(self):
        self.find("body:not([data-busy])").wait_for(state="attached")

    def press(self, keys):
        """Without waiting between them, as a fast typist does. `=text` is typed."""
        for key in keys.split():
            if key.startswith("="):
                self.page.keyboard.type(key[1:])
            else:
                self.page.keyboard.press(key)
        self.settle()

    def open(self, sentence):
        self.find("#rows li").nth(sentence).click()
        self.settle()

    def reload(self):
        self.page.reload()
        self.settle()

    def word(self, number):
        return self.find(f'.word[data-word="{number}"] .form')

    def arc(self, number):
        return self.find(f'.arc[data-word="{number}"]')

    def forms(self):
        return self.find(".word .form").all_text_contents()

    def selected(self):
        return int(self.find(".word.selected").get_attribute("data-word"))

    def notice(self):
        return self.find("#notice-text").text_content()

    def retrain(self):
        self.press("Escape 3")
        self.page.get_by_role("button", name="Retrain now").click()
        expect(self.find("#progress")).to_be_visible()
        expect(self.find("#progress")).to_be_hidden(timeout=PATIENCE)
        self.settle()
        expect(self.find("#training")).to_have_text("The new model is in use.")


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=30_000)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM, args=FLAGS)


@pytest.fixture(scope="module")
def trained(browser, tmp_path_factory):
    """A server that began with no model and no trees, and trained while the page was open."""
    server = Server(tmp_path_factory.mktemp("review"))
    server.trees.unlink()
    server.start()
    try:
        with browser.new_context() as context:
            context.set_default_timeout(PATIENCE)
            tab = Tab(context, server.url)
            expect(tab.find("#words")).to_be_visible()
            tab.page.get_by_role("tab", name="Sentences").click()
            expect(tab.find("#no-sentence")).to_contain_text("only Words and Retrain")
            expect(tab.find("#text")).to_have_text(TEXT[0], timeout=PATIENCE)
        yield server
    finally:
        server.kill()


@pytest.fixture
def server(trained):
    trained.restore()
    return trained


@pytest.fixture
def context(browser, server):
    """In every test, no script may fail or be refused, and no request may leave the origin."""
    requests, faults = [], []
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.set_default_timeout(60_000)
        context.on("request", lambda request: requests.append(urlsplit(request.url)))
        context.on("weberror", lambda event: faults.append(event.error))
        context.on("console", lambda m: "Content Security" in m.text and faults.append(m.text))
        yield context
    assert not faults
    assert {url.netloc for url in requests if url.scheme != "data"} == {f"127.0.0.1:{server.port}"}


@pytest.fixture
def tab(context, server):
    return Tab(context, server.url)


def test_corrections_by_keyboard_are_saved_and_outlast_a_reload(tab, server):
    tab.press("h =5 Enter l =det:odd Enter ArrowRight t =prop Enter")
    assert (server.saved("head")[0], server.saved("label")[0]) == ("5", "det:odd")
    assert server.saved("tag")[1] == "PROPN"
    tab.reload()
    assert "token" not in tab.page.url and tab.selected() == 2
    assert tab.find(".cell.set").all_text_contents() == ["PROPN", "det:odd"]
    expect(tab.find("#status")).to_contain_text("Partly corrected")
    tab.press("Delete")
    assert tab.find(".cell.set").all_text_contents() == ["det:odd"]
    tab.press("Shift+R")
    expect(tab.find("#status")).to_contain_text("Untouched")


def test_corrections_by_mouse(tab, server):
    tab.word(1).click()
    tab.page.get_by_role("button", name="Head").click()
    tab.word(5).click()
    tab.settle()
    tab.arc(1).locator(".cell").click()
    tab.page.get_by_role("option", name="amod").click()
    tab.settle()
    tab.word(4).drag_to(tab.word(2))
    tab.settle()
    heads = server.saved("head")
    assert (heads[0], heads[3], server.saved("label")[0]) == ("5", "2", "amod")
    assert tab.find(".arc.set").count() == 2


def test_the_arcs_that_a_correction_moves_are_highlighted(tab):
    old_root = tab.find(".arc.root").get_attribute("data-word")
    tab.press("r")
    assert tab.find(".arc.root").get_attribute("data-word") == "1"
    expect(tab.arc(old_root)).to_have_class(re.compile("changed"))


def test_keys_typed_ahead_of_a_slow_server_keep_their_meaning(tab, server):
    held = []
    tab.page.route("**/api/edit", lambda route: held.append(route), times=1)
    for key in ["r", "ArrowDown", "ArrowRight", "h", *"dog", "Enter", "t", *"x", "Enter"]:
        tab.page.keyboard.press(key)
    expect(tab.find("#saving")).to_have_text("Saving…")
    held[0].continue_()
    tab.settle()
    assert server.saved("head")[0] == "0"
    assert (server.saved("head", 1)[1], server.saved("tag", 1)[1]) == ("6", "X")


def test_a_refused_edit_is_explained(tab):
    tab.press("l =a|b Enter ArrowRight")
    assert "not saved" in tab.notice() and "Write a label such as obj" in tab.notice()
    tab.press("h =99 Enter")
    assert "no other word" in tab.notice()


def test_approving_goes_on_and_the_list_filters(tab):
    tab.press("a")
    expect(tab.find("#sentence-id")).to_have_text("s2")
    tab.page.get_by_label("Show sentences").select_option("approved")
    expect(tab.find("#rows .text")).to_have_text(TEXT[:1])
    tab.page.get_by_label("Show sentences").select_option("")
    tab.page.get_by_label("Find text").fill("SINGS")
    tab.press("Enter")
    expect(tab.find("#sentence-id")).to_have_text("s3")
    tab.press("m")
    assert " ".join(tab.forms()) in MORE_TEXT


def test_a_second_tab_cannot_overwrite_the_first(tab, context, server):
    other = Tab(context, server.url.split("#")[0])
    tab.press("t =pron Enter")
    other.press("t =num Enter")
    assert "another tab" in other.notice() and server.saved("tag")[0] == "PRON"
    assert other.find(".cell.set").all_text_contents() == ["PRON"]
    other.press("t =num Enter")
    assert server.saved("tag")[0] == "NUM"


def test_a_killed_server_loses_nothing_and_undo_outlasts_it(tab, server):
    tab.press("t =pron Enter")
    server.kill()
    try:
        tab.press("t =num Enter")
        assert "not saved" in tab.notice() and "does not answer" in tab.notice()
    finally:
        server.start()
    tab.press("t =num Enter")
    assert "token" in tab.notice() and server.saved("tag")[0] == "PRON"
    tab.page.goto(server.url)
    expect(tab.find("#notice")).to_be_hidden()
    tab.press("Control+z")
    assert not tab.find(".cell.set").count() and server.saved("tag")[0] != "PRON"
    tab.press("y")
    assert server.saved("tag")[0] == "PRON"


def test_words_are_split_and_joined(tab, server):
    tab.press("ArrowRight s Home ArrowRight Space Enter")
    assert tab.forms()[:3] == server.saved("form")[:3] == ["the", "d", "og"]
    tab.press("j s =do Space =it Enter")
    assert tab.forms()[:3] == ["the", "do", "it"]
    expect(tab.find(".token")).to_have_text("dog")
    tab.press("z z z")
    assert tab.forms() == server.saved("form") == TEXT[0].split()


def test_sentences_are_split_and_joined(tab, server):
    rows = tab.find("#rows li")
    tab.press("ArrowRight ArrowRight Shift+S")
    assert tab.forms() == server.saved("form") == ["the", "dog"]
    assert rows.count() == len(TEXT) + 1
    tab.press("Shift+J")
    assert tab.forms() == TEXT[0].split() and rows.count() == len(TEXT)
    tab.press("z")
    assert rows.count() == len(TEXT) + 1


def test_keys_work_on_a_cyrillic_layout(tab, server):
    devtools = tab.page.context.new_cdp_session(tab.page)
    for key, code in zip("езкщт", "TPRON"):
        event = {"type": "keyDown", "key": key, "text": key, "code": f"Key{code}"}
        devtools.send("Input.dispatchKeyEvent", event)
    tab.press("Enter")
    assert server.saved("tag")[0] == "PRON"


def test_a_right_to_left_sentence_runs_right_to_left(tab):
    tab.open(HEBREW)
    lefts = [tab.word(number).bounding_box()["x"] for number in range(1, 5)]
    assert lefts == sorted(lefts, reverse=True)
    tab.press("ArrowLeft ArrowLeft ArrowRight")
    assert tab.selected() == 2


def test_forty_words_scroll_or_fit(tab):
    tab.open(LONG)
    tab.press("End")
    expect(tab.word(40)).to_be_in_viewport(ratio=1)
    expect(tab.word(1)).not_to_be_in_viewport()
    tab.press("f")
    for number in (1, 40):
        expect(tab.word(number)).to_be_in_viewport(ratio=1)


def test_only_the_rows_in_view_of_a_long_list_are_made(context, server):
    many = "".join(conllu(number, f"the dog {number}") for number in range(10_000))
    server.trees.write_text(many, encoding="utf-8")
    tab = Tab(context, server.url)
    tab.find("#list").evaluate("list => list.scrollTo(0, list.scrollHeight)")
    expect(tab.find("#rows .text").last).to_have_text("the dog 9999")
    assert tab.find("#rows li").count() < 30


def test_markup_stays_text(tab):
    tab.open(MARKED_UP)
    tab.press("h")
    assert MARKUP in tab.forms()
    for part in ("#text", "#choices", "#rows"):
        expect(tab.find(part)).to_contain_text(MARKUP)
    assert tab.find("#derivation img").evaluate("image => image.decode().then(() => true)")
    tab.press("Escape 2")
    expect(tab.find("#sheet")).to_contain_text(MARKUP)
    assert tab.find("img").count() == 1


def test_the_sheet_is_filled_in_from_the_keyboard(tab, server):
    def row(word):
        return tab.find("#sheet tr", has=tab.page.get_by_label(f"Tags of {word}"))

    tab.press("2")
    expect(tab.find("#sheet input:focus")).to_be_visible()
    row("fox").locator("input").focus()
    tab.press("=nou Space =verb Enter")
    expect(row("fox").locator(".state")).to_have_text("✓")
    guess = row("hen").locator(".guess button").first.text_content()
    row("hen").locator("input").press("Enter")
    expect(row("hen").locator(".state")).to_have_text("✓")
    listed = server.words.read_text(encoding="utf-8")
    assert "fox\tNOUN VERB" in listed and f"hen\t{guess}" in listed

    server.words.write_text(listed.replace("NOUN VERB", "PROPN"), encoding="utf-8")
    row("fox").locator("input").fill("ADJ")
    tab.press("Enter")
    expect(row("fox").locator("input")).to_have_value("PROPN")
    expect(tab.find("#notice")).to_contain_text("another tab or editor")


def test_spaces_within_a_tag_or_a_multiword_token_separate_nothing(tab, server):
    server.words.write_text("word\ttag\ndog\tcommon noun\nsees\tverb\nelk\t\nyak\t\n")
    tab.press("2")
    expect(tab.page.get_by_label("Tags of elk")).to_be_focused()
    tab.press("=common Space =noun Space =ve Enter =ya Space =+ Space =k Enter")
    expect(tab.find("#sheet .state").nth(1)).to_have_text("✓")
    assert server.words.read_text().endswith("elk\tcommon noun\nyak\tya + k\nelk\tverb\n")


def test_two_roots_are_named_and_mended(tab, server):
    server.trees.write_text(conllu(1, "birds sing").replace("\t_" * 4 + "\n", "\t0\troot\t_\t_\n"))
    tab.reload()
    expect(tab.find("#faults")).to_contain_text("more than one root")
    tab.press("End r")
    expect(tab.find("#faults")).to_be_hidden()
    assert server.saved("head") == ["_", "0"]


def test_retraining_adds_to_the_curve(tab):
    tab.press("t =pron Enter a")
    tab.retrain()
    expect(tab.find("#log")).not_to_be_empty()
    tab.press("1 a 3")
    scored = tab.find("#scores tbody tr")
    assert scored.count() == tab.find(".series.heads circle").count() == 2
    expect(scored.last.locator("td")).to_have_text(["1", "1", "7", "100.0%", "100.0%", "100.0%"])
