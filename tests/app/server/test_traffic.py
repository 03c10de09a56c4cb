"""A server that is busy, or has only just started."""

import os
import socket
import subprocess
import sys

import pytest
from support.round_trips import CLIENT

from wecscope.app.server import routes
from wecscope.cache.jobs import Status
from wecscope.cache.jobs.record import read_json, write_status

KEY = "0123456789abcdef01234567"


def test_a_request_that_the_page_gave_up_is_not_worked_on(monkeypatch):
    asked = []
    monkeypatch.setattr(routes, "respond", lambda request: asked.append(request) or {})
    page, server = socket.socketpair()
    with page, server:
        assert CLIENT.post("/api/view", json={}, environ_base={"gunicorn.socket": server}).status_code == 200
        page.close()
        assert CLIENT.post("/api/view", json={}, environ_base={"gunicorn.socket": server}).status_code == 204
    assert len(asked) == 1


def test_news_of_a_job_waits_while_changes_queue_and_the_job_goes_on(own_jobs):
    def glance():
        return CLIENT.post("/api/jobs", json={"seen": {KEY: 0}}).json["jobs"]

    write_status(KEY, Status("running"))
    with routes._traffic.answering_a_change():
        assert glance() == "changed"
        with routes._traffic.answering_a_change():
            assert glance() == "queued"
    assert read_json(f"lease/{KEY}")
    assert glance() == "changed"


def test_a_change_counts_while_it_is_answered_even_if_it_fails(monkeypatch):
    crowded = []

    def respond(request):
        crowded.append(routes._traffic.is_crowded)
        raise RuntimeError

    monkeypatch.setattr(routes, "respond", respond)
    with routes._traffic.answering_a_change():
        for edits in ([{"set": {"sea.hs": 2}}], []):
            CLIENT.post("/api/view", json={"edits": edits})
    assert crowded == [True, False]


FIRST_PAGE = """
import subprocess, sys, threading, time
from wecscope.core.solvers import fusing

may_compile = threading.Event()
run = subprocess.run
subprocess.run = lambda words, **options: (fusing.__name__ not in words or may_compile.wait()) and run(words, **options)
from wecscope.app.wsgi import server
from wecscope.cache.jobs import results

def tiles(height):
    return server.test_client().post("/api/view", json={"edits": [{"set": {"sea.hs": height}}]}).json["props"]["tiles"]

plain = tiles(2.5)
assert "numba" not in sys.modules
may_compile.set()
while results.result_for.cache_info().currsize:
    time.sleep(0.05)
assert fusing.can_fuse(100)
assert tiles(2.5) == plain
assert len(sys.modules["wecscope.core.solvers.fused_rounds"].run_rounds.signatures) == 1
"""


@pytest.mark.slow
def test_the_first_page_does_not_wait_for_the_compiler(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    assert subprocess.run([sys.executable, "-c", FIRST_PAGE], env=environment, timeout=300, check=False).returncode == 0
