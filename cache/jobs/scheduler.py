"""The web workers' side. There is no daemon: whoever asks after a job starts it if it is due.

A running job holds the file lock of one of a few slots. The system frees that lock when the process ends, however it
ends, which is how a killed job is noticed.
"""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import replace
from typing import Any

from filelock import Timeout

from wecscope.cache.jobs.record import Job, Status, read_json, read_status, write_json, write_status
from wecscope.cache.store import lock

LEASE_SECONDS = 10.0
"""A job stops when nobody has asked after it for this long, so none outlives its page or its server."""
_START_SECONDS = 20.0
_MOST_DEATHS = 3


def poll(job: Job, start: bool = True, user: str = "") -> Status:
    """The job's status. It is safe to call at any rate and from any process. No named `user` gets every slot."""
    status = read_status(job.key)
    if status.state in ("done", "failed"):
        return status
    try:
        with lock("scheduler").acquire(timeout=5, poll_interval=0.005):
            return _tend(job, start, user)
    except Timeout:
        return status
    except OSError as error:
        return replace(status, state="failed", error=f"Long jobs cannot run: {error}.")


def release(key: str) -> None:
    """Stop the job now, keeping what it finished. If another page still wants it, that page's next poll resumes it."""
    with suppress(OSError):
        write_json(f"lease/{key}", False, LEASE_SECONDS)


def retry(job: Job) -> None:
    if (status := read_status(job.key)).state == "failed":
        with suppress(OSError):
            write_status(job.key, replace(status, state="waiting", error="", deaths=0))


def _tend(job: Job, start: bool, user: str) -> Status:
    write_json(f"lease/{job.key}", True, LEASE_SECONDS)
    occupants = [_occupant(slot) for slot in range(_slots())]
    status = read_status(job.key)  # Read after the slots, since a job writes its last status before it leaves.
    if any(each and each["key"] == job.key for each in occupants) or status.state in ("done", "failed"):
        return status
    if status.state == "running":
        status = replace(status, state="waiting", deaths=status.deaths + 1)
        if status.deaths >= _MOST_DEATHS:
            status = replace(status, state="failed", error="Its process keeps ending early. Is the memory exhausted?")
        write_status(job.key, status)
    held = sum(bool(user and each and each["user"] == user) for each in occupants)
    if start and status.state == "waiting" and None in occupants and held < max(len(occupants) - 1, 1):
        write_status(job.key, status := replace(status, state="running"))
        _spawn(job, occupants.index(None), user)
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
    """A fresh interpreter, since Capytaine's OpenMP hangs in a forked one."""
    entry: dict[str, Any] = {"key": job.key, "user": user, "due": time.time() + _START_SECONDS}
    entry["job"] = {"task": job.task, "inputs": job.inputs}
    write_json(f"slot/{slot}", entry)
    # A job leaves abruptly, and multiprocessing would warn of the semaphores that it then frees.
    quiet = {"PYTHONWARNINGS": "ignore:resource_tracker:UserWarning"}
    environment = os.environ | quiet | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", "wecscope.cache.jobs.runner", str(slot), job.key]
    process = subprocess.Popen(command, stdin=subprocess.DEVNULL, env=environment)

    def reap() -> None:
        if process.wait():  # If it died before it took its lock, the slot need not wait for it.
            with suppress(OSError), lock("scheduler"):
                if (read_json(f"slot/{slot}") or {}).get("due") == entry["due"]:
                    write_json(f"slot/{slot}", entry | {"due": 0})

    threading.Thread(target=reap, daemon=True).start()
