"""The server's page and the notebook's picture, in Chromium."""

import re
import shutil
import subprocess

import pytest

playwright = pytest.importorskip("playwright.sync_api")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="chromium is not installed")


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu", "--disable-quic"])
        yield browser
        browser.close()


@pytest.fixture
def page(browser):
    with browser.new_context() as context:
        yield context.new_page()


@pytest.fixture(scope="module")
def address(folder):
    models = ["-m", folder / "fnet.model", "--tokenizer", folder / "ftok.model"]
    command = ["fnet", "serve", *models, "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://\S+", server.stderr.readline())[0]
        finally:
            server.terminate()


def paste(page, address, text, presegmented=False):
    page.goto(address)
    page.get_by_label("Paste some text").fill(text)
    page.get_by_label("Each line is one sentence").set_checked(presegmented)
    with page.expect_navigation():
        page.get_by_role("button", name="Parse").click()


def words_from_the_left(page):
    words = page.locator("text.word").all()
    return [word.text_content() for word in sorted(words, key=lambda word: word.bounding_box()["x"])]


def test_pasted_text_becomes_trees_with_nothing_from_elsewhere(page, address):
    loaded = []
    page.on("request", lambda request: loaded.append(request.url))
    paste(page, address, "Der Hund schläft im Haus. Er ruft.")
    assert page.locator("figure").count() == 2
    assert page.locator("figure").first.locator("path.arc").count() == 7
    assert page.get_by_label("Paste some text").input_value() == "Der Hund schläft im Haus. Er ruft."
    page.get_by_text("CoNLL-U").click()
    assert "4-5\tim" in page.locator("pre").inner_text()
    assert loaded == [address + "/"] * 2


@pytest.mark.parametrize("words", [["הכלב", "ישן", "בבית"], ["الكلب", "نائم", "هنا"]], ids=["Hebrew", "Arabic"])
def test_right_to_left_text_runs_from_the_right(page, address, words):
    paste(page, address, " ".join(words))
    assert words_from_the_left(page) == words[::-1]
    assert page.locator("textarea").evaluate("box => getComputedStyle(box).direction") == "rtl"


def test_markup_stays_text(page, address):
    text = "\n</textarea></pre><b>fett</b> &amp; {{.}}"
    paste(page, address, text)
    assert page.locator("b").count() == 0
    assert page.locator("textarea").input_value() == text
    assert "".join(words_from_the_left(page)) == "".join(text.split())


def test_an_error_is_shown_with_the_text_kept(page, address):
    text = "kurz\n" + "Wort " * 1001
    paste(page, address, text, presegmented=True)
    assert re.match("text:2: .*1,000 words", page.get_by_role("alert").inner_text())
    assert page.locator("textarea").input_value() == text


def test_a_notebook_shows_a_tree_and_keeps_its_own_style(page, parser):
    [sentence] = parser([["Der", "<b>", "schläft"]])
    page.set_content(
        f'<body style="color:white;background:black"><figure id="own">own</figure>{sentence._repr_html_()}'
    )
    assert words_from_the_left(page) == ["Der", "<b>", "schläft"]
    assert page.locator("path.arc").first.evaluate("arc => getComputedStyle(arc).stroke") == "rgb(31, 95, 168)"
    assert page.locator("text.word").first.evaluate("word => getComputedStyle(word).fill") == "rgb(28, 33, 40)"
    assert page.locator("#own").evaluate("figure => getComputedStyle(figure).borderTopWidth") == "0px"
