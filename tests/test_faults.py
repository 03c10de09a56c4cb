"""Crashes and broken caches, with real processes. A server that goes away is in the browser tests."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import pytest
from support.browser import running_server
from support.jobs import Counter, finished, until

from wecscope.cache.jobs import poll
from wecscope.cache.jobs.record import read_status
from wecscope.cache.store import disk

pytestmark = pytest.mark.usefixtures("own_jobs")


def python(code, **options):
    return subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True, **options)


def view(address, **changes):
    body = json.dumps({"edits": [{"set": changes}]}).encode()
    with urllib.request.urlopen(f"{address}api/view", body, timeout=60) as reply:
        return json.load(reply)


def children(pid):
    return [int(child) for path in Path(f"/proc/{pid}/task").glob("*/children") for child in path.read_text().split()]


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


def test_a_process_killed_while_it_writes_leaves_the_old_entry_or_the_new():
    code = """if True:
        from wecscope.cache.store import disk
        for n in range(10**6):
            disk.write("entry", bytes([n % 256]) * 3_000_000)
            print(flush=True)"""
    with python(code) as writer:
        writer.stdout.readline()
        for _ in range(20):  # Frozen at any point, it has left on the disk what a kill there would leave.
            time.sleep(0.003)
            writer.send_signal(signal.SIGSTOP)
            assert len(entry := disk.read("entry") or b"0" * 3_000_000) == entry.count(entry[:1]) == 3_000_000
            writer.send_signal(signal.SIGCONT)
        writer.kill()
    assert len(entry := disk.read("entry")) == entry.count(entry[:1]) == 3_000_000
    assert disk.write("entry", b"after")
    assert disk.read("entry") == b"after"


def test_one_wrong_bit_makes_an_entry_a_miss():
    disk.write("entry", bytes(100_000))
    (path,) = disk.cache_folder().rglob("*.val")
    path.write_bytes(path.read_bytes()[:-1] + b"\1")
    assert disk.read("entry") is None


def test_a_damaged_database_is_started_afresh():
    (folder := disk.cache_folder() / "store").mkdir(parents=True)
    (folder / "cache.db").write_bytes(b"not a database" * 1000)
    assert disk.read("entry") is None
    assert disk.write("entry", b"sound")
    assert disk.read("entry") == b"sound"


def test_a_job_finishes_although_the_cache_is_deleted_under_it(tmp_path):
    counter = Counter(tmp_path, gate=1)
    until(lambda: poll(counter.job).result == 1)
    shutil.rmtree(disk.cache_folder(), ignore_errors=True)
    counter.allow(3)
    assert finished(counter.job).result == 3


@pytest.mark.parametrize(
    "fault",
    [
        "resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))",
        "[path.chmod(0o555) for path in [folder, *folder.rglob('*')]]; os.geteuid() or os.seteuid(65534)",
    ],
    ids=["full", "read-only"],
)
@pytest.mark.slow
def test_a_cache_that_takes_no_more_costs_only_time_and_long_jobs(fault):
    code = f"""if True:
        import os, resource
        from wecscope.cache import hydrodynamics
        from wecscope.cache.store import disk
        from wecscope.cache.jobs import Job, poll
        from wecscope.core import preset, solve
        cases = [preset().replace({{"device.radius": r, "numerics.mesh_refinement": 0.5}}) for r in (5.01, 5.02)]
        before, folder = solve(cases[0], hydrodynamics(cases[0])).mean_power, disk.cache_folder()
        disk._open().close()
        {fault}
        print(round(solve(cases[1], hydrodynamics(cases[1])).mean_power / before, 1), poll(Job("a:b", {{}})).error)"""
    assert python(code).communicate()[0].startswith("1.0 Long jobs cannot run")


@pytest.mark.slow
def test_two_first_starts_at_once_build_the_table_once_and_share_a_store(tmp_path, monkeypatch):
    monkeypatch.setenv("CAPYTAINE_CACHE_DIR", str(tmp_path / "green"))
    code = f"""if True:
        import os, pathlib, time
        from wecscope.cache.store import green
        from wecscope.cache.store import disk
        def tabulate(folder):  # In place of half a minute's work.
            print("built")
            pathlib.Path(folder, "table.npz").write_text("half")
            time.sleep(0.3)
            pathlib.Path(folder, "table.npz").write_text("whole")
        green._delhommeau, start = tabulate, pathlib.Path({str(tmp_path)!r}, "start")
        print(green.is_tabulated(), flush=True)
        while not start.exists():
            time.sleep(0.001)
        assert disk.write(str(os.getpid()), b"here")
        green.build_table()
        print(green._folder().joinpath("table.npz").read_text())"""
    pair = [python(code), python(code)]
    assert [each.stdout.readline() for each in pair] == ["False\n"] * 2
    (tmp_path / "start").touch()
    assert sorted(each.communicate()[0] for each in pair) == ["built\nwhole\n", "whole\n"]
    assert [disk.read(str(each.pid)) for each in pair] == [b"here"] * 2


@pytest.mark.slow
def test_a_killed_worker_is_replaced_and_no_job_outlives_the_server(monkeypatch):
    monkeypatch.setenv("WECSCOPE_PROCESSES", "2")
    with running_server() as (address, server):
        first = view(address, **{"sea.hs": 2.5})["props"]["tiles"]
        os.kill(*children(server.pid), signal.SIGKILL)
        time.sleep(0.2)
        assert view(address, **{"sea.hs": 2.5})["props"]["tiles"] == first
        (key, *_) = view(address, **{"view.tab": "site", "numerics.repeat_period": 10_800, "pto.force_max": 4e5})[
            "state"
        ]["jobs"]
        jobs = [job for worker in children(server.pid) for job in children(worker)]
        assert jobs
    until(lambda: not any(map(is_alive, jobs)))
    assert read_status(key).state == "waiting"


@pytest.mark.slow
def test_results_do_not_depend_on_what_was_solved_before(tmp_path):
    """A hull and its scaled twin share a stored entry, and the last case differs from the first only in a limit."""
    code = """if True:
        from wecscope.cache import hydrodynamics
        from wecscope.core import preset, solve
        sizes = [(3, 5, 3e5), (0.3, 0.5, 200), (3, 5, 2e5)]
        keys = "device.radius", "device.draft", "pto.force_max"
        base = preset().replace({"numerics.mesh_refinement": 0.5, "numerics.harmonics": 30})
        cases = [base.replace(dict(zip(keys, each))) for each in sizes][::%d]
        print(sorted(repr(solve(case, hydrodynamics(case)).summary()) for case in cases))"""
    orders = [
        python(code % step, env=os.environ | {"WECSCOPE_CACHE_DIR": str(tmp_path / str(step))}) for step in (1, -1)
    ]
    forwards, backwards = (each.communicate()[0] for each in orders)
    assert forwards.count("mean_power") >= 3
    assert forwards == backwards
