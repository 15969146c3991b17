"""Chromium, for the tests of both web pages. Each gives the `address` of its own server."""

import os
import shutil

import pytest

PATIENCE_MILLISECONDS = 180_000  # The first request may compile kernels on a busy machine.
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("No chromium on PATH.")
    expect.set_options(timeout=PATIENCE_MILLISECONDS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def visit(browser, address):
    """Opens a view. The test then fails if a script threw, or asked for anything from elsewhere."""
    pages, faults = [], []

    def note_request(request):
        if not request.url.startswith((address, "data:", "blob:")):
            faults.append(request.url)

    def open_view(view, **device):
        pages.append(page := browser.new_page(**device))
        page.set_default_timeout(PATIENCE_MILLISECONDS)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", note_request)
        page.goto(f"{address}#{view}")
        return page

    yield open_view
    for page in pages:
        page.close()
    assert faults == []
