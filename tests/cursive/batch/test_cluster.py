import os
import shutil
import signal
import socket
from itertools import count

import pytest

from cursive.batch.report import Report
from cursive.readers import bundled_model

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def client():
    """Its workers start in another folder, so no relative path means anything to them."""
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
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


def test_a_scheduler_that_does_not_answer_is_one_line(cursive_, monkeypatch):
    monkeypatch.setattr("cursive.batch.cluster.CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        done = cursive_(f"read scans --scheduler tcp://127.0.0.1:{closed.getsockname()[1]}")
    assert done.exit_code == 1
    (message,) = done.stderr.splitlines()
    assert "no Dask scheduler answers" in message
