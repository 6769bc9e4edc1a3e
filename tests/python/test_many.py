import os
import signal
import threading

import pytest
import wattpace
from distributed import Client, KilledWorker, LocalCluster
from generate import generate


def job_of(work, energy=None):
    """With one job of weight 1 and no energy, the cost is the work."""
    return {"jobs": [{"work": work, "energy_function": energy}]}


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    scheduler = {"allowed_failures": 1, "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, scheduler_kwargs=scheduler, **options) as cluster,
        Client(cluster) as it,
    ):
        yield it
        it.wait_for_workers(2)  # A cluster that is still replacing a worker is slow to close.


def test_local_workers_keep_the_order_and_the_failures():
    results = wattpace.solve_many(iter([job_of(1), job_of(-1), "missing.json", job_of(1, lambda s: s / 0), job_of(4)]))
    assert [type(result) for result in results[1:4]] == [wattpace.InputError, wattpace.InputError, ZeroDivisionError]
    assert (results[0].cost, results[4].cost) == (1, 4)


def test_stop_reaches_every_local_worker():
    stop = threading.Event()
    results = wattpace.solve_many(
        [generate("tardiness+prec", 300)] * 3, gap=0, time_limit=200, stop=stop, on_progress=lambda _: stop.set()
    )
    assert [result.stop_reason for result in results] == ["interrupted"] * 3


def test_a_cluster_survives_a_failing_problem_and_a_killed_worker(client, tmp_path):
    mark, tester = tmp_path / "killed", os.getpid()

    def kill_the_worker_once(_speed):
        if os.getpid() != tester and not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return 0

    problems = [job_of(1), job_of(2, kill_the_worker_once), job_of(-3), job_of(4, lambda _: -1), job_of(5), job_of(5)]
    results = wattpace.solve_many(problems, executor=client)
    assert mark.exists()
    assert [type(result) for result in results[2:4]] == [wattpace.InputError] * 2
    assert [results[k].cost for k in (0, 1, 4, 5)] == [1, 2, 5, 5]


def test_a_problem_that_kills_every_worker_ends_as_an_exception(client):
    tester = os.getpid()
    [result] = wattpace.solve_many([job_of(1, lambda _: os.getpid() != tester and os._exit(1))], executor=client)
    assert isinstance(result, KilledWorker)
