"""A process that runs jobs, one after the other: `python -m wecscope.cache.jobs.runner`.

It reads a line "SLOT KEY" for each, and writes an empty line when it is free again. Importing the science takes longer
than many a job does, so it waits for the next until its input is closed.
"""

import gc
import logging
import os
import sys
import threading
import time
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from typing import Any

from filelock import Timeout

from wecscope.cache.jobs.interrupts import end_quietly_on_interrupt
from wecscope.cache.jobs.record import Job, read_json, read_status, write_json, write_status
from wecscope.cache.store.disk import lock
from wecscope.core.base.deadline import OutOfTimeError, check_time, stopped_by
from wecscope.core.base.errors import CaseError, ComputationError, FileError
from wecscope.core.solvers import fusing

_log = logging.getLogger(__name__)
_USUAL_IMPORTS = ("scipy.interpolate", "scipy.ndimage", "wecscope.cache.jobs.results")
_GRACE_SECONDS = 0.5
"""A job that is no longer wanted gets this long to stop. After that its process ends."""


class _Run:
    def __init__(self, key: str) -> None:
        self._key, self._status, self._writing = key, read_status(key), threading.Lock()
        self._saved, self._next_save = self._status, 0.0
        self._finished, self._ending = threading.Event(), dict[str, Any]()
        self._stopping = threading.Event()

    def work(self, job: Job) -> None:
        threading.Thread(target=self._watch, daemon=True).start()
        try:
            with stopped_by(self._stopping):
                for progress, result in job.steps(self._status.result):
                    self._status = replace(self._status, progress=progress, result=result, deaths=0)
                    self._save()
                    check_time()
        except OutOfTimeError:
            return self._finish(**self._ending)
        except (CaseError, ComputationError, FileError) as error:
            return self._finish(state="failed", error=str(error))
        except Exception as error:
            _log.exception("The job %s failed", job.task)
            detail = f"It failed unexpectedly ({type(error).__name__}). The server's log has more."
            return self._finish(state="failed", error=detail)
        return self._finish(state="done", progress=1.0)

    def _watch(self) -> None:
        """On a thread of its own, so that even one long step can be interrupted."""
        try:
            self._save_while_wanted()
        finally:
            self._ending = self._ending or {"state": "waiting"}
            self._stopping.set()
            if not self._finished.wait(_GRACE_SECONDS):
                try:
                    self._finish(**self._ending)
                finally:
                    os._exit(0)

    def _save_while_wanted(self) -> None:
        limit = float(os.environ.get("WECSCOPE_JOB_SECONDS") or 600)
        deadline = time.monotonic() + limit
        while read_json(f"lease/{self._key}") and not self._finished.wait(0.05):
            self._save()
            if time.monotonic() > deadline:
                self._ending = {
                    "state": "failed",
                    "error": f"It ran for over {limit:g} s. Fewer harmonics would be quicker.",
                }
                return

    def _save(self) -> None:
        """At once, unless saving a long result after each of many quick steps would take over a tenth of the time."""
        with self._writing:
            if self._saved is not self._status and (start := time.monotonic()) > self._next_save:
                self._saved = self._status
                write_status(self._key, self._saved)
                self._next_save = start + 10 * (time.monotonic() - start)

    def _finish(self, **changes: Any) -> None:
        with self._writing:
            if not self._finished.is_set():
                self._saved = self._status = replace(self._status, **changes)
                self._finished.set()
                write_status(self._key, self._saved)


def run(slot: str, key: str) -> None:
    with lock(f"slot-{slot}").acquire(timeout=10, poll_interval=0.005):
        with lock("scheduler"):
            entry = read_json(f"slot/{slot}")
            if not entry or entry["key"] != key:
                return  # It started so late that the slot has been given away.
            write_json(f"slot/{slot}", entry | {"due": 0})
        _Run(key).work(Job(**entry["job"]))


def main() -> None:
    end_quietly_on_interrupt()
    replies = os.dup(1)
    os.dup2(2, 1)  # Whatever a library prints must not pass for a reply.
    for name in _USUAL_IMPORTS:
        import_module(name)
    fusing.load()
    gc.freeze()
    with suppress(BrokenPipeError):
        for line in sys.stdin:
            with suppress(Timeout):  # Another process has the slot. The next poll finds the job a new one.
                run(*line.split())
            os.write(replies, b"\n")
    os._exit(0)


if __name__ == "__main__":
    main()
