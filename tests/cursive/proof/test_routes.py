import re
import subprocess
import sys
from contextlib import contextmanager

import httpx
import pytest
from fastapi.testclient import TestClient
from typer.testing import CliRunner

from cursive.cli import app
from cursive.proof.app import create_app
from cursive.proof.desk import Desk


@pytest.fixture
def client(book):
    with Desk(book) as desk:
        yield TestClient(create_app(desk), "http://127.0.0.1/api/", headers={"X-Book": desk.name})


def first_line(client, **fields):
    page = client.get("pages/0").json()
    return [{"id": page["blocks"][0]["lines"][0], "version": 0, **fields}]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://example.org"}, 403),
        ({"Host": "example.org"}, 403),
        ({"X-Book": "another"}, 410),
    ],
)
def test_only_this_books_own_page_may_edit(client, book, headers, status):
    answer = client.post("pages/0/lines", json=first_line(client, text="x"), headers=headers)
    assert (answer.status_code, book.edits.done) == (status, {})


@pytest.mark.parametrize(
    ("path", "content", "status"),
    [
        ("pages/9/lines", [], 404),
        ("pages/0/lines", [{"id": "none", "version": 0}], 409),
        ("pages/0/lines", [{"id": "a", "version": 0, "text": "x" * 3000}], 400),
        ("pages/0/lines", ["x" * 2_000_000], 413),
        ("pages/0/new-line", [5, 5, 6, 6], 400),
        ("pages/0/new-line", [50, 50, 200, 80], 400),
        ("pages/0/blocks", {"layout": "old", "action": "move", "block": 0}, 409),
        ("pages/0/blocks", {"layout": "", "action": "kind", "block": 0, "kind": "x"}, 422),
        ("history/undo", 1, 409),
        ("export/exe", None, 400),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_request_gets_a_sentence_and_changes_nothing(client, book, path, content, status):
    client.get("pages/0")
    answer = client.post(path, json=content)
    assert (answer.status_code, book.edits.done) == (status, {})
    assert answer.json()["detail"].endswith((".", ".)"))


@contextmanager
def running(*arguments):
    """The command as a user starts it. It ends by being killed."""
    command = [sys.executable, "-m", "cursive", "proof", *arguments, "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = next(m[0] for line in server.stderr if (m := re.search(r"http://\S+", line)))
            with httpx.Client(base_url=f"{address}api/", timeout=180, trust_env=False) as client:
                client.headers["X-Book"] = client.get("book").json()["name"]
                yield client
        finally:
            server.kill()


def test_an_edit_survives_a_kill_and_is_exported_by_the_command(samples, tmp_path):
    arguments = [str(samples / "pages" / "english.png"), "--out", str(tmp_path)]
    with running(*arguments, "--lang", "en") as client:
        client.post("pages/0/lines", json=first_line(client, text="Saved at once"))
    result = CliRunner().invoke(app, ["proof", *arguments, "--export", "txt"])
    assert result.exit_code == 0, result.output
    assert (tmp_path / "export" / "english.txt").read_text().startswith("Saved at once\nEach")


def test_a_book_that_cannot_be_opened_leaves_no_folder(tmp_path):
    result = CliRunner().invoke(app, ["proof", "none.pdf", "--out", str(tmp_path / "out")])
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [])
    assert "none.pdf: no such file" in result.output
