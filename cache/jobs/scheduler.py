"""The web workers' side. There is no daemon: whoever asks after a job starts it if it is due.

A running job holds the file lock of one of a few slots. The system frees that lock when the process ends, however it
ends, which is how a killed job is noticed.
"""

import os
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal

from filelock import Timeout

from wecscope.cache.jobs import processes
from wecscope.cache.jobs.record import Job, Status, read_json, read_status, write_json, write_status
from wecscope.cache.store.disk import lock

LEASE_SECONDS = 10.0
"""A job stops when nobody has asked after it for this long, so none outlives its page or its server."""
_START_SECONDS = 20.0
_MAX_DEATHS = 3

Glance = Literal["changed", "running", "queued"]


def poll(job: Job, start: bool = True, user: str = "") -> Status:
    """The job's status. It is safe to call at any rate and from any process. No named `user` gets every slot."""
    status = read_status(job.key)
    if status.state in ("done", "failed") or (status.state == "waiting" and not start):
        return status
    try:
        with lock("scheduler").acquire(timeout=5, poll_interval=0.005):
            return _tend(job, start, user)
    except Timeout:
        return status
    except OSError as error:
        return replace(status, state="failed", error=f"Long jobs cannot run: {error}.")


def glance(seen: Mapping[str, float]) -> Glance:
    """Keep these jobs running, and say whether a `poll` would tell or do anything new. It is many times quicker.

    `seen` has, by key, when the status that the asker knows was written.
    """
    statuses = {key: read_status(key) for key in seen}
    if any(status.written != seen[key] for key, status in statuses.items()):
        return "changed"
    running = {key for key, status in statuses.items() if status.state == "running"}
    try:
        with lock("scheduler").acquire(timeout=5, poll_interval=0.005):
            occupants = [_occupant(slot) for slot in range(_slots())]
        for key in running:
            _renew_lease(key)
    except (Timeout, OSError):
        return "changed"
    has_died = running - {each["key"] for each in occupants if each}
    can_start = len(running) < len(seen) and None in occupants
    return "changed" if has_died or can_start else "running" if running else "queued"


def put_off(seen: Mapping[str, float]) -> Glance:
    """Keep those of these jobs running that are, and tell the asker to come back later. It is for a busy server."""
    with suppress(OSError):
        for key in seen:
            if read_status(key).state == "running":
                _renew_lease(key)
    return "queued"


def release(key: str) -> None:
    """Stop the job now, keeping what it finished. If another page still wants it, that page's next poll resumes it."""
    if read_status(key).state != "running":
        return
    with suppress(OSError):
        write_json(f"lease/{key}", False, LEASE_SECONDS)


def retry(job: Job) -> None:
    if (status := read_status(job.key)).state == "failed":
        with suppress(OSError):
            write_status(job.key, replace(status, state="waiting", error="", deaths=0))


def _renew_lease(key: str) -> None:
    write_json(f"lease/{key}", True, LEASE_SECONDS)


def _tend(job: Job, start: bool, user: str) -> Status:
    _renew_lease(job.key)
    occupants = [_occupant(slot) for slot in range(_slots())]
    status = read_status(job.key)  # Read after the slots, since a job writes its last status before it leaves.
    if any(each and each["key"] == job.key for each in occupants) or status.state in ("done", "failed"):
        return status
    if status.state == "running":
        status = replace(status, state="waiting", deaths=status.deaths + 1)
        if status.deaths >= _MAX_DEATHS:
            status = replace(status, state="failed", error="Its process keeps ending early. Is the memory exhausted?")
        write_status(job.key, status)
    held = sum(bool(user and each and each["user"] == user) for each in occupants)
    if start and status.state == "waiting" and None in occupants and held < max(len(occupants) - 1, 1):
        write_status(job.key, replace(status, state="running"))
        _spawn(job, occupants.index(None), user)
        return read_status(job.key)
    return status


def _slots() -> int:
    return max(1, int(os.environ.get("WECSCOPE_JOBS") or max(3, (os.cpu_count() or 1) - 1)))


def _occupant(slot: int) -> dict[str, Any] | None:
    """The entry of the job that runs in a slot, or is on its way there."""
    entry = read_json(f"slot/{slot}") or {"key": "", "user": "", "due": 0}
    if time.time() < entry["due"]:
        return entry
    try:
        with lock(f"slot-{slot}").acquire(blocking=False):
            return None
    except Timeout:
        return entry


def _spawn(job: Job, slot: int, user: str) -> None:
    entry: dict[str, Any] = {"key": job.key, "user": user, "due": time.time() + _START_SECONDS}
    entry["job"] = {"task": job.task, "inputs": job.inputs}
    write_json(f"slot/{slot}", entry)

    def free_the_slot() -> None:
        """If the process died before it took its lock, the slot need not wait for it."""
        with suppress(OSError), lock("scheduler"):
            if (read_json(f"slot/{slot}") or {}).get("due") == entry["due"]:
                write_json(f"slot/{slot}", entry | {"due": 0})

    processes.start(slot, job.key, free_the_slot)
