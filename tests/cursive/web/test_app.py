import socket

import pytest
from fastapi.testclient import TestClient
from typer.testing import CliRunner

import cursive
import hamnet
from cursive.cli import app as command_line
from cursive.readers import bundled_model
from cursive.web.app import create_app
from cursive.web.shelf import KEPT_UPLOADS

OWN = "http://127.0.0.1:8000"


@pytest.fixture(scope="module")
def client():
    return TestClient(create_app(max_upload_megabytes=0.2), base_url=OWN)


@pytest.fixture
def document(client, two_pages):
    return f"/api/documents/{client.post('/api/documents', content=two_pages).json()['id']}"


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "elsewhere.test"},
        {"Host": "localhost.elsewhere.test:8000"},
        {"Origin": "http://elsewhere.test"},
        {"Origin": "http://127.0.0.1:8001"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site", "Sec-Fetch-Mode": "navigate"},
    ],
)
def test_other_hosts_and_origins_are_refused(client, headers):
    assert client.get("/api/settings", headers=headers).status_code == 403
    assert client.post("/api/bits", json={"x": "1", "y": "0"}, headers=headers).status_code == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": OWN, "Sec-Fetch-Site": "same-origin"},
        {"Host": "localhost:9000"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "navigate"},
    ],
)
def test_the_page_opens_from_itself_a_forwarded_port_or_a_link(client, headers):
    response = client.get("/", headers=headers)
    assert response.status_code == 200
    assert "default-src 'self'" in response.headers["content-security-policy"]


def test_an_upload_over_the_limit_is_refused_even_with_no_declared_length(client):
    response = client.post("/api/documents", content=iter([bytes(150_000)] * 2))
    assert response.status_code == 413
    assert "0.2 MB" in response.json()["detail"]


@pytest.mark.parametrize("content", [b"", b"plain words", b"%PDF-1.4 cut short"])
def test_a_bad_upload_gets_a_message_that_names_it(client, content):
    response = client.post("/api/documents", params={"name": "scan.png"}, content=content)
    assert response.status_code == 400
    assert response.json()["detail"].startswith("scan.png: ")


def test_a_download_holds_what_the_python_api_reads(client, document, two_pages):
    response = client.get(f"{document}/as/txt")
    assert response.content == cursive.export(cursive.read(two_pages))
    assert response.headers["content-disposition"] == "attachment"


@pytest.mark.parametrize(
    "path",
    ["pages/3", "pages/0", "pages/2?lang=de", "pages/2?layout=odd", "pages/2/letters/0", "as/doc"],
)
def test_asking_for_what_is_not_there_gets_a_message(client, document, path):
    response = client.get(f"{document}/{path}")
    assert response.status_code == 400
    assert response.json()["detail"].endswith((".", ".)"))


def test_only_the_last_uploads_are_kept(client, document, two_pages):
    for _ in range(KEPT_UPLOADS):
        client.post("/api/documents", content=two_pages)
    assert "no longer holds" in client.get(f"{document}/pages/1").json()["detail"]


def test_a_given_model_is_the_only_choice():
    own = TestClient(create_app(1, bundled_model("ar", "learned")), base_url=OWN)
    languages = own.get("/api/settings").json()["languages"]
    assert languages == {"ar": {"name": "Arabic", "methods": ["learned"]}}


def test_the_contest_is_the_real_recurrence(client):
    trial = {"net": "small", "pattern": "011100111", "epsilon": 0.25}
    nodes = client.post("/api/maxnet", json=trial).json()["contest"]["nodes"]
    assert [node["outputs"] for node in nodes] == hamnet.maxnet([4, 6, 8], 0.25).history.T.tolist()


@pytest.mark.parametrize(
    ("view", "content", "cause"),
    [
        ("maxnet", {"net": "small", "pattern": "0" * 9, "epsilon": 0.5}, "1/M"),
        ("maxnet", {"net": "small", "pattern": "01"}, "2 bits"),
        ("maxnet", {"net": "small", "pattern": "0" * 9, "noise": 2}, "noise"),
        ("drawing", {"alphabet": "runes", "strokes": []}, "latin"),
        ("drawing", {"alphabet": "latin", "strokes": [[[1]]]}, "strokes"),
        ("bits", {"x": "012", "y": "011"}, "first string"),
        ("bits", {"x": "1", "y": ""}, "second string"),
        ("bits", {"x": "1" * 2_000_000, "y": "1"}, "Too much"),
    ],
)
def test_a_bad_request_is_told_its_fault(client, view, content, cause):
    response = client.post(f"/api/{view}", json=content)
    assert response.is_client_error
    assert cause in response.json()["detail"]


def test_bits_may_be_grouped_or_typed_in_persian(client):
    assert client.post("/api/bits", json={"x": "۱۰ ۱۱", "y": "1011"}).json()["hamming"] == 0


def test_a_port_in_use_gets_one_line():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = CliRunner().invoke(command_line, ["serve", "--port", str(taken.getsockname()[1])])
    assert result.exit_code == 1
    assert result.stderr.endswith("Choose another with --port.\n")
