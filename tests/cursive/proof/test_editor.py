"""The editor in Chromium, worked as a proofreader works it."""

import json
import socket
import threading

import pytest
import uvicorn
from playwright.sync_api import expect

from cursive.proof.app import create_app
from cursive.proof.desk import Desk
from cursive.proof.learning import Learned, adopt

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("browser")]

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True}
MARKUP = '<img src=x onerror="document.title=1">'


@pytest.fixture
def address(book):
    with Desk(book) as desk, socket.create_server(("127.0.0.1", 0)) as listener:
        server = uvicorn.Server(uvicorn.Config(create_app(desk), log_level="warning", ws="none"))
        thread = threading.Thread(target=server.run, args=[[listener]])
        thread.start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/"
        server.should_exit = True
        thread.join()


@pytest.fixture
def tab(visit):
    def open_tab(**device):
        page = visit("1", **device)
        expect(page.locator("textarea").first).to_be_focused()
        return page

    return open_tab


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def saved(page):
    expect(page.locator("#saved")).to_have_text("Saved")


def selects(page, text):
    selected = "({value: v, selectionStart: a, selectionEnd: b}) => v?.slice(a, b)"
    for _ in range(600):
        if page.evaluate(f"({selected})(document.activeElement)") == text:
            return
        page.wait_for_timeout(50)
    pytest.fail(f"{text} was never selected.")


def test_doubts_are_worked_through_from_the_keyboard(tab, book):
    page = tab()
    expect(page.locator(".copy .doubt")).to_have_text(["tbe", "tbe", "mat"])
    press(page, "Tab")
    expect(page.locator(".readings bdi")).to_have_text(["the"])
    press(page, "Alt+1", "Tab")
    expect(page.locator("#notice")).to_contain_text("tbe is in 2 other places")
    page.keyboard.type("the")
    press(page, "Tab")
    selects(page, "mat")
    press(page, "Tab")
    selects(page, "tbe,")
    expect(page.locator("#page-number")).to_have_value("3")
    assert book.page(0).text_lines[1:3] == ["Once the cat sat", "on the mat all day."]
    expect(page.locator("#tally")).to_contain_text("2 doubtful words")

    press(page, "Enter")
    expect(page.locator("#tally")).to_contain_text("1 of 7 lines checked")
    press(page, "Control+z", "Control+z")
    expect(page.locator("#page-number")).to_have_value("1")
    expect(page.locator(".copy .doubt")).to_contain_text(["mat"])
    press(page, "Control+Shift+z")
    expect(page.locator(".copy .doubt")).to_have_count(0)


def test_a_misreading_is_corrected_where_its_picture_stays_ticked(tab, book):
    page = tab()
    expect(page.locator("#tally")).to_contain_text("of 7 lines")
    press(page, "Tab", "Alt+1", "Alt+r")
    pictures = page.locator("#found img")
    expect(pictures).to_have_count(2)
    assert pictures.last.evaluate("image => image.decode().then(() => image.naturalWidth)") > 50
    page.locator("#found input").first.uncheck()
    page.get_by_role("button", name="Correct 1 place").click()
    expect(page.locator("#misreading")).to_be_hidden()
    assert (book.page(0).text.count("tbe"), book.page(2).text_lines[0]) == (1, "Then the, dog came")


def test_lines_and_blocks_are_mended_and_the_book_is_exported(tab):
    page = tab()
    page.locator("textarea").last.focus()
    press(page, "Alt+x", "Alt+n")
    sheet = page.locator("#overlay").bounding_box()
    scale = sheet["width"] / 641
    page.mouse.move(sheet["x"] + 25 * scale, sheet["y"] + 242 * scale)
    page.mouse.down()
    page.mouse.move(sheet["x"] + 450 * scale, sheet["y"] + 300 * scale)
    page.mouse.up()
    expect(page.locator("textarea").nth(3)).to_be_focused()
    expect(page.locator("textarea").nth(3)).to_have_value("Nobody saw this line")
    press(page, "Alt+s")
    expect(page.locator(".part")).to_have_count(3)
    press(page, "Alt+ArrowUp")
    expect(page.locator("textarea").nth(1)).to_be_focused()
    page.get_by_label("Kind of block 1").select_option("Heading 2")
    page.locator("textarea").first.fill(MARKUP)
    press(page, "Alt+p")
    page.locator("#format").select_option("json")
    page.locator("#exporting-start").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download it").click()
    (first, *_) = json.loads(download.value.path().read_text("utf-8"))["pages"]
    assert [(block["kind"], block["text"].split("\n")[0]) for block in first["blocks"]] == [
        ("heading", MARKUP),
        ("paragraph", "Nobody saw this line"),
        ("paragraph", "Once tbe cat sat"),
    ]
    assert "x~x" not in first["text"] and page.title() == "story · cursive proof"


def test_two_tabs_cannot_overwrite_each_other_unseen(tab, book):
    one, two = tab(), tab()
    two.route("**/api/**", lambda route: route.abort())
    two.locator("textarea").first.fill("Second tab")
    expect(two.locator("#saved")).to_have_text("Not saved")
    one.locator("textarea").first.fill("First tab")
    saved(one)
    two.unroute("**/api/**")
    expect(two.locator(".conflict")).to_contain_text("First tab")
    press(two, "PageDown")
    expect(two.locator("#error")).to_contain_text("choose which text")
    assert book.page(0).text_lines[0] == "First tab"
    two.get_by_role("button", name="Keep mine").click()
    expect(one.locator("textarea").first).to_have_value("Second tab")


def test_learning_shows_its_progress_and_the_error_before_and_after(tab, monkeypatch):
    may_end = threading.Event()

    def learn(book, progress):
        progress("Training", 1, 4)
        may_end.wait(60)
        adopt(book, None)
        return Learned("1.model", 90, 0, 10, 3.5, 1.25)

    monkeypatch.setattr("cursive.proof.learning.learn", learn)
    monkeypatch.setattr("cursive.proof.learning.FEWEST_LINES", 4)
    page = tab()
    press(page, "Control+Enter")
    expect(page.locator("#page-number")).to_have_value("2")
    press(page, "Alt+l", "Enter")
    expect(page.locator("#chores")).to_contain_text("Training: 25%")
    press(page, "Escape")
    may_end.set()
    expect(page.locator("#notice")).to_contain_text("3.50% before any learning, 1.25% after")


@pytest.mark.parametrize("lang", ["fa"])
def test_persian_is_typed_from_the_right_on_a_phone(tab, book):
    page = tab(**PHONE)
    line = page.locator("textarea").first
    expect(line).to_have_css("direction", "rtl")
    picture = page.locator(".picture canvas").first.bounding_box()
    assert picture["x"] > 180 and picture["y"] + picture["height"] <= line.bounding_box()["y"]
    line.evaluate("line => line.setSelectionRange(14, 14)")
    press(page, "Backspace", "Shift+Space", "Delete")
    page.keyboard.insert_text("ر")
    press(page, "Alt+a", "End")
    page.get_by_role("button", name="Sukun").tap()
    saved(page)
    assert book.page(0).text_lines[0] == "او به خانه می\u200cرَفتْ"
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    press(page, "Alt+b")
    expect(line).to_have_css("direction", "ltr")
    assert book.page(0).lines[0].rtl is False
