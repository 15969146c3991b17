import pytest

from cursive.batch import executors


@pytest.mark.parametrize(("platform", "processes"), [("win32", 61), ("linux", 128)])
@pytest.mark.parametrize("jobs", [None, 128])
def test_windows_gets_no_more_workers_than_it_can_wait_for(monkeypatch, platform, processes, jobs):
    monkeypatch.setattr(executors, "usable_cores", lambda: 128)
    monkeypatch.setattr(executors, "Pool", lambda count: count)
    with monkeypatch.context() as patch:
        patch.setattr("sys.platform", platform)
        workers = executors.local_workers(jobs, pages=800)
    assert workers.start() == processes
