import io
import os
import shutil
import signal
import socket
from concurrent.futures import Future
from itertools import count
from pathlib import Path

import pikepdf
import pytest
from PIL import Image, ImageOps
from rapidfuzz.distance import Levenshtein

from cursive.batch.report import Report
from cursive.readers import bundled_model

distributed = pytest.importorskip("distributed")
cluster = pytest.importorskip("cursive.batch.cluster")


@pytest.fixture(scope="module")
def client():
    """Its workers start in another folder, so no relative path means anything to them."""
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as local,
        distributed.Client(local, set_as_default=False) as client,
    ):
        yield client


def test_a_cluster_gives_the_same_files_though_it_loses_a_worker(
    client, cursive_, files, monkeypatch
):
    shutil.copy(bundled_model("fa", "learned"), "mine.model")
    cursive_("read book.tif -f pdf --out scans")
    command = "read scans book.tif --model mine.model -f json,pdf"
    cursive_(f"{command} --out here")
    pids, results, killed = client.run(os.getpid), count(), []

    def kill_a_busy_worker(report):
        if next(results) == 0:
            busy = client.processing()
            killed.append(max(busy, key=lambda address: len(busy[address])))
            os.kill(pids[killed[0]], signal.SIGKILL)

    monkeypatch.setattr(Report, "advance", kill_a_busy_worker)
    done = cursive_(f"{command} --out there --scheduler {client.scheduler.address}")
    assert done.exit_code == 0
    assert killed[0] not in client.nthreads()
    assert len(files("here")) == 10
    assert files("there") == files("here")


def test_pages_travel_together_and_one_that_kills_its_workers_fails_alone(
    client, cursive_, monkeypatch, pages, texts
):
    def send(self, parcel, send=cluster._Cluster._send):
        sent.append([page.number for page in parcel])
        if 2 not in sent[-1]:
            return send(self, parcel)
        (lost := Future()).set_exception(distributed.KilledWorker("parcel", None, 3))
        return lost

    sent = []
    monkeypatch.setattr(cluster._Cluster, "_send", send)
    monkeypatch.setattr(cluster, "FEWEST_THREADS", 2)
    pages[0].save("long.tif", save_all=True, append_images=(pages * 4)[1:])
    done = cursive_(f"read long.tif --scheduler {client.scheduler.address}")
    assert sent[0] == [1, 2, 3] and [12] in sent
    assert done.exit_code == 1 and done.stderr.startswith("long.tif, page 2: its worker died")
    assert done.stdout == "\f".join([texts[0], *(texts * 4)[2:]])


def test_a_scheduler_that_does_not_answer_is_one_line(cursive_, monkeypatch):
    monkeypatch.setattr("cursive.batch.cluster.CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        done = cursive_(f"read scans --scheduler tcp://127.0.0.1:{closed.getsockname()[1]}")
    assert done.exit_code == 1
    (message,) = done.stderr.splitlines()
    assert "no Dask scheduler answers" in message


def odd_pdf(pages):
    """Pages with a hidden layer, with ink in a soft mask, with a stamp, and with half a JPEG."""
    pdf, name = pikepdf.new(), pikepdf.Name

    def image(picture, **entries):
        size = {"Width": picture.width, "Height": picture.height, "BitsPerComponent": 8}
        kind = {"Subtype": name.Image, "ColorSpace": name.DeviceGray}
        return pdf.make_stream(picture.tobytes(), **size, **kind, **entries)

    def drawing(**images):
        content = "".join(f"q 144 0 0 67.2 0 0 cm /{key} Do Q " for key in images).encode()
        return content, pikepdf.Dictionary(XObject=pikepdf.Dictionary(**images))

    def add_page(**images):
        page = pdf.add_blank_page(page_size=(144, 67.2))
        content, page.Resources = drawing(**images)
        page.Contents = pdf.make_stream(content)
        return page

    layer = pdf.make_indirect(pikepdf.Dictionary(Type=name.OCG, Name="draft"))
    pdf.Root.OCProperties = pikepdf.Dictionary(OCGs=[layer], D=pikepdf.Dictionary(OFF=[layer]))
    add_page(Shown=image(pages[0]), Hidden=image(pages[1], OC=layer))
    add_page(Ink=image(Image.new("L", (1, 1)), SMask=image(ImageOps.invert(pages[1]))))
    (content, resources), box = drawing(Stamp=image(pages[2])), [0, 0, 144, 67.2]
    shown = pikepdf.Dictionary(
        N=pdf.make_stream(content, Subtype=name.Form, BBox=box, Resources=resources)
    )
    stamp = pikepdf.Dictionary(Type=name.Annot, Subtype=name.Stamp, Rect=box, F=4, AP=shown)
    add_page().Annots = pikepdf.Array([pdf.make_indirect(stamp)])
    pages[0].save(jpeg := io.BytesIO(), "JPEG")
    half = image(pages[0])
    half.write(jpeg.getvalue()[: jpeg.tell() // 2], filter=name.DCTDecode)
    add_page(Half=half)
    return pdf


def test_a_cluster_reads_odd_files_as_this_machine_does(client, cursive_, files, pages, texts):
    Path("odd").mkdir()
    pdf = odd_pdf(pages)
    pdf.save("odd/layers.pdf")
    pdf.save("odd/locked.pdf", encryption=pikepdf.Encryption(user="key", owner="key"))
    squat = pages[0].resize((600, 140))
    squat.convert("1").save("odd/fax.tif", compression="group4", dpi=(204, 98))
    squat.save("odd/squat.png", dpi=(300, 150))
    pages[1].save("odd/phone.avif")
    command = "read odd --password key -f txt,json,pdf"
    here = cursive_(f"{command} --out here")
    there = cursive_(f"{command} --out there --scheduler {client.scheduler.address}")
    assert (there.exit_code, there.stderr) == (here.exit_code, here.stderr)
    assert "odd/layers.pdf, page 4: damaged" in there.stderr
    assert len(files("here")) == 15
    assert files("there") == files("here")
    found = files("there")["layers.txt"].decode().split("\f")
    assert all(Levenshtein.distance(*pair) < 5 for pair in zip(found, texts, strict=True))
