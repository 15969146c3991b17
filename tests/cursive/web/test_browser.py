"""Every view in Chromium, against `cursive serve` started as a user starts it."""

import base64
import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from hamnet.measures import MEASURES

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("browser")]

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True}
MARKUP = '<img src=x onerror="document.title=1">'


@pytest.fixture(scope="module")
def address():
    command = [sys.executable, "-m", "cursive", "serve", "--port", "0", "--max-upload", "1"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            yield next(m[0] for line in server.stderr if (m := re.search(r"http://\S+", line)))
        finally:
            server.terminate()


def choose_file(page, name, content):
    page.set_input_files("#file", {"name": name, "mimeType": "", "buffer": content})


def fits_the_screen(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_a_dropped_pdf_is_read_paged_and_downloaded(visit, two_pages):
    page = visit("read")
    expect(page.locator("#method")).to_have_value("learned")
    transfer = page.evaluate_handle(
        """(encoded) => {
            const transfer = new DataTransfer();
            const bytes = Uint8Array.from(atob(encoded), (c) => c.charCodeAt(0));
            transfer.items.add(new File([bytes], "book.pdf"));
            return transfer;
        }""",
        base64.b64encode(two_pages).decode(),
    )
    page.dispatch_event("#drop", "drop", {"dataTransfer": transfer})
    expect(page.locator("#text p")).to_have_count(1)
    expect(page.locator("#text")).to_contain_text("صبح")
    first, later = (page.locator("#text span").nth(n).bounding_box() for n in (0, 5))
    assert first["x"] > later["x"]

    marks = {
        "txt": "صبح",
        "json": "{",
        "tsv": "\t",
        "hocr": "ocr_line",
        "alto": "<alto",
        "pdf": "%PDF",
    }
    for name, mark in marks.items():
        with page.expect_download() as download:
            page.get_by_label(f"Download {name}").click()
        assert download.value.suggested_filename == f"book.{name.replace('alto', 'xml')}"
        assert mark.encode() in download.value.path().read_bytes()

    page.fill("#page-number", "2")
    press(page, "Enter")
    expect(page.locator("#read-status")).to_contain_text("No text")


@pytest.mark.parametrize(("method", "device"), [("learned", {}), ("classic", PHONE)])
def test_a_letter_chosen_by_click_or_key_shows_its_contest(visit, method, device):
    page = visit("read", **device)
    page.select_option("#method", method)
    page.click("#sample")
    letters = page.locator("#text span")
    letters.first.click()
    expect(page.locator("#letter")).to_have_text("ش")
    expect(page.locator("#window")).to_have_attribute("src", re.compile("^data:image/png"))
    assert (page.locator("#decision .nodes img").count() > 0) == (method == "classic")
    page.click("#decision [data-do=finish]")
    expect(page.locator("#decision .winner")).to_contain_text("ش")
    assert fits_the_screen(page)

    page.focus("#text")
    press(page, "ArrowLeft")
    expect(letters.nth(1)).to_have_class(re.compile("chosen"))
    expect(page.locator("#letter")).to_have_text(letters.nth(1).text_content())
    press(page, "ArrowDown")
    expect(page.locator("#text p").nth(1).locator(".chosen")).to_have_count(1)
    page.locator("#scan").click(
        position={"x": page.locator("#scan").bounding_box()["width"] - 3, "y": 3}
    )
    expect(letters.first).to_have_class(re.compile("chosen"))


def test_the_papers_reader_is_watched_on_a_page_called_drawn(visit):
    page = visit("read")
    page.click("#paper-sample")
    page.locator("#text span").first.click()
    expect(page.locator("#method")).to_have_value("paper")
    expect(page.locator("#file-name")).to_contain_text("drawn")
    expect(page.locator("#text p").first).to_contain_text("مدیر محترم")
    page.click("#decision [data-do=finish]")
    expect(page.locator("#decision .winner")).to_contain_text("مـ")


def test_bad_uploads_get_messages_in_which_names_stay_text(visit):
    page = visit("read")
    choose_file(page, f"{MARKUP}.png", b"no picture")
    expect(page.get_by_role("alert")).to_contain_text(f"{MARKUP}.png: ")
    expect(page.locator("#file-name")).to_have_text(f"{MARKUP}.png")
    assert page.locator("img[src=x]").count() == 0
    choose_file(page, "huge.tif", bytes(1_000_001))
    expect(page.get_by_role("alert")).to_contain_text("huge.tif: over the limit of 1 MB")


def test_recognised_text_stays_text(visit, two_pages):
    def plant_markup(route):
        answer = route.fetch().json()
        answer["lines"][0][0][0]["text"] = MARKUP
        route.fulfill(json=answer)

    page = visit("read")
    page.route("**/pages/1?*", plant_markup)
    choose_file(page, "book.pdf", two_pages)
    page.locator("#text span").first.click()
    expect(page.locator("#letter")).to_have_text(MARKUP)
    expect(page.locator("#text")).to_contain_text(MARKUP)
    assert page.locator("img[src=x]").count() == 0


def test_maxnet_steps_plays_and_follows_noise_and_epsilon(visit):
    page = visit("maxnet", **PHONE)
    progress, last = (page.locator(f"#pattern-contest {part}") for part in (".progress", ".last"))
    expect(progress).to_contain_text("57 of 57")
    page.click("#pattern-contest [data-do=step]")
    expect(progress).to_contain_text("Iteration 1 of")
    page.fill("#noise", "0")
    expect(page.locator("#flipped")).to_contain_text(": 0 flipped")
    quick = last.text_content()
    page.fill("#epsilon", "20")
    expect(last).not_to_have_text(quick)
    assert int(last.text_content()) > 2 * int(quick)
    page.check("#adaptive")
    expect(last).to_have_text(re.compile(r"^\d$"))
    page.click("#pattern-contest [data-do=play]")
    expect(progress).to_contain_text("1 of 57 nodes active. چـ wins.")
    assert fits_the_screen(page)


def test_a_pattern_can_be_drawn_by_keyboard_alone(visit):
    page = visit("bits")
    press(page, "Tab", "Tab", "Enter")
    expect(page.locator("#pattern-contest li")).to_have_count(57)
    press(page, "Tab", "Tab", "Tab", "ArrowDown")
    expect(page.locator("#pattern-contest li")).to_have_count(3)
    press(page, "Tab", "Home", "Tab", "ArrowLeft", "ArrowUp")
    press(page, "Space", "ArrowDown", "ArrowDown", "ArrowRight", "ArrowRight", "Space")
    page.locator("#noise").press("Home")
    expect(page.locator("#pattern-contest small")).to_have_text(["3", "9", "7"])


def test_a_letter_drawn_with_the_mouse_is_ranked_by_each_method(visit):
    page = visit("draw")
    expect(page.locator("#draw-status")).to_contain_text("Write a letter")
    box = page.locator("#ink-pad").bounding_box()
    page.mouse.move(box["x"] + 60, box["y"] + 40)
    page.mouse.down()
    for x, y in ((260, 40), (60, 280), (260, 280)):
        page.mouse.move(box["x"] + x, box["y"] + y)
    page.mouse.up()
    for method in ("layers", "gsc", "fuzzy", "hausdorff", "puzzle"):
        expect(page.locator(f"[data-method={method}] .best").first).to_contain_text("Z")
    assert page.get_attribute("#scaled", "src") != page.get_attribute("#thinned", "src")
    page.click("#undo")
    expect(page.locator("#rankings")).to_be_hidden()


def test_a_letter_can_be_drawn_with_a_finger(visit):
    page = visit("draw", **PHONE)
    expect(page.locator("#draw-status")).to_contain_text("Write a letter")
    box = page.locator("#ink-pad").bounding_box()
    touch = page.context.new_cdp_session(page)
    for kind, x, y in (("Start", 80, 40), ("Move", 80, 240), ("Move", 200, 240)):
        points = [{"x": box["x"] + x, "y": box["y"] + y}]
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(page.locator("[data-method=fuzzy] .best")).to_contain_text("L")
    assert fits_the_screen(page)


def test_bit_strings_show_their_edits_and_every_measure(visit):
    page = visit("bits", **PHONE)
    page.fill("#x", "1100100000")
    expect(page.get_by_role("alert")).to_contain_text("10 and 16 bits")
    page.fill("#y", "1100010000")
    page.fill("#shift", "0.5")
    expect(page.locator("#operations td")).to_have_text(["Shift the bit at 4 to 5", "0.5"])
    expect(page.locator("#measures td:first-child")).to_have_text(list(MEASURES))
    expect(page.get_by_role("alert")).to_be_hidden()
    for name in "xy":
        page.fill(f"#{name}", "10" * 40)
    expect(page.locator("#measures tr", has_text="kulzinsky")).to_contain_text("∞")
    assert fits_the_screen(page)
