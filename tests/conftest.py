import json
import os
from functools import partial
from pathlib import Path

import pytest
from hypothesis import settings
from support.brief.brief_as_built import BRIEF
from support.browser import BUOY, Dashboard, chromium, find_chromium, running_server
from support.cases import oscillator, solved
from threadpoolctl import threadpool_limits

from wecscope.app.dashboard import downloads
from wecscope.app.dashboard.state import jobs
from wecscope.cache.jobs import Status, record, results, tasks
from wecscope.cache.store.green import green_function
from wecscope.core.analysis import baselines
from wecscope.core.analysis.extremes import records
from wecscope.core.studies import sizing, sizing_basis
from wecscope.core.studies.site import states

_SUPPORT = Path(__file__).parent / "support"
_IN_FULL = {(module, name): getattr(module, name) for module, name in BRIEF}

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.browser)
    # The tutorial takes minutes. Begun last, it would leave the other core idle.
    items.sort(key=lambda item: item.path.name != "test_tutorial.py")


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    """Tests never read or write the user's coefficients. Only the Green function's table is shared."""
    os.environ["WECSCOPE_CACHE_DIR"] = str(tmp_path_factory.mktemp("cache"))
    os.environ["WECSCOPE_PROCESSES"] = "1"  # The tests already fill the cores. Those about helpers ask for them.
    os.environ |= {"PYTHONPATH": str(_SUPPORT / "brief"), "WECSCOPE_TESTS_BRIEF": "yes"}
    for (module, name), value in BRIEF.items():
        setattr(module, name, value)
    green_function()
    assert solved(oscillator(force_max=1e3, damping=1e5)).fixed  # Until the plant is compiled, pages leave it to jobs.
    os.nice(19 - os.nice(0))  # As low as jobs run, or one test's jobs would starve beside another test.
    with threadpool_limits(1):
        yield


@pytest.fixture(autouse=True)
def _no_clock(monkeypatch):
    """On a slow machine, the clock would hand cases to long jobs that the tests expect at once."""
    monkeypatch.setattr(results, "ALLOWED_SECONDS", 600)


@pytest.fixture(scope="session")
def browser():
    if not find_chromium():
        reason = "No Chromium on PATH. Install it, or set WECSCOPE_BROWSER."
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def address(_own_cache):
    with running_server() as (address, _):
        yield address


@pytest.fixture(scope="session")
def _page_kept_open(browser, address):
    return Dashboard(browser, f"{address}?{BUOY}")


@pytest.fixture
def dashboard(_page_kept_open, address):
    """With the default buoy. Tests share the page, since loading it is much of a test's time."""
    shared = _page_kept_open
    yield shared
    errors, requests = shared.errors[:], shared.requests[:]
    shared.start_afresh()
    assert not errors
    assert all(url.startswith((address, "blob:", "data:")) for url in requests)


@pytest.fixture
def own_jobs(monkeypatch, tmp_path):
    monkeypatch.setenv("WECSCOPE_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(_SUPPORT), str(_SUPPORT / "brief")]))


@pytest.fixture
def in_full(monkeypatch):
    """The machine is judged as built just as it is for users."""
    for (module, name), value in _IN_FULL.items():
        monkeypatch.setattr(module, name, value)
    monkeypatch.setattr(record, "_code_version", lambda: "in full")


@pytest.fixture
def few_waves(monkeypatch):
    """For tests of what fits together. Others test the statistics at full size, and never see these results."""
    monkeypatch.setattr(records, "_FEWEST", 3)
    monkeypatch.setattr(records, "_FEWEST_FAILING", 0)
    monkeypatch.setattr(sizing_basis, "POWER_PERIODS", 24)
    monkeypatch.setattr(baselines, "_TUNING_PERIODS", 0)
    monkeypatch.setattr(sizing, "_POINTS", 3)
    monkeypatch.setattr(tasks, "blank_map", partial(tasks.blank_map, steps=3))
    monkeypatch.setattr(states, "USUAL_WAVES", 100)
    monkeypatch.setattr(record, "_code_version", lambda: "few waves")


@pytest.fixture
def jobs_at_once(monkeypatch):
    """The page's long jobs run within its request."""
    finished = {}

    def at_once(job, *_, **__):
        if job.key not in finished:
            finished[job.key] = json.loads(json.dumps(job.run()))
        return Status("done", 1.0, finished[job.key])

    monkeypatch.setattr(jobs, "poll", at_once)
    monkeypatch.setattr(downloads, "poll", at_once)
