"""Rebuild figures/editor.png: `cursive proof` in Chromium, on a drawn sample.

usage: python -m recipes.screenshot [FONTS]

The Persian samples' text is drawn as one page, coarsely enough for the reader to have doubts. FONTS
is the folder that recipes.fonts fills; it also lends the browser a Persian font.
"""

import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
from PIL import Image
from playwright.sync_api import Browser, expect, sync_playwright

from recipes.fonts import FOLDER
from recipes.samples import PAGE_MARGIN, TEXTS, Setting, print_and_scan, set_page

ROOT = Path(__file__).parent.parent
FONT = "NotoNaskhArabic_400Regular.ttf"
SETTING = Setting("fa", "Amiri-Regular.ttf", dpi=140, leading=3.0, skew=0.3)
SCREEN = {"width": 1280, "height": 800}
PATIENCE_MILLISECONDS = 180_000


@contextmanager
def proofing(*arguments: object) -> Iterator[str]:
    """Run `cursive proof`, and give its address."""
    command = [sys.executable, "-m", "cursive", "proof", *map(str, arguments), "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            yield next(m[0] for line in server.stderr if (m := re.search(r"http://\S+", line)))
        finally:
            server.terminate()


@contextmanager
def chromium(font: Path, scratch: Path) -> Iterator[Browser]:
    """A browser that has `font` besides the system's own."""
    shutil.copy(font, scratch)
    folder = escape(str(scratch))
    (settings := scratch / "fonts.conf").write_text(
        f"<fontconfig><include>/etc/fonts/fonts.conf</include><dir>{folder}</dir></fontconfig>"
    )
    expect.set_options(timeout=PATIENCE_MILLISECONDS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser"),
            args=["--disable-gpu", "--disable-quic", "--disable-background-networking"],
            env={**os.environ, "FONTCONFIG_FILE": str(settings)},
        )


def main(fonts: Path) -> None:
    truth = (TEXTS["pages"]["persian"] + TEXTS["pages"]["typewritten"]).splitlines()
    ink = set_page(truth, SETTING, fonts, PAGE_MARGIN)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        print_and_scan(ink, SETTING, np.random.default_rng(0)).save(book := scratch / "book.png")
        with (
            proofing(book, "--lang", "fa", "--out", scratch) as address,
            chromium(fonts / FONT, scratch) as browser,
        ):
            page = browser.new_page(viewport=SCREEN)
            page.goto(address)
            expect(page.locator(".picture canvas").first).to_be_visible()
            for text in truth[:2]:
                page.locator("textarea:focus").fill(text)
                page.keyboard.press("Enter")
            page.keyboard.press("Tab")
            expect(page.locator("#tally")).to_contain_text("2 of")
            expect(page.locator("#saved")).to_have_text("Saved")
            page.locator("textarea:focus").evaluate(
                "line => line.scrollIntoView({block: 'center'})"
            )
            shot = Image.open(io.BytesIO(page.screenshot()))
    shot.convert("RGB").quantize(256).save(ROOT / "figures" / "editor.png", optimize=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else FOLDER)
